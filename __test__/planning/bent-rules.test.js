// Rules that bend at a price, and the remarks on them. But for Rome, which is simulated too, a place's position is given
// in minutes' walk to the east.

import test from 'ava'
import { createDataset, train } from 'triprec'
import { innerIds, trainRome } from '../helpers/cities.js'

const at = (east) => ({ lat: 0, lon: east / 15 / 111.195 })
const place = (id, east, more) => ({ id, category: 'Monument', ...at(east), ...more })
const modelOf = async (pois) => train(await createDataset({ pois, timeZone: 'UTC' }))
const DAY = { start: at(0), end: at(0), budgetMinutes: 480, startTime: '2025-06-10T09:00' }
const LUNCH = { from: '12:00', to: '14:00', minutes: 50 }
const remarked = ({ remarks, stops }, code) =>
  remarks.filter((remark) => remark.code === code).map(({ day, stop }) => `${day} ${stops[stop]?.id}`)

const rome = await trainRome()
const HOTEL = { lat: 41.8992, lon: 12.4768 }
const IN_ROME = { ...DAY, start: HOTEL, end: HOTEL }

test('a rule bends only where it must, with a remark on that stop', async (t) => {
  const inns = [1, 2, 3, 4, 5].map((east) => place(`inn ${east}`, east, { category: 'Restaurant' }))
  const club = place('club', 2, { category: 'Night Club', hours: '09:00-10:00' })
  const model = await modelOf([
    ...inns,
    club,
    place('a', 3),
    place('b', 4),
    place('bar', 1, { category: 'Night Club' }),
  ])
  const days = [{ mustVisit: ['inn 1', 'inn 2', 'bar'] }, {}]
  const trip = await model.recommend({ ...DAY, days })
  const bent = remarked(trip, 'rule-bent')
  t.true(bent.includes('1 bar') && bent.some((own) => own.startsWith('1 inn')))
  t.true(bent.every((own) => own.startsWith('1 ')))
  t.is(trip.stops.filter(({ category, day }) => category === 'Restaurant' && day === 1).length, 2)
  t.true(trip.stops.filter(({ category, day }) => category === 'Restaurant' && day === 2).length <= 1)
  t.deepEqual(
    trip.notes,
    trip.remarks.map(({ text }) => text),
  )
})

test('a walk that one day forces opens no other', async (t) => {
  const famous = { category: 'Museum', popularity: 9000 }
  const pois = [
    place('near', 5),
    place('far', 60),
    place('beside', 62, famous),
    place('beside too', 64, famous),
    place('behind', -50, famous),
  ]
  const trip = await (
    await modelOf(pois)
  ).recommend({ ...DAY, days: 2, mustVisit: ['far'], maxWalkMinutes: 15 })
  const walks = remarked(trip, 'long-walk')
  t.true(walks.length === 2 && walks[0][0] === walks[1][0])
  t.false(innerIds(trip).includes('behind'))
})

test('only the booking that cannot have its margin goes without', async (t) => {
  const model = await modelOf([place('a', 1), place('b', 6), place('c', 3)])
  const bookings = [
    { place: 'a', time: '10:00', minutes: 60 },
    { place: 'b', time: '11:08', minutes: 30 },
    { place: 'c', time: '14:00', minutes: 30 },
  ]
  const trip = await model.recommend({ ...DAY, bookings })
  t.deepEqual([remarked(trip, 'rule-bent'), remarked(trip, 'long-wait')], [['1 b'], ['1 a', '1 c']])
})

test('a forced wait is not filled by walking in circles', async (t) => {
  const model = await modelOf([1, 2, 3, 4, 5].map((id) => place(id, 3 * id)))
  const { stops } = await model.recommend({
    ...DAY,
    budgetMinutes: 720,
    bookings: [{ place: at(0), time: '19:00' }],
  })
  t.is(Math.round(stops.reduce((sum, { travelMinutes }) => sum + travelMinutes, 0)), 30)
})

test('the better restaurant is chosen, whatever its row, and for whichever meal suits', async (t) => {
  const sights = [1, 2, 3, 4, 5].map((east) => place(`s${east}`, east, { popularity: 100 }))
  for (const fame of [
    [5000, 1],
    [1, 5000],
  ]) {
    const inns = fame.map((popularity) => place(popularity, 2, { popularity, category: 'Restaurant' }))
    const model = await modelOf([...inns, ...sights])
    for (const time of ['09:00', '15:00']) {
      const ids = innerIds(
        await model.recommend({ ...DAY, budgetMinutes: 360, startTime: `2025-06-10T${time}` }),
      )
      t.deepEqual(
        ids.filter((id) => !id.startsWith('s')),
        ['5000'],
      )
    }
  }
})

test('rides never lower the score', async (t) => {
  for (const east of [10, 17, 18.5, 25, 60]) {
    const model = await modelOf([place('a', east)])
    const score = async (transport) => (await model.recommend({ ...DAY, mustVisit: ['a'], transport })).score
    t.true((await score('mixed')) >= (await score('walk')) - 1e-9)
  }
})

test('more effort or more time never gives a worse trip', async (t) => {
  const pois = Array.from({ length: 900 }, (_, id) => ({
    id,
    category: ['Monument', 'Museum', 'Park'][id % 3],
    lat: ((id * 37) % 101) / 2000,
    lon: ((id * 53) % 103) / 2000,
    popularity: (id * 71) % 107,
  }))
  const [model, query] = [await modelOf(pois), { ...DAY, days: 3 }]
  const scores = []
  for (const effort of [1, 2, 5, 12]) scores.push((await model.recommend(query, { effort })).score)
  t.deepEqual(
    scores,
    scores.toSorted((a, b) => a - b),
  )
  t.true(scores[3] > scores[0] && (await model.recommend(query, { timeLimitMs: 2000 })).score >= scores[0])
})

test('a longer budget changes the score by small steps', async (t) => {
  let last
  for (let budgetMinutes = 100; budgetMinutes <= 440; budgetMinutes += 2) {
    const { score } = await rome.recommend(
      { ...IN_ROME, budgetMinutes, startTime: undefined },
      { solver: 'alns', effort: 5 },
    )
    t.true(
      last === undefined || Math.abs(score - last) < 0.05 * last + 5,
      `${last} to ${score} at ${budgetMinutes}`,
    )
    last = score
  }
})

test('no alternative outscores a proved trip, and each has something new', async (t) => {
  for (const budgetMinutes of [120, 180, 240]) {
    const trip = await rome.recommend({ ...IN_ROME, budgetMinutes, alternatives: 2 }, { solver: 'exact' })
    t.true(trip.optimal && trip.alternatives.length === 2)
    for (const other of trip.alternatives)
      t.true(other.score <= trip.score && innerIds(other).some((id) => !innerIds(trip).includes(id)))
  }
})

test('a day that begins within a break takes it if it fits, and says so if not', async (t) => {
  const model = await modelOf([place('a', 5)])
  const query = { ...DAY, startTime: '2025-06-10T12:45', budgetMinutes: 75, breaks: [LUNCH] }
  for (const [east, hasLunch] of [
    [10, true],
    [40, false],
  ]) {
    const trips = [
      await model.recommend({ ...query, end: at(east) }),
      await model.schedule({ ...query, end: at(east), stops: [] }),
    ]
    for (const { stops, remarks, problems = [] } of trips) {
      t.deepEqual([stops.some(({ kind }) => kind === 'break'), problems], [hasLunch, []])
      t.is(
        remarks.some(({ code }) => code === 'no-break'),
        !hasLunch,
      )
    }
  }
})

test('a day that starts away from where the last one ended is remarked on', async (t) => {
  const trip = await (await modelOf([place('a', 5)])).recommend({ ...DAY, days: [{}, { end: at(30) }, {}] })
  t.like(
    trip.remarks.filter(({ code }) => code === 'moved-overnight'),
    [{ day: 3 }],
  )
  t.is(remarked(trip, 'moved-overnight').length, 1)
})

test('schedule scores the stops of a trip as the search did', async (t) => {
  const stays = Object.fromEntries(rome.places.map(({ id }) => [id, 30]))
  const query = { ...IN_ROME, days: 2, stays, transport: 'mixed', breaks: [LUNCH] }
  const trip = await rome.recommend(query)
  t.true(Math.abs((await rome.schedule({ ...query, stops: trip.stops })).score - trip.score) < 1e-6)
})

import test from 'ava'
import { Dataset, createDataset, evaluate, loadDataset, train } from 'triprec'
import { checkinsOf, innerIds, plantedCity, plantedRows, trainRome } from '../helpers/cities.js'
import { ROME } from '../helpers/files.js'
import { flickr, testWithData } from '../helpers/public-data.js'

const planted = await train(await plantedCity())
const QUERY = { start: 'g0', end: 'g1', budgetMinutes: 80, visitEndpoints: false }
const kinds = (trip) => [...new Set(innerIds(trip).map((id) => id[0]))]

for (const scorer of ['ranker', 'ctq']) {
  test(`${scorer} follows a user, a history and interests`, async (t) => {
    const plan = (traveller) => planted.recommend({ ...QUERY, ...traveller, stopCount: 2 }, { scorer })
    t.deepEqual(kinds(await plan({ user: 'art3' })), ['m'])
    t.deepEqual(kinds(await plan({ user: 'green3' })), ['p'])
    for (const [kind, category] of [
      ['m', 'Museum'],
      ['p', 'Park'],
    ]) {
      const [liked, interested] = [
        await plan({ history: [`${kind}1`, `${kind}2`, `${kind}3`] }),
        await plan({ interests: [category] }),
      ]
      t.deepEqual(
        [kinds(liked), liked.basis, kinds(interested), interested.basis],
        [[kind], 'history', [kind], 'interests'],
      )
    }
  })
}

test('the typical pace leaves out unlikely stops, and the full pace uses the time', async (t) => {
  const [typical, full] = await Promise.all(
    ['typical', 'full'].map((pace) =>
      planted.recommend({ ...QUERY, user: 'art3', budgetMinutes: 400, pace }),
    ),
  )
  t.deepEqual(kinds(typical), ['m'])
  t.true(innerIds(full).length >= 9 && full.totalMinutes > 390)
})

test('stops carry their probabilities and reasons', async (t) => {
  const { stops } = await planted.recommend({ ...QUERY, user: 'art3', pace: 'typical' })
  t.is(stops[0].probability, undefined)
  const favourite = stops.find(({ id }) => id === 'm0')
  t.true(favourite.probability > 0.4 && favourite.probability < 1)
  t.true(favourite.reasons.some(({ code }) => code === 'matches-history'))
  const rome = await (
    await trainRome()
  ).recommend({ start: 'colosseum', end: 'pantheon', budgetMinutes: 300 })
  const { reasons } = rome.stops.find(({ id }) => id === 'forum')
  t.deepEqual(reasons.map(({ text }) => text).sort(), ['goes with Colosseum', 'on the way', 'popular'])
})

test('probabilities are calibrated on held-out trips', async (t) => {
  const { perQuery } = await evaluate(await loadDataset(ROME), { methods: ['ranker-full'] })
  const stops = perQuery.flatMap(({ probabilities, route, truth }) =>
    probabilities.map((probability, index) => [probability, truth.includes(route[index + 1])]),
  )
  for (const [low, high] of [
    [0, 0.25],
    [0.25, 0.5],
    [0.5, 1],
  ]) {
    const bin = stops.filter(([probability]) => probability >= low && probability < high)
    const gap = bin.reduce((sum, [probability, isStop]) => sum + probability - isStop, 0) / bin.length
    t.true(Math.abs(gap) < 0.08, `from ${low}: off by ${gap} over ${bin.length} stops`)
  }
})

test('a place without check-ins is scored from its category and position', async (t) => {
  const { pois, trips } = plantedRows()
  const extra = [
    ['near museum', 'Museum', 0],
    ['far museum', 'Museum', 0.01],
    ['near park', 'Park', 0],
  ].map(([id, category, north]) => ({ ...pois[2], id, category, lat: pois[2].lat + north }))
  const model = await train(await createDataset({ pois: [...pois, ...extra], checkins: checkinsOf(trips) }))
  const { stops } = await model.recommend({
    ...QUERY,
    user: 'art3',
    budgetMinutes: 500,
    mustVisit: extra.map(({ id }) => id),
  })
  const [near, far, park] = extra.map(({ id }) => stops.find((stop) => stop.id === id).probability)
  t.true(near > far && near > park)
})

test('with no check-ins at all there is a trip, which says what it rests on', async (t) => {
  const model = await train(await loadDataset({ pois: ROME.pois }))
  const trip = await model.recommend({
    start: 'colosseum',
    end: 'pantheon',
    budgetMinutes: 200,
    interests: ['Church'],
  })
  t.is(trip.basis, 'places')
  t.regex(trip.notes[0], /no check-ins/)
  t.true(trip.stops.filter(({ category }) => category === 'Church').length >= 2)
})

testWithData('with three dozen trips the ranker does no worse than popularity', async (t) => {
  const { places, log } = Dataset.open(await loadDataset(flickr('Toro')))
  const rows = (trip) =>
    Array.from(log.visitPlace.subarray(log.tripStarts[trip], log.tripStarts[trip + 1]), (place, index) => {
      const visit = log.tripStarts[trip] + index
      return {
        trip,
        user: log.tripUser[trip],
        poi: places[place].id,
        start: log.visitArrival[visit],
        end: log.visitDeparture[visit],
      }
    })
  const trips = [...log.tripUser.keys()].map(rows).filter((visits) => visits.length >= 3)
  let lead = 0
  for (let sample = 0; sample < 8; sample++) {
    const checkins = trips
      .filter((_, index) => index % 12 === sample)
      .slice(0, 36)
      .flat()
    lead +=
      (
        await evaluate(await createDataset({ pois: places, checkins }), {
          methods: ['ranker', 'pop-optimal'],
        })
      ).differences[0].f1 / 8
  }
  t.log(`mean lead in F1: ${lead.toFixed(3)}`)
  t.true(lead > 0)
})

// All cities here are simulated. A kilometre takes 15 minutes on foot, and a place's position is given in those minutes.

import test from 'ava'
import { createDataset, loadDataset, loadModel, train } from 'triprec'
import { DAY, checkinsOf, innerIds, seededRandom, trainRome } from '../helpers/cities.js'
import { temporary } from '../helpers/files.js'
import { flickr, testWithData } from '../helpers/public-data.js'

const DEGREES_A_MINUTE = 1 / 15 / 111.195
const MORNING = '2025-06-10T09:00'
const at = (east, north = 0) => ({ lat: north * DEGREES_A_MINUTE, lon: east * DEGREES_A_MINUTE })
const place = (id, east, more) => ({ id, category: 'Monument', ...at(east), ...more })
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const HOTEL = { start: at(0), end: at(0) }

const modelOf = async (pois, checkins, sources, options) =>
  train(await createDataset({ pois, checkins, timeZone: 'UTC', ...sources }), options)
const stopAt = (trip, id) => trip.stops.find((stop) => stop.id === id)
const begins = (stop) => stop.arrivalMinutes + stop.waitMinutes
const perDay = (trip) =>
  trip.days.map((_, day) => trip.stops.filter((stop) => stop.day === day + 1).length - 2)

test('a usual stay is the span and the gaps around it, less the walks', async (t) => {
  // One photo at a, ten minutes at b and one photo at c, with a walk of 5 and 40 unexplained minutes between each two.
  const checkins = many(400, (trip) =>
    [
      ['a', 0, 0],
      ['b', 45, 55],
      ['c', 100, 100],
    ].map(([poi, from, to]) => ({
      user: `u${trip}`,
      poi,
      trip,
      start: 1.7e9 + trip * DAY + from * 60,
      end: 1.7e9 + trip * DAY + to * 60,
    })),
  ).flat()
  const pois = [place('a', 0), place('b', 5), place('c', 10), place('d', 15)]
  const stays = (await modelOf(pois, checkins)).places.map(({ stayMinutes }) => stayMinutes)
  t.deepEqual(stays, [40, 50, 40, 43])
})

test('with nothing to learn from, a stay is that of the kind of place', async (t) => {
  const model = await modelOf(
    ['Art Museum', 'Coffee Shop', 'Park'].map((category, id) => place(id, id, { category })),
  )
  t.deepEqual(
    model.places.map(({ kind, stayMinutes }) => [kind, stayMinutes]),
    [
      ['museum', 75],
      ['cafe', 30],
      ['park', 45],
    ],
  )
})

test('stays shrink when time is short and grow when it is ample, but a given one is kept', async (t) => {
  const model = await modelOf([
    place('a', 1),
    place('b', 2),
    place('given', 3, { stay: 7.5 }),
    place('asked', 4),
  ])
  const query = { ...HOTEL, mustVisit: ['a', 'b', 'given', 'asked'], stays: { asked: 3 } }
  const stays = async (budgetMinutes) => {
    const trip = await model.recommend({ ...query, budgetMinutes })
    return query.mustVisit.map((id) => stopAt(trip, id).stayMinutes)
  }
  t.deepEqual(await stays(39), [10, 10, 7.5, 3])
  t.deepEqual(await stays(79), [30, 30, 7.5, 3])
  const [longer, , ...given] = await stays(400)
  t.true(longer > 30 && longer <= 53)
  t.deepEqual(given, [7.5, 3])
  const error = await t.throwsAsync(stays(38), { code: 'BUDGET_TOO_SMALL' })
  t.true(Math.abs(error.details.leastBudget - 38.5) < 0.01)
})

test('every timetable adds up, within its budget and its opening hours', async (t) => {
  const random = seededRandom(3)
  const hours = ['', '10:00-12:00', '09:00-10:30,14:00-16:00']
  const windows = [
    [[0, Infinity]],
    [[60, 180]],
    [
      [0, 90],
      [300, 420],
    ],
  ]
  const categories = ['Monument', 'Museum', 'Restaurant', 'Night Club', 'Park']
  for (let round = 0; round < 40; round++) {
    const pois = many(14, (id) => ({
      id,
      ...at(random() * 60, random() * 60),
      hours: hours[id % 3],
      category: categories[id % 5],
    }))
    const [budgetMinutes, days] = [30 + random() * 600, 1 + (round % 3)]
    const query = {
      start: at(30, 30),
      end: at(30, 30),
      budgetMinutes,
      days,
      startTime: MORNING,
      transport: round % 2 ? 'mixed' : 'walk',
    }
    const { stops } = await (await modelOf(pois)).recommend(query)
    stops.forEach((stop, index) => {
      const [before, ends] = [stops[index - 1], begins(stop) + stop.stayMinutes]
      const left = before?.day === stop.day ? begins(before) + before.stayMinutes : 0
      t.true(Math.abs(left + stop.travelMinutes - stop.arrivalMinutes) < 1e-6 && ends <= budgetMinutes + 1e-6)
      t.true(stop.mode === 'ride' ? round % 2 === 1 : stop.travelMinutes <= 45)
      if (stop.category === '') return
      t.true(stop.stayMinutes >= 10)
      t.true(
        windows[stop.id % 3].some(([open, close]) => open <= begins(stop) + 1e-6 && ends <= close + 1e-6),
      )
    })
  }
})

test('no long walk is chosen, one that is forced has a note, and a short day says why', async (t) => {
  const model = await modelOf([place('near', 5), place('far', 100), place('next to far', 103)])
  const query = { ...HOTEL, budgetMinutes: 480 }
  const trip = await model.recommend(query)
  t.deepEqual(innerIds(trip), ['near'])
  t.regex(trip.notes.join(' '), /ends \d h.* early: .*too far.*mixed/)
  t.is(innerIds(await model.recommend(query, { scorer: 'ctq' })).length, 3)
  t.deepEqual(innerIds(await model.recommend({ ...query, maxWalkMinutes: 4 })), [])
  t.deepEqual(innerIds(await model.recommend({ ...query, maxWalkMinutes: 50 }, { scorer: 'ctq' })), ['near'])

  const forced = await model.recommend({ ...query, mustVisit: ['far'] })
  t.deepEqual(innerIds(forced).toSorted(), ['far', 'near', 'next to far'])
  t.is(forced.notes.filter((note) => note.includes('longer than maxWalkMinutes')).length, 2)
  t.is(innerIds(await model.recommend({ ...query, stopCount: 2 })).length, 2)
})

test('a long leg is a ride, by the formula or by the table, and only when asked for', async (t) => {
  const pois = [place('a', 0), place('b', 10), place('c', 130)]
  const query = { start: 'a', end: 'c', mustVisit: ['b'], budgetMinutes: 400 }
  const legs = async (model, more) =>
    (await model.recommend({ ...query, ...more })).stops
      .slice(1)
      .map(({ mode, travelMinutes }) => `${mode} ${Math.round(travelMinutes)}`)
  const model = await modelOf(pois)
  t.deepEqual(await legs(model), ['walk 10', 'walk 120'])
  t.deepEqual(await legs(model, { transport: 'mixed' }), ['walk 10', 'ride 37'])
  t.deepEqual(
    await legs(model, { transport: 'mixed', rideOverheadMinutes: 5, rideSpeedKmh: 48, speedKmh: 8 }),
    ['walk 5', 'ride 15'],
  )
  t.deepEqual(await legs(model, { transport: 'mixed', maxWalkMinutes: 3 }), ['ride 15', 'ride 37'])

  const path = temporary()
  await (await modelOf(pois, undefined, { rides: [{ from: 'b', to: 'c', minutes: 4 }] })).save(path)
  t.deepEqual(await legs(await loadModel(path), { transport: 'mixed' }), ['walk 10', 'ride 4'])
  const quick = { start: 'b', budgetMinutes: 15, transport: 'mixed', visitEndpoints: false }
  t.is((await (await loadModel(path)).recommend(quick, { scorer: 'ctq' })).stops.at(-1).id, 'c')
})

test('days share the stops evenly, each in its own part of town', async (t) => {
  const model = await modelOf(
    [-20, 20].flatMap((east) => many(4, (index) => place(`${east}/${index}`, east + index))),
  )
  for (const pace of ['full', 'typical']) {
    const trip = await model.recommend({ ...HOTEL, days: 2, budgetMinutes: 600, pace })
    t.deepEqual(perDay(trip), [4, 4])
    t.is(
      new Set(
        trip.stops.filter(({ category }) => category).map(({ id, day }) => `${id.split('/')[0]} ${day}`),
      ).size,
      2,
    )
  }
  const cluster = await modelOf(many(6, (index) => place(index, 10 + index)))
  const counts = perDay(await cluster.recommend({ ...HOTEL, days: 3, budgetMinutes: 600 }))
  t.true(counts.every((count) => count >= 1 && count <= 3) && counts[0] + counts[1] + counts[2] === 6)
})

test('a number of stops from a start time does not wait overnight, unless it must', async (t) => {
  const pois = [place('shut', 1, { hours: '09:00-12:00' }), place('a', 20), place('b', 25)]
  const model = await modelOf(pois, checkinsOf(many(30, (user) => [`u${user}`, ['a', 'shut', 'b']])))
  const query = { ...HOTEL, startTime: '2025-06-10T15:00' }
  for (const scorer of ['ranker', 'ctq'])
    t.deepEqual(innerIds(await model.recommend({ ...query, stopCount: 2 }, { scorer })).toSorted(), [
      'a',
      'b',
    ])
  t.true((await model.recommend({ ...query, stopCount: 3 })).totalMinutes > 18 * 60)
})

test('homes, offices, lodging and services are left out unless they are asked for', async (t) => {
  const pois = ['Home (private)', 'Office', 'Hotel', 'Bank', 'Park'].map((category, east) =>
    place(category, east + 1, { category }),
  )
  const checkins = checkinsOf(many(20, (user) => [`u${user}`, pois.map(({ id }) => id)]))
  const [model, query] = [await modelOf(pois, checkins), { ...HOTEL, budgetMinutes: 400 }]
  const trip = await model.recommend({ ...query, whyNot: ['Office'] })
  t.deepEqual([innerIds(trip), trip.leftOut[0].reason], [['Park'], 'not-for-visitors'])
  t.deepEqual(
    model.rankPlaces().map(({ id }) => id),
    ['Park'],
  )
  const asked = await model.recommend({ ...query, mustVisit: ['Office'], interests: ['Hotel'] })
  t.deepEqual(innerIds(asked).toSorted(), ['Hotel', 'Office', 'Park'])
  const renamed = await modelOf(pois, checkins, { kinds: { Bank: 'sight', Park: 'private' } })
  t.deepEqual(innerIds(await renamed.recommend(query)), ['Bank'])
  t.is(innerIds(await (await modelOf(pois, checkins, {}, { realDays: false })).recommend(query)).length, 5)
})

test("one person's hundred check-ins do not make a place popular", async (t) => {
  const pois = [place('gate', 0), place('haunt', 5), place('sight', -5), place('exit', 0.1)]
  const trips = [
    ...many(100, () => ['regular', ['gate', 'haunt', 'exit']]),
    ...many(12, (user) => [`u${user}`, ['gate', 'sight', 'exit']]),
  ]
  const model = await modelOf(pois, checkinsOf(trips))
  const query = { start: 'gate', end: 'exit', budgetMinutes: 200, stopCount: 1 }
  t.deepEqual(innerIds(await model.recommend(query)), ['sight'])
  t.deepEqual(innerIds(await model.recommend({ ...query, user: 'regular' })), ['haunt'])
  const ranked = model.rankPlaces().map(({ id }) => id)
  t.true(ranked.indexOf('sight') < ranked.indexOf('haunt'))
  const trip = await model.recommend({ ...query, user: 'regular', minVisitors: 2, whyNot: ['haunt'] })
  t.deepEqual([innerIds(trip), trip.leftOut[0].reason], [['sight'], 'few-visitors'])
})

test('meals are hours apart, and a day has variety', async (t) => {
  const categories = [
    'Thai Restaurant',
    'Coffee Shop',
    'Monument',
    'Park',
    'Museum',
    'Bookstore',
    'Church',
    'Plaza',
  ]
  const model = await modelOf(
    many(64, (id) => place(id, id / 8, { category: categories[id % 8], rating: id % 8 < 2 ? 5 : 3 })),
  )
  const of = ({ stops }, category) => stops.filter((stop) => stop.category === category)
  const trip = await model.recommend({ ...HOTEL, budgetMinutes: 700, startTime: MORNING })
  const [lunch, dinner, ...more] = of(trip, 'Thai Restaurant').map((stop) => 9 + begins(stop) / 60)
  t.true(lunch >= 12 && lunch <= 14.5 && dinner >= 18 && more.length === 0)
  t.true(of(trip, 'Coffee Shop').length <= 2)
  t.is(of(await model.recommend({ ...HOTEL, budgetMinutes: 400 }), 'Thai Restaurant').length, 1)
  t.is(
    of(await model.recommend({ ...HOTEL, budgetMinutes: 400, mustVisit: ['0', '8'] }), 'Thai Restaurant')
      .length,
    2,
  )
})

test('a place keeps to the hours at which it is visited, whatever the clock of the log', async (t) => {
  const pois = [
    place('square', 1),
    place('club', 2, { category: 'Night Club' }),
    place('dawn market', 3, { category: 'Stadium' }),
  ]
  const local = { square: many(14, (hour) => 8 + hour), club: [21, 22, 23, 0], 'dawn market': [8, 9] }
  for (const offset of [0, 9]) {
    const checkins = Object.entries(local).flatMap(([poi, hours]) =>
      many(280, (index) => ({
        user: `${poi}${index}`,
        poi,
        time: (20_000 + index) * DAY + (hours[index % hours.length] + offset) * 3600,
      })),
    )
    const model = await modelOf(pois, checkins)
    const ids = async (time) =>
      innerIds(
        await model.recommend({ ...HOTEL, budgetMinutes: 180, startTime: `2025-06-10T${time}` }),
      ).toSorted()
    t.deepEqual(await ids('09:00'), ['dawn market', 'square'])
    t.deepEqual(await ids('20:00'), ['club', 'square'])
    t.true((await ids('02:30')).length > 0)
    const asked = await model.recommend({
      ...HOTEL,
      budgetMinutes: 60,
      startTime: MORNING,
      mustVisit: ['club'],
    })
    t.is(stopAt(asked, 'club').waitMinutes, 0)
  }
})

test('a trip does not wait hours for a customary hour', async (t) => {
  const model = await modelOf([place('square', 1), place('club', 2, { category: 'Night Club' })])
  t.deepEqual(innerIds(await model.recommend({ ...HOTEL, budgetMinutes: 720, startTime: MORNING })), [
    'square',
  ])
})

test('without check-ins, a stated popularity counts', async (t) => {
  for (const best of [2, 9]) {
    const ring = many(12, (id) => ({
      ...place(id, 0),
      ...at(8 * Math.cos(id / 2), 8 * Math.sin(id / 2)),
      popularity: id === best ? 5000 : 10 + id,
    }))
    const model = await modelOf(ring)
    t.is(model.rankPlaces()[0].id, String(best))
    t.deepEqual(innerIds(await model.recommend({ ...HOTEL, stopCount: 1 })), [String(best)])
  }
})

test('the ILP solves the same real day as the exact search', async (t) => {
  const model = await trainRome()
  const query = {
    start: 'colosseum',
    end: 'pantheon',
    budgetMinutes: 120,
    startTime: MORNING,
    transport: 'mixed',
  }
  const [exact, ilp] = await Promise.all(['exact', 'ilp'].map((solver) => model.recommend(query, { solver })))
  t.true(exact.optimal && ilp.optimal && Math.abs(exact.score - ilp.score) < 1e-6)
})

for (const city of ['Edin', 'Glas', 'Osak', 'Toro', 'Melb']) {
  testWithData(`three days in ${city} have at least 8 of its 10 places with most visitors`, async (t) => {
    const model = await train(await loadDataset(flickr(city)))
    const best = model.places.toSorted((a, b) => b.visitors - a.visitors).slice(0, 10)
    const hotel = { lat: best[0].lat + 0.002, lon: best[0].lon + 0.002 }
    const trip = await model.recommend({
      start: hotel,
      end: hotel,
      days: 3,
      budgetMinutes: 480,
      transport: 'mixed',
      startTime: MORNING,
    })
    t.true(best.filter(({ id }) => stopAt(trip, id)).length >= 8)
  })
}

test('at an early or a late hour, a trip sets out instead of waiting', async (t) => {
  const model = await modelOf(many(6, (id) => place(id, id + 1)))
  for (const query of [
    { startTime: '2025-06-10T06:00', budgetMinutes: 480 },
    { startTime: '2025-06-10T22:00', budgetMinutes: 1440, stopCount: 2 },
  ]) {
    const { stops } = await model.recommend({ ...HOTEL, ...query })
    t.true(stops.length > 3 && stops.every(({ waitMinutes }) => waitMinutes <= 30))
  }
})

test('a forced walk is never made longer for a stop that was not asked for', async (t) => {
  const model = await modelOf([place('a', 0), place('c', 60), place('behind', -40)])
  const { stops } = await model.recommend({ start: 'a', end: 'c', budgetMinutes: 480 })
  t.true(stops.every(({ travelMinutes }) => travelMinutes < 60.01))
})

test('a restaurant serves the meal that it is open for, and never follows another', async (t) => {
  const sights = many(12, (id) => place(`sight ${id}`, id / 2))
  for (const ids of [
    ['a', 'b'],
    ['b', 'a'],
  ]) {
    const meals = ['11:00-15:00', '18:00-23:00'].map((hours, index) =>
      place(ids[index], 1, { category: 'Restaurant', hours }),
    )
    const trip = await (
      await modelOf([...meals, ...sights])
    ).recommend({ ...HOTEL, budgetMinutes: 720, startTime: MORNING })
    t.deepEqual(
      innerIds(trip).filter((id) => ids.includes(id)),
      ids,
    )
  }
  const model = await modelOf(['a', 'b'].map((id) => place(id, 1, { category: 'Restaurant' })))
  const trip = await model.recommend({ start: 'a', budgetMinutes: 300, whyNot: ['b'] })
  t.deepEqual([trip.stops.length, trip.leftOut[0].reason], [1, 'variety'])
})

test('notes and reasons name the true cause', async (t) => {
  const closed = await modelOf(many(3, (id) => place(id, id, { hours: '09:00-12:00' })))
  const { notes } = await closed.recommend({ ...HOTEL, budgetMinutes: 240, startTime: '2025-06-10T15:00' })
  t.true(notes.at(-1).includes('closed'))
  const far = await (
    await modelOf([place('far', 100)])
  ).recommend({ ...HOTEL, budgetMinutes: 480, whyNot: true })
  t.is(far.leftOut[0].reason, 'long-walk')
})

test('stays that closing time cuts short are cut alike', async (t) => {
  const model = await modelOf(many(4, (id) => place(id, 1, { category: 'Museum', hours: '09:00-17:00' })))
  const { stops } = await model.recommend({ ...HOTEL, stopCount: 4, startTime: '2025-06-10T15:00' })
  t.true(stops.slice(1, -1).every(({ stayMinutes }) => Math.abs(stayMinutes - 30) < 6))
})

test('a number of stops that needs a hotel or an office gets one', async (t) => {
  const model = await modelOf(
    ['Hotel', 'Park', 'Office'].map((category, id) => place(category, id, { category })),
  )
  t.deepEqual(innerIds(await model.recommend({ ...HOTEL, stopCount: 1 })), ['Park'])
  t.is(innerIds(await model.recommend({ ...HOTEL, stopCount: 2 })).length, 2)
})

test('a day on which all is closed leaves the others balanced', async (t) => {
  const model = await modelOf(many(6, (id) => place(id, 10 + id, { hours: '08:00-20:00; We off' })))
  const [first, closed, last] = perDay(
    await model.recommend({ ...HOTEL, days: 3, budgetMinutes: 600, startTime: MORNING }),
  )
  t.true(closed === 0 && first > 0 && last > 0 && first + last === 6)
})

test('required places that do not quite fit keep most of their stays, and no others crowd in', async (t) => {
  const place = (category) => (_, index) => ({
    id: category + index,
    category,
    lat: 46 + index / 2000,
    lon: 14,
  })
  const pois = [...Array.from({ length: 6 }, place('Museum')), ...Array.from({ length: 9 }, place('Statue'))]
  const model = await train(await createDataset({ pois }))
  const museums = model.places.filter(({ category }) => category === 'Museum')
  const usual = museums.reduce((sum, { stayMinutes }) => sum + stayMinutes, 0)
  const { stops } = await model.recommend({
    start: { lat: 46, lon: 14 },
    budgetMinutes: 0.9 * usual,
    mustVisit: museums.map(({ id }) => id),
  })
  const kept = stops
    .filter(({ category }) => category === 'Museum')
    .reduce((sum, { stayMinutes }) => sum + stayMinutes, 0)
  t.true(kept >= 0.75 * usual, `${kept} of ${usual} minutes`)
})

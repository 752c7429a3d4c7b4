// Days by the timetable of a simulated town: a hotel, an old town 6 km east of it, and a hill 6 km north of that.

import test from 'ava'
import { loadModel } from 'triprec'
import { seededRandom } from '../../dist/evaluation/statistics.js'
import { temporary } from '../helpers/files.js'
import { Feed, Published, cityOf, faultsOf, secondsOf } from '../helpers/gtfs.js'
import { at } from '../helpers/town.js'

const HOTEL = at(0, 100)
const PLACES = [
  ['gallery', 6000, 100, { hours: '09:00-23:30' }],
  ['palace', 6200, 200, { hours: '09:00-23:30' }],
  ['tower', 6000, 6100, { hours: '09:00-23:30', category: 'Viewpoint' }],
  ['inn', 5900, 150, { category: 'Restaurant' }],
]
const QUERY = {
  start: HOTEL,
  end: HOTEL,
  startTime: '2025-06-14T09:03',
  budgetMinutes: 420,
  transport: 'transit',
}

const town = (zone) =>
  new Feed(zone).stop('hotel', 0, 0).stop('half', 3000, 0).stop('old', 6000, 0).stop('hill', 6000, 6000)
const served = (options) =>
  town().line('1', ['hotel', 'half', 'old'], options).line('2', ['old', 'hill'], options)
const ridesOf = ({ stops }) => stops.flatMap(({ rides = [] }) => rides)
const codesOf = ({ remarks }) => remarks.map(({ code }) => code)
const minutesBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / 60_000

const zip = served({ every: 20 }).zip
const [city, published] = [await cityOf(PLACES, zip), [new Published(zip)]]

test('a leg by the timetable names its vehicle, its stops and its times', async (t) => {
  const trip = await city.recommend({ ...QUERY, end: 'gallery', visitEndpoints: false, stopCount: 0 })
  t.like(trip.stops, [
    { departureTime: '2025-06-14T09:17:06+02:00' },
    { mode: 'ride', arrivalTime: '2025-06-14T09:29:54+02:00' },
  ])
  t.like(trip.stops[1].rides, [
    {
      tripId: '1-0-09:20:00',
      line: '1',
      headsign: 'Stop old',
      vehicle: 'bus',
      from: { id: 'hotel', name: 'Stop hotel' },
      to: { id: 'old', name: 'Stop old' },
      departureTime: '2025-06-14T09:20:00+02:00',
      arrivalTime: '2025-06-14T09:28:00+02:00',
      stopCount: 2,
    },
  ])
  t.like(trip, { attribution: 'Timetable: Simulated Transit', optimal: false })
  t.deepEqual(ridesOf(await city.recommend({ ...QUERY, transport: 'mixed' })), [])
})

test('the slack goes to the visit before a ride, but a stay that is given is kept to the minute', async (t) => {
  const waits = ({ stops }) =>
    stops.flatMap(({ rides: [ride] = [] }, index) =>
      ride ? minutesBetween(stops[index - 1].departureTime, ride.departureTime) - ride.walkMinutes : [],
    )
  const query = { ...QUERY, mustVisit: ['gallery', 'tower'] }
  const loose = waits(await city.recommend(query))
  t.true(loose.length >= 3 && loose.every((wait) => wait >= 0.99 && wait < 2.01), String(loose))
  const fixed = await city.recommend({ ...query, stays: { gallery: 21, tower: 21, palace: 21, inn: 21 } })
  t.true(fixed.stops.slice(1, -1).every(({ stayMinutes }) => stayMinutes === 21))
  t.true(waits(fixed).some((wait) => wait > 5))
})

test('a change is made only where it saves more than its price', async (t) => {
  const linesWith = async (directMinutes) => {
    const ten = secondsOf('10:00:00')
    const feed = town().trip('direct', 'D', [
      ['hotel', ten],
      ['hill', ten + 60 * directMinutes],
    ])
    feed
      .trip('first', '1', [
        ['hotel', ten],
        ['old', ten + 480],
      ])
      .trip('second', '2', [
        ['old', ten + 720],
        ['hill', ten + 1200],
      ])
    const query = {
      ...QUERY,
      end: 'tower',
      visitEndpoints: false,
      stopCount: 0,
      startTime: '2025-06-14T09:55',
    }
    return ridesOf(await (await cityOf(PLACES, feed.zip)).recommend(query)).map(({ line }) => line)
  }
  t.deepEqual([await linesWith(24), await linesWith(27)], [['D'], ['1', '2']])
})

test('an evening ends with the last bus, and says so', async (t) => {
  const early = served({ every: 30, to: '20:00:00' }).zip
  const query = { ...QUERY, startTime: '2025-06-14T17:00', budgetMinutes: 400 }
  const trip = await (await cityOf(PLACES, early)).recommend(query)
  t.deepEqual(faultsOf(trip, query, [new Published(early)]), [])
  t.is(ridesOf(trip).at(-1).departureTime, '2025-06-14T20:00:00+02:00')
  t.like(
    trip.remarks.find(({ code }) => code === 'last-ride'),
    { stop: trip.stops.length - 1 },
  )
  t.false(codesOf(trip).includes('long-walk'))
})

test('with no bus back, a day stays near, unless the query forces the walk', async (t) => {
  const query = { ...QUERY, startTime: '2025-06-14T21:50', budgetMinutes: 200 }
  t.is((await city.recommend(query)).stops.length, 2)
  const forced = await city.recommend({ ...query, mustVisit: ['gallery'] })
  t.deepEqual([forced.stops.at(-1).mode, codesOf(forced).includes('long-walk')], ['walk', true])
  await t.throwsAsync(city.recommend({ ...query, budgetMinutes: 100, mustVisit: ['gallery'] }), {
    code: 'NO_ROUTE_FOUND',
    message: /timetable/,
  })
})

test('a booking that only a lucky vehicle reaches is kept, and one that none does is refused', async (t) => {
  const hourly = await cityOf(PLACES, served({ every: 60 }).zip)
  const query = (time) => ({
    ...QUERY,
    startTime: `2025-06-14T${time}`,
    bookings: [{ place: 'gallery', time: '2025-06-14T10:15' }],
  })
  const { stops } = await hourly.recommend(query('09:55'))
  t.like(stops[1], { kind: 'booking', arrivalTime: '2025-06-14T10:09:54+02:00' })
  const { details } = await t.throwsAsync(hourly.recommend(query('09:59')), { code: 'NO_ROUTE_FOUND' })
  t.like(details, { obstacle: 'timetable', proved: false })
})

test('maxWalkMinutes holds for the walks to and from stops', async (t) => {
  const feed = served().stop('door', 0, 800).line('3', ['door', 'half', 'old'], { hop: 15 })
  const model = await cityOf(PLACES, feed.zip)
  const query = { ...QUERY, start: at(0, 700), end: 'gallery', visitEndpoints: false, stopCount: 0 }
  t.like(ridesOf(await model.recommend(query)), [{ from: { id: 'hotel' } }])
  t.like(ridesOf(await model.recommend({ ...query, maxWalkMinutes: 10 })), [{ from: { id: 'door' } }])
})

test('a day that the feed does not cover is planned on estimates, with the dates that it covers', async (t) => {
  const lapsed = { ...QUERY, startTime: '2026-06-13T09:00' }
  const [trip, mixed] = [
    await city.recommend(lapsed),
    await city.recommend({ ...lapsed, transport: 'mixed' }),
  ]
  t.deepEqual(trip.stops, mixed.stops)
  t.true(trip.stops.some(({ mode }) => mode === 'ride'))
  const remarkOf = ({ remarks }) => remarks.filter(({ code }) => code === 'no-timetable')
  t.regex(remarkOf(trip)[0].text, /not cover 2026-06-13.*2025-01-01 to 2025-12-31/)
  t.regex(
    remarkOf(await city.recommend({ ...QUERY, startTime: undefined }))[0].text,
    /startTime.*2025-01-01 to 2025-12-31/,
  )
  t.regex(remarkOf(await (await cityOf(PLACES)).recommend(QUERY))[0].text, /no timetable/)
  t.regex(remarkOf(await city.schedule({ ...lapsed, stops: ['gallery'] }))[0].text, /not cover/)
  t.deepEqual(remarkOf(await city.recommend(QUERY)), [])

  const both = await city.recommend({
    ...QUERY,
    startTime: '2025-12-31T09:00',
    days: [{ mustVisit: ['gallery'] }, { mustVisit: ['tower'] }],
  })
  t.deepEqual(
    remarkOf(both).map(({ day }) => day),
    [2],
  )
  t.true(
    both.stops
      .filter(({ mode }) => mode === 'ride')
      .every(({ day, rides }) => Boolean(rides) === (day === 1)),
  )
})

test('where one of two feeds has lapsed, the other is used, and the remark names it', async (t) => {
  const hill = town().line('2', ['old', 'hill'])
  hill.tables.agency[0].agency_name = 'Hill Railway'
  hill.tables.calendar[0].end_date = '20250531'
  const trip = await (
    await cityOf(PLACES, [town().line('1', ['hotel', 'old']).zip, hill.zip])
  ).recommend(QUERY)
  t.deepEqual([...new Set(ridesOf(trip).map(({ line }) => line))], ['1'])
  t.regex(trip.remarks.find(({ code }) => code === 'no-timetable').text, /Hill Railway/)
})

test('a holiday without service is covered, and has no rides', async (t) => {
  const feed = served().add('calendar_dates', { service_id: 'daily', date: '20250614', exception_type: 2 })
  const trip = await (await cityOf(PLACES, feed.zip)).recommend(QUERY)
  t.deepEqual([trip.stops.length, codesOf(trip).includes('no-timetable')], [2, false])
})

test('schedule rides by the timetable, and lists what that makes late', async (t) => {
  const query = {
    ...QUERY,
    stops: ['tower', 'gallery'],
    breaks: [{ from: '10:00', to: '14:00', minutes: 40, category: 'Restaurant' }],
  }
  const fine = await city.schedule(query)
  t.deepEqual([fine.problems, faultsOf(fine, query, published)], [[], []])
  t.deepEqual(
    ridesOf(fine).map(({ line }) => line),
    ['1', '2', '2', '1'],
  )
  const late = await city.schedule({
    ...QUERY,
    stops: ['gallery'],
    bookings: [{ place: 'gallery', time: '2025-06-14T09:25' }],
  })
  t.like(late.problems, [{ code: 'missed-booking' }])
  const later = await city.schedule({
    ...QUERY,
    flexibleStart: true,
    stops: ['gallery'],
    bookings: [{ place: 'gallery', time: '2025-06-14T13:15' }],
  })
  t.is(ridesOf(later)[0].departureTime, '2025-06-14T13:00:00+02:00')
})

test('every solver and scorer keeps to the timetable, and so does a model from its file', async (t) => {
  const path = temporary()
  await city.save(path)
  t.deepEqual(await (await loadModel(path)).recommend(QUERY), await city.recommend(QUERY))
  for (const options of [
    { solver: 'alns' },
    { solver: 'exact' },
    { solver: 'ilp' },
    { scorer: 'ctq' },
    { timeLimitMs: 20 },
  ]) {
    const trip = await city.recommend({ ...QUERY, mustVisit: ['tower'] }, options)
    t.deepEqual(faultsOf(trip, QUERY, published), [], JSON.stringify(options))
    t.true(ridesOf(trip).length >= 4)
  }
})

test('tight days on sparse timetables keep their hours, bookings, breaks and budgets', async (t) => {
  const count = { trips: 0, rides: 0 }
  for (let seed = 0; seed < 30; seed++) {
    const random = seededRandom(seed)
    const pick = (list) => list[Math.floor(random() * list.length)]
    const feed = served({ every: pick([15, 37, 60]), to: pick(['15:00:00', '22:00:00']) }).line(
      '3',
      ['hotel', 'hill'],
      { every: pick([45, 120]), hop: 25 },
    ).zip
    const places = Array.from({ length: 14 }, (_, index) => {
      const [east, north] = pick([
        [0, 0],
        [3000, 0],
        [6000, 0],
        [6000, 6000],
      ]).map((metres) => metres + 500 * random())
      const own = {
        hours: pick(['09:00-18:00', '10:00-13:00', '14:00-24:00']),
        stay: pick([20, 45, undefined]),
      }
      return [
        `p${index}`,
        east,
        north,
        { ...own, category: pick(['Museum', 'Church', 'Park']), popularity: 1 + 99 * random() },
      ]
    })
    const [model, feeds] = [await cityOf(places, feed), [new Published(feed)]]
    for (let round = 0; round < 12; round++) {
      const query = {
        ...QUERY,
        startTime: pick(['2025-06-14T09:03:20', '2025-06-14T11:30', '2025-03-30T01:30']),
        budgetMinutes: pick([240, 400, 700]),
        flexibleStart: random() < 0.3,
        breaks: pick([undefined, [{ from: '12:00', to: '14:00', minutes: 30 }]]),
      }
      if (query.startTime.includes('06-14') && random() < 0.3)
        query.bookings = [{ place: 'p0', time: '2025-06-14T12:55', minutes: 20 }]
      const planned = await model
        .recommend(query, { scorer: pick(['ranker', 'ranker', 'ctq']) })
        .catch((error) => error)
      if (planned.code) {
        t.true(
          Boolean(query.bookings) && planned.code !== 'INTERNAL',
          `${seed} ${JSON.stringify(query)} ${planned.message}`,
        )
        continue
      }
      const maxWalkMinutes = planned.scorer === 'ctq' ? Infinity : 45
      t.deepEqual(
        faultsOf(planned, { ...query, maxWalkMinutes }, feeds),
        [],
        `${seed} ${JSON.stringify(query)}`,
      )
      for (const { id, kind, departureTime, stayMinutes } of planned.stops.slice(1, -1)) {
        const ends = secondsOf(departureTime.slice(11, 19)) / 60
        const { hours, stay } = places.find((place) => place[0] === id)?.[3] ?? {}
        const [from, to] = ({ booking: '12:55-13:15', break: '12:00-14:00' }[kind] ?? hours)
          .split('-')
          .map(secondsOf)
        t.true(ends - stayMinutes >= from - 0.02 && ends <= to + 0.02, `${seed} ${id} ${departureTime}`)
        if (stay && !kind) t.is(stayMinutes, stay)
      }
      count.trips++
      count.rides += ridesOf(planned).length
    }
  }
  t.log(count)
  t.true(count.trips > 300 && count.rides > 600)
})

test('a journey is found however far out it changes, and whatever other places there are', async (t) => {
  const feed = new Feed()
    .stop('hotel', 0, 0)
    .stop('hub', 4500, 9000)
    .stop('over', 4750, 9000)
    .stop('old', 9000, 0)
  const others = Array.from({ length: 300 }, (_, index) => [`near${index}`, index, 200])
  const model = await cityOf(
    [['gallery', 9000, 100], ...others],
    feed.line('1', ['hotel', 'hub']).line('2', ['over', 'old']).zip,
  )
  const trip = await model.recommend({ ...QUERY, mustVisit: ['gallery'], budgetMinutes: 240 })
  t.deepEqual(
    ridesOf(trip).map(({ line }) => line),
    ['1', '2', '2', '1'],
  )
})

test('a far place comes on the day that has a service', async (t) => {
  const feed = served()
  feed.tables.calendar[0].saturday = 0
  const model = await cityOf([...PLACES, ['chapel', 100, 200], ['yard', 200, 100]], feed.zip)
  for (const mustVisit of [[], ['gallery']]) {
    const trip = await model.recommend({ ...QUERY, days: 2, mustVisit })
    t.deepEqual(
      [trip.stops.find(({ id }) => id === 'gallery')?.day, codesOf(trip).includes('long-walk')],
      [2, false],
    )
  }
})

test('a stop near by does not hide a station a little further on', async (t) => {
  const feed = served().stop('door', 0, 1200).stop('lane', -900, 1200).line('5', ['door', 'lane'])
  const trip = await (
    await cityOf(PLACES, feed.zip)
  ).recommend({ ...QUERY, start: at(0, 1000), mustVisit: ['gallery'] })
  t.like(ridesOf(trip)[0], { from: { id: 'hotel' } })
})

test('a long wait at a change has its remark', async (t) => {
  const ten = secondsOf('10:00:00')
  const feed = town()
    .trip('first', '1', [
      ['hotel', ten],
      ['old', ten + 480],
    ])
    .trip('second', '2', [
      ['old', ten + 4080],
      ['hill', ten + 4500],
    ])
  const query = { ...QUERY, end: 'tower', stops: [], startTime: '2025-06-14T09:55' }
  t.true(
    (await (await cityOf(PLACES, feed.zip)).schedule(query)).notes.includes(
      'There is a wait of 1 h for the ride to tower.',
    ),
  )
})

test('a leg is walked where only the walk fits, though a slower ride would be less tiring', async (t) => {
  const model = await cityOf(PLACES, town().line('1', ['hotel', 'half'], { hop: 48 }).zip)
  const trip = await model.recommend({ ...QUERY, end: at(2900, 100), budgetMinutes: 44 })
  t.is(trip.stops[1].mode, 'walk')
})

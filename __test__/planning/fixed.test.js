// Bookings, breaks, replanning, money, a flexible start, and each day's own places.

import test from 'ava'
import { createDataset, formatTrip, loadModel, train } from 'triprec'
import { innerIds, seededRandom, trainRome } from '../helpers/cities.js'
import { script, temporary } from '../helpers/files.js'

const rome = await trainRome()
const HOTEL = { lat: 41.8992, lon: 12.4768, name: 'Hotel' }
const DAY = { start: HOTEL, end: HOTEL, budgetMinutes: 480, startTime: '2025-06-17T09:00' }
const LUNCH = { name: 'Lunch', from: '12:00', to: '14:00', minutes: 50 }
const TICKET = { place: 'Vatican Museums', time: '2025-06-17T14:30', minutes: 75 }

const at = (place, time, minutes) => ({ place, time, minutes })
const ofKind = ({ stops }, kind) => stops.filter((stop) => stop.kind === kind)
const leaves = (stop) => stop.departureTime.slice(11, 19)
const spanOf = ({ arrivalMinutes, waitMinutes, stayMinutes }) =>
  [0, stayMinutes].map((minutes) => Math.round(1e6 * (arrivalMinutes + waitMinutes + minutes)) / 1e6)

/** Sights along a street, with a restaurant beside every third. Only those in `open` serve lunch. */
function street(count, open = () => true) {
  const random = seededRandom(3)
  const at = (index) => ({ lat: 45 + random() / 2000, lon: 9 + index / 1500 })
  const sights = Array.from({ length: count }, (_, index) => ({
    id: `s${index}`,
    category: 'Monument',
    ...at(index),
  }))
  const restaurants = Array.from({ length: count / 3 }, (_, index) => ({
    id: `r${index}`,
    category: index % 2 ? 'Pizza Restaurant' : 'Sushi Restaurant',
    hours: open(index) ? '11:30-22:00' : '18:00-22:00',
    ...at(3 * index),
  }))
  return createDataset({ pois: [...sights, ...restaurants], timeZone: 'UTC' }).then(train)
}

test('a booking is kept to the minute, on the day on which it falls, and reached a little early', async (t) => {
  const friend = { lat: 41.889, lon: 12.47, name: 'Ada' }
  const bookings = [{ place: friend, time: new Date('2025-06-18T09:00Z') }, TICKET]
  const trip = await rome.recommend({ ...DAY, days: 2, bookings })
  const [ticket, visit] = ofKind(trip, 'booking')
  t.like(ticket, { id: 'vatican', day: 1, stayMinutes: 75, departureTime: '2025-06-17T15:45:00+02:00' })
  t.like(visit, { id: '41.889,12.47', name: 'Ada', day: 2, departureTime: '2025-06-18T12:00:00+02:00' })
  t.true(ticket.waitMinutes >= 10 - 1e-9 && trip.stops.length > 12)
  t.is(trip.stops.filter(({ id }) => id === 'vatican').length, 1)
})

test('a ticket outranks the opening hours, with a note; and a booked endpoint is stayed at once', async (t) => {
  const bookings = [{ place: 'galleria', time: '11:00' }]
  const trip = await rome.recommend({
    start: 'galleria',
    budgetMinutes: 300,
    startTime: '2025-06-16T09:00',
    bookings,
  })
  t.deepEqual([trip.stops[0].stayMinutes, spanOf(ofKind(trip, 'booking')[0])[0]], [0, 120])
  t.regex(trip.notes.join(), /hours of Borghese Gallery say that it is closed/)
})

test('bookings and breaks follow a change of daylight saving, and pass midnight', async (t) => {
  const trip = await rome.recommend({
    ...DAY,
    startTime: '2025-03-29T22:00',
    bookings: [{ place: 'trevi', time: '04:00', minutes: 20 }],
    breaks: [{ from: '23:30', to: '00:15', minutes: 45 }],
  })
  t.is(ofKind(trip, 'booking')[0].departureTime, '2025-03-30T04:20:00+02:00')
  t.is(ofKind(trip, 'break')[0].departureTime, '2025-03-30T00:15:00+01:00')
  const waiting = await rome.schedule({
    ...DAY,
    startTime: '2025-10-25T22:00',
    stops: ['trevi'],
    bookings: [at('trevi', '03:30', 20)],
  })
  t.regex(formatTrip(waiting), /booked for 03:30/)
})

test('a break without a category is taken where the traveller is, on each day that covers it', async (t) => {
  const days = [
    {},
    { budgetMinutes: 240 },
    { startTime: '2025-06-19T12:30' },
    { breaks: [], startTime: '2025-06-20T09:00' },
    { budgetMinutes: 120 },
  ]
  const trip = await rome.recommend({ ...DAY, days, breaks: [LUNCH] })
  t.deepEqual(
    ofKind(trip, 'break').map(({ day }) => day),
    [1, 3],
  )
  for (const stop of ofKind(trip, 'break')) {
    const { lat, lon, departureTime } = trip.stops[trip.stops.indexOf(stop) - 1]
    t.like(stop, { id: 'break', name: 'Lunch', label: 'Lunch', lat, lon, travelMinutes: 0, stayMinutes: 50 })
    t.true(stop.arrivalTime === departureTime && leaves(stop) >= '12:50' && leaves(stop) <= '14:00:00')
  }
  t.deepEqual(
    trip.notes.filter((note) => note.includes('Lunch')),
    [
      'Day 2 goes without the break "Lunch" between 12:00 and 14:00, because too little of that time lies within it.',
    ],
  )
})

test('a break with a category is at an open place, a new one each day, and is the only lunch', async (t) => {
  for (const count of [30, 600]) {
    const city = await street(count, (index) => index % 3 === 1)
    const query = { start: 's3', end: 's3', budgetMinutes: 420, startTime: '2025-06-17T09:00', days: 3 }
    const trip = await city.recommend({ ...query, breaks: [{ ...LUNCH, category: 'restaurant' }] })
    const meals = trip.stops.filter(({ category }) => category.endsWith('Restaurant'))
    t.deepEqual(
      meals.map(({ day, kind, stayMinutes }) => [day, kind, stayMinutes]),
      [1, 2, 3].map((day) => [day, 'break', 50]),
    )
    t.true(new Set(meals.map(({ id }) => id)).size === 3 && meals.every(({ id }) => id.slice(1) % 3 === 1))
  }
})

test('a restaurant that is required, or booked for then, is the lunch', async (t) => {
  const city = await street(30)
  const query = {
    start: 's3',
    budgetMinutes: 420,
    startTime: '2025-06-17T09:00',
    breaks: [{ ...LUNCH, category: 'restaurant' }],
  }
  const meals = async (more) =>
    (await city.recommend({ ...query, ...more })).stops.flatMap(({ id, kind }) =>
      id[0] === 'r' ? `${id} ${kind}` : [],
    )
  t.deepEqual(await meals({ mustVisit: ['r7'] }), ['r7 break'])
  t.deepEqual(await meals({ bookings: [{ place: 'r7', time: '13:00' }] }), ['r7 booking'])
  t.deepEqual(await meals({ bookings: [{ place: 'r7', time: '11:45' }] }), ['r7 booking'])
  t.deepEqual(await meals({ bookings: [{ place: 'r7', time: '12:30', minutes: 75 }], breaks: [LUNCH] }), [
    'r7 booking',
  ])
  t.deepEqual(await meals({ mustVisit: ['s9', 'r7', 's4'], keepOrder: true }), ['r7 break'])
  const long = await city.recommend({ ...query, mustVisit: ['r7'], stays: { r7: 150 } })
  t.like(ofKind(long, 'break'), [{ id: 'r7', stayMinutes: 150 }])
})

test('in a large city, the place of a break is looked for near the required places too', async (t) => {
  const city = await street(900)
  const breaks = [{ from: '11:30', to: '12:30', minutes: 55, category: 'restaurant' }]
  const query = { start: 's0', budgetMinutes: 290, startTime: '2025-06-17T09:00', transport: 'mixed', breaks }
  const trip = await city.recommend({
    ...query,
    visitEndpoints: false,
    mustVisit: ['s870', 's872'],
    stays: { s870: 25, s872: 40 },
  })
  t.true(ofKind(trip, 'break')[0].id.slice(1) > 270)
})

test('with keepOrder the gaps around a plan are filled', async (t) => {
  const mustVisit = ['colosseum', 'steps', 'forum']
  const ids = innerIds(await rome.recommend({ ...DAY, mustVisit, keepOrder: true }))
  t.deepEqual(
    ids.filter((id) => mustVisit.includes(id)),
    mustVisit,
  )
  t.true(ids.length > 5)
})

test('the query of the whole day gives its rest, from a position and the time now', async (t) => {
  const bookings = [{ place: 'pantheon', time: '09:30', minutes: 30 }, TICKET]
  const query = { ...DAY, bookings, breaks: [LUNCH], mustVisit: ['navona', 'castel'] }
  const visited = ['pantheon', 'navona', 'luigi']
  const now = {
    start: 'navona',
    startTime: '2025-06-17T11:20',
    budgetMinutes: 340,
    visited,
    whyNot: ['luigi'],
  }
  const rest = await rome.recommend({ ...query, ...now })
  t.like(rest, { basis: 'history', leftOut: [{ reason: 'visited' }] })
  t.is(rest.stops[0].stayMinutes, 0)
  t.true(innerIds(rest).includes('castel') && innerIds(rest).every((id) => !visited.includes(id)))
  t.deepEqual(
    rest.stops.flatMap(({ kind }) => kind ?? []),
    ['break', 'booking'],
  )
  const route = ['forum', 'trevi', 'steps']
  t.is(rome.score(route, { visited }), rome.score(route, { history: visited }))
})

test('a returning user can leave out all that they have seen', async (t) => {
  const pois = [...'abcde'].map((id, index) => ({ id, lat: 45, lon: 9 + index / 1000, stay: 10 }))
  const checkins = [
    ['u', 'a'],
    ['u', 'b'],
    ['v', 'a'],
    ['v', 'c'],
  ].map(([user, poi], index) => ({ user, poi, time: 1.7e9 + 600 * index }))
  const model = await train(await createDataset({ pois, checkins }))
  const traveller = { user: 'u', visited: true }
  t.deepEqual(
    model
      .rankPlaces(traveller)
      .map(({ id }) => id)
      .sort(),
    ['c', 'd', 'e'],
  )
  t.deepEqual(
    model
      .rankPlaces({ visited: ['c', 'd'] })
      .map(({ id }) => id)
      .sort(),
    ['a', 'b', 'e'],
  )
  const query = { ...traveller, start: 'e', end: 'e', budgetMinutes: 300 }
  t.deepEqual(innerIds(await model.recommend(query)).sort(), ['c', 'd'])
  t.true(innerIds(await model.recommend({ ...query, mustVisit: ['a'] })).includes('a'))
  t.throws(() => model.rankPlaces({ visited: true }), { code: 'INVALID_INPUT', message: /^user is required/ })
})

test('maxSpend bounds the total, which counts the endpoints that are visited', async (t) => {
  const query = { ...DAY, start: 'colosseum', whyNot: ['vatican'] }
  const [free, frugal] = [await rome.recommend(query), await rome.recommend({ ...query, maxSpend: 25 })]
  const priceOf = ({ id }) => rome.places.find((place) => place.id === id)?.price ?? 0
  for (const trip of [free, frugal])
    t.is(
      trip.totalPrice,
      trip.stops.reduce((sum, stop) => sum + priceOf(stop), 0),
    )
  t.true(free.totalPrice > 25 && frugal.totalPrice <= 25 && frugal.stops.length > 6)
  t.is(frugal.leftOut[0].reason, 'too-dear')
  t.is((await rome.recommend({ ...query, maxSpend: 0, visitEndpoints: false })).totalPrice, 0)
  const unpriced = await (await street(6)).recommend({ start: 's0', budgetMinutes: 100, maxSpend: 5 })
  t.true(unpriced.totalPrice === undefined && unpriced.notes.some((note) => note.includes('no prices')))
})

test('prices are read as people write them, and saved with the model', async (t) => {
  const cells = [
    [12.5, 12.5],
    ['€12,50', 12.5],
    ['12.50 EUR', 12.5],
    ['$1,200.50', 1200.5],
    ['¥1,500', 1500],
    ['1 500 円', 1500],
    ['CHF 25.-', 25],
    ['Free', 0],
    ['no', 0],
    [0, 0],
    ['yes'],
    [''],
    ['$$'],
    ['10-15'],
    [-3],
  ]
  const pois = cells.map(([price], id) => ({ id: id + 10, lat: 45, lon: 9, price }))
  const dataset = await createDataset({ pois })
  t.like(
    dataset.warnings.find(({ code }) => code === 'UNUSABLE_PRICE'),
    { count: 3 },
  )
  const path = temporary()
  await (await train(dataset)).save(path)
  t.deepEqual(
    (await loadModel(path)).places.map(({ price }) => price),
    cells.map((cell) => cell[1]),
  )
})

test('a flexible start leaves later, and ends no later', async (t) => {
  const query = { ...DAY, startTime: '2025-06-17T07:00', mustVisit: ['barberini'], stopCount: 1 }
  const [early, late] = [await rome.recommend(query), await rome.recommend({ ...query, flexibleStart: true })]
  const { waitMinutes } = early.stops[1]
  t.true(waitMinutes > 150 && late.stops[1].waitMinutes < 1e-6)
  t.is(late.stops[1].arrivalTime, '2025-06-17T10:00:00+02:00')
  t.is(late.stops[2].arrivalTime, early.stops[2].arrivalTime)
  t.true(
    Math.abs(late.stops[0].arrivalMinutes - waitMinutes) +
      Math.abs(early.totalMinutes - late.totalMinutes - waitMinutes) <
      1e-6,
  )
  t.regex(late.notes[0], /^The trip starts 2 h 42 min later/)
})

test("a day's own places to visit and to avoid hold on that day alone, even without a clock", async (t) => {
  const days = [{ avoid: ['Ancient', 'trevi'] }, { mustVisit: ['navona'] }]
  const { stops } = await rome.recommend({ ...DAY, startTime: undefined, days })
  t.is(stops.find(({ id }) => id === 'navona').day, 2)
  t.deepEqual(
    [
      ...new Set(
        stops.filter(({ id, category }) => category === 'Ancient' || id === 'trevi').map(({ day }) => day),
      ),
    ],
    [2],
  )
})

const IMPOSSIBLE = [
  [
    { breaks: [LUNCH, { ...LUNCH, name: 'Nap', minutes: 80 }] },
    'CONSTRAINT_CONFLICT',
    /^No trip can.*"Lunch".*"Nap"/,
  ],
  [{ end: 'pantheon', budgetMinutes: 720, bookings: [at('trevi', '19:00', 30)] }, 'CLOSED', /"Pantheon"/],
  [{ start: 'colosseum', maxSpend: 10 }, 'CONSTRAINT_CONFLICT', /"Colosseum".*visitEndpoints/],
  [
    {
      days: 4,
      bookings: [
        TICKET,
        at('trevi', '2025-06-19T10:00', 60),
        at('peter', '2025-06-19T11:05'),
        at('steps', '2025-06-20T10:00'),
      ],
    },
    'CONSTRAINT_CONFLICT',
    /^Day 3: /,
    [1, 2],
  ],
  [
    { bookings: [TICKET, at('trevi', '15:00')] },
    'CONSTRAINT_CONFLICT',
    /"Vatican Museums".*14:30.*"Trevi Fountain".*15:00/,
    [0, 1],
  ],
  [
    { bookings: [at('trevi', '10:00'), TICKET, at('colosseum', '16:00', 5)], mustVisit: ['navona'] },
    'CONSTRAINT_CONFLICT',
    /^No trip can meet these demands together: the booking at "Vatican[^"]*"[^"]*"Colosseum"[^"]*$/,
    [1, 2],
  ],
  [
    { bookings: [at('vatican', '09:05')] },
    'CONSTRAINT_CONFLICT',
    /"Vatican Museums".*cannot be reached in time/,
    [0],
  ],
  [
    { bookings: [at('vatican', '08:00')] },
    'CONSTRAINT_CONFLICT',
    /day starts after the booking at "Vatican/,
    [0],
  ],
  [{ bookings: [at('vatican', '17:00', 60)] }, 'BUDGET_TOO_SMALL', /"Vatican Museums".*572 minutes/, [0]],
  [
    { days: 2, bookings: [at('trevi', '2025-06-25T12:00')] },
    'CONSTRAINT_CONFLICT',
    /No day of the trip has .*2025-06-25/,
    [0],
  ],
  [
    { bookings: [TICKET], avoid: ['Museum'] },
    'CONSTRAINT_CONFLICT',
    /"Vatican Museums".* and the avoid list/,
    [0],
  ],
  [
    { bookings: [at('trevi', '12:30', 60)], breaks: [LUNCH] },
    'CONSTRAINT_CONFLICT',
    /"Lunch".*"Trevi Fountain"/,
    [0],
  ],
  [
    {
      startTime: '2025-06-17T19:00',
      breaks: [{ from: '20:00', to: '22:00', minutes: 40, category: 'Museum' }],
    },
    'CONSTRAINT_CONFLICT',
    /break between 20:00 and 22:00.*too few places/,
  ],
  [
    { mustVisit: ['colosseum', 'vatican'], maxSpend: 30 },
    'CONSTRAINT_CONFLICT',
    /come to 38, but maxSpend allows only 30/,
  ],
  [
    { breaks: [{ ...LUNCH, category: 'Museum' }], maxSpend: 10 },
    'CONSTRAINT_CONFLICT',
    /maxSpend and the break "Lunch"/,
  ],
  [
    { days: [{ mustVisit: ['trevi'] }, { mustVisit: ['trevi'] }] },
    'CONSTRAINT_CONFLICT',
    /day 1's mustVisit and .*day 2's mustVisit/,
  ],
  [
    { days: [{ mustVisit: ['trevi'], avoid: ['Square'] }] },
    'CONSTRAINT_CONFLICT',
    /day 1's avoid list and "Trevi/,
  ],
  [
    { startTime: '2025-06-15T09:00', days: [{}, { mustVisit: ['galleria'] }] },
    'CLOSED',
    /^Day 2: .*"Borghese Gallery"/,
  ],
  [
    {
      bookings: [TICKET],
      budgetMinutes: 480,
      mustVisit: ['galleria'],
      startTime: '2025-06-16T09:00',
      days: [{}, { startTime: '2025-06-17T13:45', budgetMinutes: 160 }],
    },
    'CONSTRAINT_CONFLICT',
    /"Vatican Museums".*"Borghese Gallery".* in mustVisit/,
    [0],
  ],
  [
    { mustVisit: ['vatican', 'colosseum', 'peter'], keepOrder: true, budgetMinutes: 170 },
    'BUDGET_TOO_SMALL',
    /keepOrder/,
  ],
  [{ startTime: undefined, bookings: [TICKET] }, 'INVALID_INPUT', /^startTime is required: bookings/],
  [{ startTime: undefined, breaks: [LUNCH] }, 'INVALID_INPUT', /^startTime is required: breaks/],
  [{ breaks: [{ ...LUNCH, minutes: 130 }] }, 'INVALID_INPUT', /^breaks\[0\]\.minutes must be .* to 120/],
  [{ breaks: [{ ...LUNCH, category: 'Parks' }] }, 'UNKNOWN_CATEGORY', /^breaks\[0\]\.category.*"Park"/],
]

for (const [changes, code, message, bookings] of IMPOSSIBLE) {
  test(`${JSON.stringify(changes)} is refused by name`, async (t) => {
    const query = { ...DAY, ...changes }
    t.deepEqual((await t.throwsAsync(rome.recommend(query), { code, message })).details.bookings, bookings)
    t.regex((await rome.recommendMany([query]))[0].message, message)
  })
}

test('alternatives keep the booking and the break', async (t) => {
  const trip = await rome.recommend({
    ...DAY,
    bookings: [TICKET],
    breaks: [{ ...LUNCH, category: 'Square' }],
    alternatives: 2,
  })
  t.deepEqual(
    trip.alternatives.map(({ stops }) => stops.flatMap(({ kind }) => kind ?? []).join()),
    ['break,booking', 'break,booking'],
  )
})

test("a key of the caller's own that is near a later field gets a warning, and no refusal", async (t) => {
  const { code, stderr } = await script(`
    import { createDataset, train } from 'triprec'
    const model = await train(await createDataset({ pois: [{ id: 'a', lat: 45, lon: 9 }] }))
    for (const bookingId of [1, 2]) await model.recommend({ start: 'a', budgetMinutes: 60, bookingId, transportId: 3 })`)
  t.is(code, 0)
  t.is(stderr.match(/no "bookingId". Did you mean "bookings"/g).length, 1)
})

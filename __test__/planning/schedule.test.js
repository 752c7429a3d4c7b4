import test from 'ava'
import { createDataset, train } from 'triprec'
import { innerIds, trainRome } from '../helpers/cities.js'
import { cli, temporary } from '../helpers/files.js'

// Ten minutes between any two, but no way to the island.
const pois = [
  { id: 'home', stay: 1 },
  { id: 'a', stay: 30, price: 10, category: 'Museum', hours: '10:00-12:00' },
  { id: 'b', stay: 20, price: 5, category: 'Museum' },
  { id: 'c', stay: 40, category: 'Park' },
  { id: 'inn', stay: 60, category: 'Restaurant', hours: '12:00-15:00' },
  { id: 'island', stay: 10 },
].map((poi, index) => ({ ...poi, lat: 45, lon: 9 + index / 1000 }))
const durations = pois.flatMap(({ id: from }) =>
  pois.map(({ id: to }) => ({ from, to, minutes: to === 'island' ? 'inf' : 10 })),
)
const town = await train(await createDataset({ pois, durations }))
const rome = await trainRome()
const DAY = {
  start: 'home',
  end: 'home',
  visitEndpoints: false,
  budgetMinutes: 300,
  startTime: '2025-06-17T09:00',
}
const LUNCH = { from: '12:00', to: '13:00', minutes: 45 }

const times = ({ stops }) =>
  stops.map(({ id, arrivalMinutes, waitMinutes, stayMinutes }) =>
    [id, arrivalMinutes, waitMinutes, stayMinutes].join(' '),
  )

test('the stops are timed in their order, with waits, a break and the total', async (t) => {
  const trip = await town.schedule({ ...DAY, stops: ['b', 'a', 'c'], breaks: [LUNCH] })
  t.deepEqual(times(trip), [
    'home 0 0 0',
    'b 10 0 20',
    'a 40 20 30',
    'c 100 0 40',
    'break 140 40 45',
    'home 235 0 0',
  ])
  t.like(trip, { problems: [], totalMinutes: 235, totalPrice: 15, optimal: false })
})

test('a break stays where the list has it, unless that means a long wait or a problem', async (t) => {
  const pause = { id: 'break', kind: 'break' }
  const order = async (stops, time, more) => {
    const breaks = [{ from: '12:00', to: '14:00', minutes: 45 }]
    const trip = await town.schedule({ ...DAY, startTime: `2025-06-17T${time}`, stops, breaks, ...more })
    t.deepEqual(trip.problems, [])
    return trip.stops.slice(1, -1).map(({ id, waitMinutes }) => (waitMinutes ? `${id}+${waitMinutes}` : id))
  }
  for (const stops of [
    [pause, 'b', 'c'],
    ['b', pause, 'c'],
    ['b', 'c', pause],
  ]) {
    const ids = stops.map((stop) => stop.id ?? stop)
    for (const given of [stops, [stops]])
      t.deepEqual(await order(given, '12:00', { breaks: [{ from: '12:00', to: '15:00', minutes: 45 }] }), ids)
  }
  t.deepEqual(await order(['b', 'c'], '11:10'), ['b', 'c', 'break'])
  t.deepEqual(await order(['b', pause, 'c'], '11:10'), ['b', 'break+20', 'c'])
  t.deepEqual(await order(['b', pause, 'c'], '10:50'), ['b', 'c', 'break'])
  t.deepEqual(await order(['b', pause, 'c'], '11:10', { budgetMinutes: 140 }), ['b', 'c', 'break'])
  t.is((await order(['b', 'c', pause], '12:20')).at(-1), 'c')
})

test('a break with a category is at a stop of that category, or else at a place that is added', async (t) => {
  const query = { ...DAY, breaks: [{ ...LUNCH, category: 'Restaurant' }] }
  for (const stops of [['c', 'inn'], ['c']])
    t.deepEqual(times(await town.schedule({ ...query, stops })), [
      'home 0 0 0',
      'c 10 0 40',
      'inn 60 120 45',
      'home 235 0 0',
    ])
})

const booking = { place: 'b', time: '09:45' }
const PROBLEMS = [
  [{ startTime: '2025-06-17T11:30', stops: ['a'] }, 'closed', 'a', /^a is closed/],
  [{ budgetMinutes: 80, stops: ['b', 'c'] }, 'over-budget', undefined, /runs 10 min over/],
  [
    { bookings: [booking], stops: ['c', 'b'] },
    'missed-booking',
    'b',
    /reach b 15 min too late for the booking at 09:45/,
  ],
  [{ bookings: [booking], stops: ['c'] }, 'missed-booking', 'b', /does not stop at b, which is booked/],
  [
    {
      stays: { c: 280 },
      breaks: [{ ...LUNCH, from: '10:00', to: '11:00', category: 'Restaurant' }],
      stops: ['c'],
    },
    'missed-break',
    undefined,
    /between 10:00 and 11:00/,
  ],
  [{ stops: ['island'] }, 'no-way', 'island', /no known way/],
  [{ mustVisit: ['c'], stops: ['b'] }, 'missing', 'c', /mustVisit/],
  [{ avoid: ['Park'], stops: ['c'] }, 'avoided', 'c', /avoid c/],
  [{ days: [{ avoid: ['c'] }], stops: ['c'] }, 'avoided', 'c', /avoid c/],
  [{ visited: ['c'], stops: ['c'] }, 'visited', 'c', /already/],
  [{ stops: ['c', 'b', 'c'] }, 'repeated', 'c', /twice/],
  [{ mustVisit: ['b', 'c'], keepOrder: true, stops: ['c', 'b'] }, 'out-of-order', 'b', /later/],
  [{ maxPerCategory: 1, stops: ['b', 'a'] }, 'category-cap', 'a', /cap of 1 on Museum/],
  [{ maxSpend: 12.5, stops: ['b', 'a'] }, 'over-spend', undefined, /2.50 more/],
  [{ stopCount: 2, stops: ['b'] }, 'stop-count', undefined, /has 1 stop, .* asks for 2/],
]

for (const [changes, code, place, text] of PROBLEMS) {
  test(`${code} is listed for ${JSON.stringify(changes)}`, async (t) => {
    const trip = await town.schedule({ ...DAY, ...changes })
    t.deepEqual(innerIds(trip), changes.stops)
    t.deepEqual(
      trip.problems.map((problem) => [problem.code, problem.place]),
      [[code, place]],
    )
    t.regex(trip.problems[0].text, text)
  })
}

test('one list fills the days in turn, a booking ties its stop to a day, and each day may have a list', async (t) => {
  const query = { ...DAY, days: 2, budgetMinutes: 100, startTime: '2025-06-17T10:00' }
  const days = async (more) =>
    (await town.schedule({ ...query, ...more })).stops.flatMap(({ id, day }) => (id === 'home' ? [] : day))
  t.deepEqual(await days({ stops: ['a', 'b', 'c'] }), [1, 1, 2])
  t.deepEqual(
    await days({ stops: ['a', 'b', 'c'], bookings: [{ place: 'b', time: '2025-06-18T10:10' }] }),
    [1, 2, 2],
  )
  t.deepEqual(await days({ stops: [[], ['a', 'b', 'c']] }), [2, 2, 2])
  await t.throwsAsync(days({ stops: [[], [], ['a']] }), { code: 'INVALID_INPUT', message: /at most 2/ })
  await t.throwsAsync(days({}), { code: 'INVALID_INPUT', message: /^stops is required/ })
})

test('a booked stop may be an endpoint too', async (t) => {
  for (const [ends, stops] of [
    [{ end: 'b' }, ['c', 'b']],
    [{ start: 'b' }, ['b', 'c']],
  ]) {
    const trip = await town.schedule({ ...DAY, ...ends, stops, bookings: [{ place: 'b', time: '10:30' }] })
    t.deepEqual([innerIds(trip), trip.problems], [stops, []])
  }
})

test("a trip's stop may be moved to another day, and one day may be handed back alone", async (t) => {
  const query = { ...DAY, days: 2 }
  const { stops } = await town.schedule({ ...query, stops: [['b'], ['a', 'c']] })
  const moved = await town.schedule({
    ...query,
    stops: [stops[0], stops[4], stops[5], ...stops.slice(1, 4), stops[6]],
  })
  t.deepEqual(
    moved.stops.map(({ id, day }) => id + day),
    ['home1', 'a1', 'c1', 'b1', 'home1', 'home2', 'home2'],
  )
  t.deepEqual(innerIds(await town.schedule({ ...DAY, stops: stops.slice(3) })), ['a', 'c'])
})

test('the places that are added for breaks keep to maxSpend together', async (t) => {
  const inns = [20, 20, 20, 20, 5].map((price, id) => ({
    id: `inn${id}`,
    price,
    category: 'Restaurant',
    lat: 45,
    lon: 9 + id / 500,
  }))
  const model = await train(await createDataset({ pois: inns }))
  const breaks = [LUNCH, { from: '18:00', to: '19:00', minutes: 45 }].map((own) => ({
    ...own,
    category: 'Restaurant',
  }))
  const trip = await model.schedule({
    start: { lat: 45, lon: 9 },
    budgetMinutes: 700,
    startTime: DAY.startTime,
    stops: [],
    breaks,
    maxSpend: 30,
  })
  t.like(trip, { problems: [], totalPrice: 25 })
})

test('a position may be a stop, or a booking', async (t) => {
  const [ada, bo] = [
    { lat: 45, lon: 9.01, name: 'Ada' },
    { lat: 45, lon: 9.02 },
  ]
  const trip = await town.schedule({
    ...DAY,
    end: undefined,
    stops: [ada, 'c', bo],
    bookings: [{ place: ada, time: '11:00' }],
  })
  t.deepEqual(
    trip.stops.map(({ name, stayMinutes }) => `${name} ${stayMinutes}`),
    ['home 0', 'Ada 60', 'c 40', 'Stop 0'],
  )
})

test('learned stays are the usual ones, and shrink only where that mends something', async (t) => {
  const stops = ['colosseum', 'forum', 'pantheon']
  const usual = stops.map((id) => rome.places.find((place) => place.id === id).stayMinutes)
  const within = (budgetMinutes) => rome.schedule({ start: { lat: 41.89, lon: 12.49 }, budgetMinutes, stops })
  const stays = (trip) => trip.stops.slice(1).map(({ stayMinutes }) => stayMinutes)
  const [ample, tight, hopeless] = await Promise.all([600, 120, 40].map(within))
  t.deepEqual([stays(ample), stays(hopeless)], [usual, usual])
  t.true(
    tight.problems.length === 0 &&
      tight.totalMinutes > 115 &&
      stays(tight).every((stay, at) => stay < usual[at]),
  )
  t.regex(tight.notes.join(), /shorter than usual/)
})

test("a recommended trip's own stops have no problems, and keep their CTQ", async (t) => {
  const hotel = { lat: 41.8992, lon: 12.4768 }
  for (const [seed, start] of rome.places.slice(0, 12).entries()) {
    const query = {
      start: seed % 2 ? hotel : start.id,
      end: hotel,
      visitEndpoints: false,
      days: 1 + (seed % 3),
      budgetMinutes: 420,
      startTime: '2025-06-14T09:30',
      bookings: [{ place: 'steps', time: '15:00', minutes: 20 }],
      breaks: [{ ...LUNCH, to: '14:00', category: seed % 4 ? undefined : 'Square' }],
    }
    for (const scorer of ['ranker', 'ctq']) {
      const trip = await rome.recommend(query, { scorer })
      const again = await rome.schedule({ ...query, stops: trip.stops }, { scorer })
      t.deepEqual(again.problems, [], `${start.id} ${scorer}`)
      const ids = ({ stops }) => stops.flatMap(({ id }) => (id === 'break' ? [] : id))
      t.deepEqual(ids(again), ids(trip))
      if (scorer === 'ctq') t.true(Math.abs(again.score - trip.score) < 1e-9)
    }
  }
})

test('the command prints the problems, and succeeds', async (t) => {
  const path = temporary()
  await town.save(path)
  const flags = `schedule --model ${path} --start home --budget 1h,5h --start-time 2025-06-17T09:00 --day-stop 1=c --day-stop 1=b --day-stop 2=a`
  const { code, stdout } = await cli(flags.split(' '))
  t.is(code, 0)
  t.regex(stdout, /Problem: Day 1 runs 21 min over its budget\.[^]*Day 2[^]* a +wait 50 min/)
})

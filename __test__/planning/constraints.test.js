import test from 'ava'
import { createDataset, train } from 'triprec'
import { checkinsOf, innerIds, seededRandom, trainRome } from '../helpers/cities.js'
import { selections } from '../helpers/routes.js'

const rome = await trainRome({ stays: 'mean' })
const QUERY = { start: 'colosseum', end: 'pantheon', budgetMinutes: 360 }
const MONDAY = '2025-06-16T09:00'
const SOLVERS = ['auto', 'exact', 'ilp', 'alns']

/** Each form with its windows on Monday and on Tuesday, in minutes from 09:00. */
const HOURS = [
  ['', [[0, 999]], [[0, 999]]],
  ['', [[0, 999]], [[0, 999]]],
  ['10:00-11:00', [[60, 120]], [[60, 120]]],
  [
    'Mo-Fr 09:00-09:45,10:30-13:00',
    [
      [0, 45],
      [90, 240],
    ],
    [
      [0, 45],
      [90, 240],
    ],
  ],
  ['08:00-18:00; Mo off', [], [[0, 540]]],
  ['Su 22:00-10:00', [[0, 60]], []],
]

async function randomCase(seed) {
  const random = seededRandom(seed)
  const below = (count) => Math.floor(random() * count)
  const ids = ['s', 'e', 'a', 'b', 'c', 'd', 'f']
  const hours = Object.fromEntries(
    ids.map((id, index) => [id, HOURS[index < 2 && random() < 0.8 ? 0 : below(HOURS.length)]]),
  )
  const pois = ids.map((id, index) => ({
    id,
    lat: 45,
    lon: 9 + index / 1000,
    category: `k${index % 2}`,
    stay: 5 + below(25),
    hours: hours[id][0],
  }))
  const durations = ids.flatMap((from) =>
    ids.map((to) => ({ from, to, minutes: random() < 0.05 ? 'inf' : 1 + below(30) })),
  )
  const checkins = checkinsOf(
    Array.from({ length: 12 }, () => ['u', [ids[below(7)], ids[below(7)], ids[below(7)]]]),
  )
  const model = await train(await createDataset({ pois, durations, checkins }))
  const maybe = (value) => (random() < 0.35 ? value : undefined)
  const budgets = Array.from({ length: 1 + below(2) }, () => 50 + below(130))
  const query = {
    start: 's',
    end: maybe('s') ?? 'e',
    days: budgets.map((budgetMinutes) => ({ budgetMinutes })),
    visitEndpoints: maybe(false),
    startTime: random() < 0.7 ? MONDAY : undefined,
    mustVisit: maybe([ids[2 + below(5)], ids[2 + below(5)]]),
    avoid: maybe([maybe('k0') ?? ids[2 + below(5)]]),
    maxPerCategory: maybe(maybe({ k1: below(2) }) ?? 1 + below(2)),
    stays: maybe({ a: below(40) }),
    speedKmh: maybe(6),
    stopCount: maybe(maybe(below(4))),
  }
  return { model, query, hours }
}

/** Whether these days' stops keep every constraint: written from the docs, and sharing nothing with the product. */
function isFeasible({ model, query, hours }, days) {
  const place = (id) => model.places.find((known) => known.id === id)
  const stops = days.flat()
  const cap = (category) =>
    typeof query.maxPerCategory === 'number' ? query.maxPerCategory : (query.maxPerCategory?.[category] ?? 99)
  const keepsCounts =
    (query.mustVisit ?? []).every((id) => stops.includes(id)) &&
    stops.every((id) => !query.avoid?.includes(id) && !query.avoid?.includes(place(id).category)) &&
    ['k0', 'k1'].every(
      (category) => stops.filter((id) => place(id).category === category).length <= cap(category),
    ) &&
    stops.length === (query.stopCount ?? stops.length)
  const seen = new Set(query.visitEndpoints === false ? [query.start, query.end] : [])
  const fits = (inner, day) => {
    let [clock, here] = [0, query.start]
    for (const id of [query.start, ...inner, query.end]) {
      clock += (model.travelMinutes(here, id) * 4) / (query.speedKmh ?? 4)
      here = id
      if (seen.has(id)) continue
      seen.add(id)
      const stay = query.stays?.[id] ?? place(id).stayMinutes
      const ends = (query.startTime ? hours[id][1 + day] : [[0, 999]]).map(([open, close]) => [
        Math.max(clock, open) + stay,
        close,
      ])
      clock = ends.find(([end, close]) => end <= close + 1e-9)?.[0] ?? Infinity
    }
    return clock <= query.days[day].budgetMinutes + 1e-9
  }
  return keepsCounts && days.every(fits)
}

test.serial(
  'under random mixes of constraints the exact solvers equal brute force, and ALNS is feasible',
  async (t) => {
    let solvable = 0
    for (let seed = 0; seed < 150; seed++) {
      const setting = await randomCase(seed)
      const { model, query } = setting
      const orders = [
        ...selections(
          model.places.map(({ id }) => id).filter((id) => id !== query.start && id !== query.end),
        ),
      ]
      const splits = (order) =>
        query.days.length === 1
          ? [[order]]
          : Array.from({ length: order.length + 1 }, (_, cut) => [order.slice(0, cut), order.slice(cut)])
      const feasible = orders.filter((order) => splits(order).some((days) => isFeasible(setting, days)))
      const best = Math.max(...feasible.map((order) => model.score([query.start, ...order, query.end])))
      solvable += Number(feasible.length > 0)
      for (const solver of SOLVERS) {
        const trip = await model.recommend(query, { solver, scorer: 'ctq' }).catch((error) => error)
        if (feasible.length === 0) {
          t.true(
            ['BUDGET_TOO_SMALL', 'CLOSED', 'UNREACHABLE', 'CONSTRAINT_CONFLICT'].includes(trip.code),
            `${solver}, seed ${seed}: ${trip.stack}`,
          )
          continue
        }
        const days = query.days.map((_, index) =>
          innerIds({ stops: trip.stops.filter(({ day }) => day === index + 1) }),
        )
        t.true(
          isFeasible(setting, days) && new Set(days.flat()).size === days.flat().length,
          `${solver}, seed ${seed}`,
        )
        if (solver !== 'alns')
          t.true(trip.optimal && Math.abs(trip.score - best) < 1e-9, `${solver}, seed ${seed}`)
      }
    }
    t.true(solvable > 70 && solvable < 150)
  },
)

test('a trip may end anywhere, and start or end at a position', async (t) => {
  const hotel = { lat: 41.9, lon: 12.48, name: 'Hotel' }
  const open = await Promise.all(
    SOLVERS.map((solver) => rome.recommend({ start: hotel, budgetMinutes: 120 }, { solver })),
  )
  t.true(open.every(({ score }) => Math.abs(score - open[0].score) < 1e-9))
  const { stops, totalMinutes } = open[0]
  t.like(stops[0], { id: '41.9,12.48', name: 'Hotel', stayMinutes: 0 })
  t.is(totalMinutes, stops.at(-1).arrivalMinutes + stops.at(-1).stayMinutes)
  // 0.009° of latitude is 1,001 m, which takes 15 minutes.
  const home = await rome.recommend({ start: 'trevi', end: { lat: 41.9099, lon: 12.4833 }, stopCount: 0 })
  t.deepEqual([home.stops[1].name, Math.round(home.stops[1].travelMinutes)], ['End', 15])
})

test('waiting for a place to open counts against the budget', async (t) => {
  const query = {
    start: 'colosseum',
    end: 'colosseum',
    visitEndpoints: false,
    mustVisit: ['vincoli'],
    stopCount: 1,
    stays: { vincoli: 30 },
    startTime: '2025-06-16T12:20',
  }
  const { stops } = await rome.recommend({ ...query, budgetMinutes: 200 })
  t.is(stops[1].departureTime, '2025-06-16T15:30:00+02:00')
  t.true(Math.abs(stops[1].arrivalMinutes + stops[1].waitMinutes - 160) < 1e-6)
  await t.throwsAsync(rome.recommend({ ...query, budgetMinutes: 120 }), {
    code: 'CLOSED',
    message: /opening hours of "San Pietro in Vincoli".*197 minutes/,
  })
})

test('opening hours and clock times follow a change of daylight saving', async (t) => {
  const pois = [{ id: 'bar', lat: 41.9, lon: 12.5, stay: 60, hours: '04:00-05:00' }]
  const model = await train(await createDataset({ pois }))
  const night = (startTime) =>
    model.recommend({ start: { lat: 41.9, lon: 12.5 }, budgetMinutes: 400, startTime, mustVisit: ['bar'] })
  t.like((await night('2025-03-30T01:00')).stops[1], {
    waitMinutes: 120,
    arrivalTime: '2025-03-30T01:00:00+01:00',
    departureTime: '2025-03-30T05:00:00+02:00',
  })
  t.like((await night('2025-10-26T01:00')).stops[1], {
    waitMinutes: 240,
    arrivalTime: '2025-10-26T01:00:00+02:00',
    departureTime: '2025-10-26T05:00:00+01:00',
  })
  t.like((await night(new Date('2025-10-25T23:00Z'))).stops[1], { waitMinutes: 240 })
  const days = await rome.recommend({ ...QUERY, days: 2, startTime: '2025-03-29T10:00' })
  t.is(days.stops.find(({ day }) => day === 2).arrivalTime, '2025-03-30T10:00:00+02:00')
})

test('several days keep their own budgets and endpoints, and visit no place twice', async (t) => {
  const days = [{ budgetMinutes: 200 }, { budgetMinutes: 400, start: 'peter', end: 'steps' }, {}]
  const trip = await rome.recommend({ ...QUERY, days, startTime: MONDAY, mustVisit: ['galleria'] })
  t.true(
    trip.days.every((day, index) => day.totalMinutes <= [200, 400, 360][index] && day.totalMinutes > 150),
  )
  const visited = trip.stops.filter(({ stayMinutes }) => stayMinutes > 0).map(({ id }) => id)
  t.is(new Set(visited).size, visited.length)
  t.not(trip.stops.find(({ id }) => id === 'galleria').day, 1)
})

test('alternatives share at most half of their stops, and run out', async (t) => {
  for (const solver of ['auto', 'ilp']) {
    const trip = await rome.recommend({ ...QUERY, budgetMinutes: 260, alternatives: 3 }, { solver })
    const all = [trip, ...trip.alternatives].map(innerIds)
    t.is(all.length, 4)
    for (const [index, stops] of all.entries()) {
      for (const earlier of all.slice(0, index))
        t.true(stops.filter((id) => earlier.includes(id)).length <= earlier.length / 2)
    }
  }
  t.deepEqual((await rome.recommend({ ...QUERY, budgetMinutes: 115, alternatives: 3 })).alternatives, [])
})

test('a place that is left out is accounted for', async (t) => {
  const whyNot = ['trevi', 'vatican', 'barberini', 'clemente', 'popolo', 'forum']
  const trip = await rome.recommend({
    ...QUERY,
    budgetMinutes: 230,
    startTime: MONDAY,
    avoid: ['trevi'],
    maxPerCategory: { Church: 0 },
    whyNot,
  })
  t.deepEqual(
    trip.leftOut.map(({ reason }) => reason),
    ['avoided', 'too-far', 'closed', 'category-cap', 'outscored'],
  )
})

const IMPOSSIBLE = [
  [
    { mustVisit: ['trevi'], avoid: ['Square'] },
    'CONSTRAINT_CONFLICT',
    /mustVisit has "Trevi Fountain".*avoid/,
  ],
  [{ mustVisit: ['trevi', 'navona'], maxPerCategory: 1 }, 'CONSTRAINT_CONFLICT', /maxPerCategory/],
  [{ mustVisit: ['vatican', 'galleria', 'caracalla'] }, 'BUDGET_TOO_SMALL', /mustVisit/],
  [{ mustVisit: ['galleria'], startTime: MONDAY }, 'CLOSED', /"Borghese Gallery"/],
  [{ start: 'galleria', startTime: MONDAY }, 'CLOSED', /"Borghese Gallery".*visitEndpoints/],
  [{ stopCount: 9, budgetMinutes: 150 }, 'BUDGET_TOO_SMALL', /stopCount/],
  [{ stopCount: 40 }, 'CONSTRAINT_CONFLICT', /stopCount/],
  [
    { days: 2, budgetMinutes: 130, mustVisit: ['vatican'] },
    'BUDGET_TOO_SMALL',
    /"Vatican Museums".*no day's budget/,
  ],
  [{ days: 2, budgetMinutes: 120, stopCount: 12 }, 'BUDGET_TOO_SMALL', /days' budgets.*stopCount/],
  [{ days: [{}, { budgetMinutes: 5 }] }, 'BUDGET_TOO_SMALL', /^Day 2: /],
]

for (const [changes, code, message] of IMPOSSIBLE) {
  test(`${JSON.stringify(changes)} is refused by name`, (t) =>
    t.throwsAsync(rome.recommend({ ...QUERY, ...changes }), { code, message }))
}

test("a long trip's own stops are feasible as mustVisit", async (t) => {
  const hotel = { lat: 41.8992, lon: 12.4768 }
  const query = { start: hotel, end: hotel, days: 2, budgetMinutes: 470 }
  const stopsOf = ({ stops }) => stops.flatMap(({ id, probability }) => (probability ? id : [])).sort()
  const mustVisit = stopsOf(await rome.recommend(query))
  t.true(mustVisit.length > 15)
  const again = stopsOf(await rome.recommend({ ...query, budgetMinutes: 480, mustVisit }))
  t.true(mustVisit.every((id) => again.includes(id)))
})

test('in a large city, a capped category does not crowd out the others', async (t) => {
  const pois = Array.from({ length: 600 }, (_, id) => ({
    id: `p${id}`,
    lat: 45 + id / 50_000,
    lon: 9,
    stay: 20,
    category: id < 500 ? 'Museum' : `Other ${id % 4}`,
  }))
  const model = await train(await createDataset({ pois }))
  const query = { start: 'p0', end: 'p0', budgetMinutes: 480 }
  t.true(innerIds(await model.recommend({ ...query, maxPerCategory: { Museum: 0 } })).length > 10)
  t.is(innerIds(await model.recommend({ ...query, maxPerCategory: 1, stopCount: 5 })).length, 5)
})

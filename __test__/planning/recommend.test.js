import test from 'ava'
import { TriprecError, createDataset, train } from 'triprec'
import { innerIds, seededRandom, trainRome } from '../helpers/cities.js'

const model = await trainRome()
const QUERY = { start: 'colosseum', end: 'pantheon', budgetMinutes: 300 }

for (const scorer of ['ranker', 'ctq']) {
  test(`${scorer}: every solver gives a timetable that adds up, and the same score`, async (t) => {
    const trips = await Promise.all(
      ['auto', 'exact', 'ilp', 'alns'].map((solver) =>
        model.recommend({ ...QUERY, user: 'u5' }, { solver, scorer }),
      ),
    )
    for (const { stops, totalMinutes, score } of trips) {
      t.deepEqual([stops[0].name, stops.at(-1).name], ['Colosseum', 'Pantheon'])
      let clock = 0
      for (const [index, stop] of stops.entries()) {
        t.is(stop.travelMinutes, index === 0 ? 0 : model.travelMinutes(stops[index - 1].id, stop.id))
        t.true(Math.abs(stop.arrivalMinutes - (clock += stop.travelMinutes)) < 1e-9)
        clock += stop.stayMinutes
      }
      t.true(
        Math.abs(totalMinutes - clock) < 1e-9 &&
          totalMinutes <= 300 &&
          Math.abs(score - trips[0].score) < 1e-9,
      )
    }
    t.deepEqual(
      trips.map(({ optimal, solver }) => [solver, optimal]),
      [
        ['auto', true],
        ['exact', true],
        ['ilp', true],
        ['alns', false],
      ],
    )
  })
}

test("a ctq trip's score is the CTQ of its route", async (t) => {
  const trip = await model.recommend({ ...QUERY, user: 'u5' }, { scorer: 'ctq' })
  t.true(
    Math.abs(
      model.score(
        trip.stops.map(({ id }) => id),
        { user: 'u5' },
      ) - trip.score,
    ) < 1e-12,
  )
  t.throws(() => model.score(['forum', 'trevi', 'trevi', 'steps']), {
    code: 'INVALID_INPUT',
    message: /"Trevi Fountain".* twice/,
  })
})

test("a round trip's stay counts once, and endpoints need not be visited", async (t) => {
  const { stops } = await model.recommend({ ...QUERY, end: 'colosseum' })
  t.deepEqual([stops[0].stayMinutes > 0, stops.at(-1).id, stops.at(-1).stayMinutes], [true, 'colosseum', 0])
  const passing = await model.recommend({ ...QUERY, visitEndpoints: false })
  t.deepEqual([passing.stops[0].stayMinutes, passing.stops.at(-1).stayMinutes], [0, 0])
})

test('an unknown or absent user gets the same trip, and is told', async (t) => {
  const [known, unknown, absent] = await Promise.all(
    ['u5', 'nobody', undefined].map((user) => model.recommend({ ...QUERY, user })),
  )
  t.like(known, { personalised: true, basis: 'user', notes: [] })
  t.like(absent, { personalised: false, basis: 'crowd', stops: unknown.stops })
  t.regex(unknown.notes[0], /not personalised/)
})

test('places are found by name, and an unknown one suggests near names', async (t) => {
  t.is((await model.recommend({ ...QUERY, start: 'castel sant angelo' })).stops[0].id, 'castel')
  t.is((await model.recommend({ ...QUERY, start: model.places[0] })).stops[0].id, model.places[0].id)
  const error = await t.throwsAsync(model.recommend({ ...QUERY, end: 'Trevy Fountain' }), {
    instanceOf: TriprecError,
    code: 'UNKNOWN_PLACE',
  })
  t.deepEqual(error.details.suggestions, ['Trevi Fountain'])
  await t.throwsAsync(model.recommend({ ...QUERY, interests: ['Musuem'] }), {
    code: 'UNKNOWN_CATEGORY',
    message: /"Museum"/,
  })
})

test('an impossible budget says the least that would do', async (t) => {
  const { message } = await t.throwsAsync(model.recommend({ ...QUERY, budgetMinutes: 20 }), {
    code: 'BUDGET_TOO_SMALL',
  })
  const least = Number(/would do is (\d+) minutes/.exec(message)[1])
  t.deepEqual(innerIds(await model.recommend({ ...QUERY, budgetMinutes: least })), [])
  await t.throwsAsync(model.recommend({ ...QUERY, budgetMinutes: least - 1 }), { code: 'BUDGET_TOO_SMALL' })
})

test('any value in any field gives a trip or a coded error', async (t) => {
  const values = [
    null,
    true,
    0,
    -1,
    0.5,
    3,
    NaN,
    Infinity,
    1e300,
    '',
    'forum',
    '2025-06-16T09:00',
    [],
    ['forum'],
    [{}],
    [null],
    {},
    { forum: 1e6 },
    { lat: 0, lon: 0 },
    Symbol('x'),
    () => {},
  ]
  const fields =
    'start end budgetMinutes user history interests visitEndpoints pace stopCount mustVisit avoid maxPerCategory stays speedKmh startTime timeZone days alternatives whyNot'.split(
      ' ',
    )
  const random = seededRandom(1)
  const entry = () => [
    fields[Math.floor(random() * fields.length)],
    values[Math.floor(random() * values.length)],
  ]
  const changes = [
    ...fields.flatMap((field) => values.map((value) => [[field, value]])),
    ...Array.from({ length: 600 }, () => [entry(), entry()]),
  ]
  for (const entries of changes) {
    const result = await model.recommend({ ...QUERY, ...Object.fromEntries(entries) }).catch((error) => error)
    t.true(
      result instanceof TriprecError ? result.code !== 'INTERNAL' : Number.isFinite(result.totalMinutes),
      `${entries.map(([field]) => field)}: ${result.stack}`,
    )
  }
  await t.throwsAsync(model.recommend({ ...QUERY, user_id: 'u5' }), { message: /Did you mean "user"/ })
  await t.throwsAsync(model.recommend({ start: 'forum', budget: 60 }), {
    message: /Did you mean "budgetMinutes"/,
  })
})

test('recommendSync and recommendMany answer as recommend does, and a bad query fails alone', async (t) => {
  const queries = [QUERY, { ...QUERY, budgetMinutes: 600 }, { ...QUERY, alternatives: 2 }]
  const expected = await Promise.all(queries.map((query) => model.recommend(query)))
  t.deepEqual(
    queries.map((query) => model.recommendSync(query)),
    expected,
  )
  const results = await model.recommendMany([null, { ...QUERY, budgetMinutes: 1 }, ...queries])
  t.deepEqual(
    results.slice(0, 2).map(({ code }) => code),
    ['INVALID_INPUT', 'BUDGET_TOO_SMALL'],
  )
  t.deepEqual(results.slice(2), expected)
  t.throws(() => model.recommendSync({ ...QUERY, budgetMinutes: 1 }), { code: 'BUDGET_TOO_SMALL' })
  await t.throwsAsync(model.recommendMany(Array.from({ length: 100_001 })), { code: 'LIMIT_EXCEEDED' })
})

test('in a large city, optimal is false only where the narrowing may have cut something', async (t) => {
  const pois = Array.from({ length: 3000 }, (_, id) => ({
    id,
    lat: 45 + Math.floor(id / 50) / 500,
    lon: 9 + (id % 50) / 400,
    stay: 30,
  }))
  const city = await train(await createDataset({ pois }))
  const query = { start: '1525', end: '1525', visitEndpoints: false, stopCount: 1 }
  t.true((await city.recommend({ ...query, budgetMinutes: 50 })).optimal)
  const durations = [{ from: '0', to: '2999', minutes: 0 }]
  const withShortCut = await train(await createDataset({ pois, durations }))
  t.true((await withShortCut.recommend({ ...query, budgetMinutes: 50 })).optimal)
  t.false((await city.recommend({ ...query, budgetMinutes: 200 })).optimal)
  t.deepEqual(innerIds(await city.recommend({ ...query, budgetMinutes: 600, mustVisit: ['0'] })), ['0'])
})

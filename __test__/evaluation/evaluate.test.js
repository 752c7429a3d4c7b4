import test from 'ava'
import { createDataset, evaluate, inspect, loadDataset } from 'triprec'
import { METHOD_NAMES } from '../../dist/evaluation/methods.js'
import { fit } from '../../dist/model/fit.js'
import { checkinsOf, plantedCity, plantedRows } from '../helpers/cities.js'
import { ROME } from '../helpers/files.js'
import { flickr, testWithData } from '../helpers/public-data.js'

const f1Of = ({ results }) => Object.fromEntries(results.map(({ method, f1 }) => [method, f1]))

test.serial('on planted tastes, personal methods beat popularity, which beats chance', async (t) => {
  const f1 = f1Of(
    await evaluate(await plantedCity(160), { protocol: 'length', methods: METHOD_NAMES, folds: 4 }),
  )
  for (const method of ['ranker', 'c-alns', 'c-ilp', 'mf', 'perstour', 'c-ilp-pref', 'c-ilp-sep'])
    t.true(f1[method] > f1.pop + 0.1, `${method}: ${f1[method]}`)
  for (const method of ['pop', 'pop-optimal', 'c-ilp-pop', 'poirank', 'm-poirank'])
    t.true(f1[method] > f1.random + 0.05, `${method}: ${f1[method]}`)
  t.true(Math.abs(f1['c-ilp'] - f1['c-alns']) < 0.01)
})

test.serial("poirank learns from the endpoints' features, and m-poirank the order as well", async (t) => {
  const pois = [...'ab'].flatMap((side) =>
    [0, 1, 2, 3].map((index) => ({
      id: side + index,
      category: side,
      lat: side === 'a' ? 45 : 45.02,
      lon: 9,
    })),
  )
  const trips = Array.from({ length: 40 }, (_, trip) => [
    `u${trip}`,
    [0, 2, 1, 3].map((index) => 'ab'[trip % 2] + index),
  ])
  // Stays set the places of a side apart, so that transitions between them can be learned.
  const dataset = await createDataset({
    pois: pois.map((place) => ({ ...place, stay: 3 ** (1 + Number(place.id[1])) })),
    checkins: checkinsOf(trips),
  })
  const { results } = await evaluate(dataset, {
    protocol: 'length',
    methods: ['poirank', 'm-poirank', 'pop'],
    folds: 4,
  })
  t.like(results, [{ f1: 1 }, { f1: 1, pairsF1: 1 }])
  t.true(results[0].pairsF1 < 1 && results[2].f1 < 0.7)
})

test.serial('cost-match reads the trip off a paper budget, and not off an elapsed one', async (t) => {
  const { pois, trips } = plantedRows(80)
  const dataset = await createDataset({
    pois: pois.map((place, index) => ({ ...place, stay: 5 + 9 * index })),
    checkins: checkinsOf(trips.filter(([, places]) => places.length === 3)),
  })
  const under = async (protocol) =>
    f1Of(await evaluate(dataset, { protocol, methods: ['cost-match'], folds: 2 }))['cost-match']
  t.is(await under('paper'), 1)
  t.true((await under('elapsed')) < 0.5)
})

test.serial("a held-out trip's middle stops do not reach its fold's model or its answers", async (t) => {
  const { pois, trips } = plantedRows(24)
  const datasetWith = (middle, minutes) => {
    const checkins = checkinsOf([...trips, ['art1', ['g0', ...middle, 'g1']]])
    checkins.at(-2).end += minutes * 60
    return createDataset({ pois, checkins })
  }
  const datasets = [await datasetWith(['m0', 'm1'], 0), await datasetWith(['x0', 'p3'], 15)]
  const methods = METHOD_NAMES.filter((method) => method !== 'c-ilp')
  const [before, after] = await Promise.all(
    datasets.map(async (dataset) => (await evaluate(dataset, { methods, folds: 3 })).perQuery),
  )
  const { trip } = after.find(({ truth }) => truth.includes('x0'))
  const answers = (queries) =>
    queries
      .filter((query) => query.trip === trip)
      .map(({ route, totalMinutes, probabilities }) => [route, totalMinutes, probabilities])
  t.deepEqual(answers(after), answers(before))

  const bytes = (heldOut) =>
    Promise.all(datasets.map(async (dataset) => (await fit(dataset, {}, { heldOut })).encode()))
  t.deepEqual(...(await bytes([trip])))
  t.notDeepEqual(...(await bytes([])))
})

test.serial('each protocol sets the limit that it says', async (t) => {
  const pois = [...'abc'].map((id, index) => ({ id, lat: 45, lon: 9 + index }))
  const durations = ['ab', 'bc', 'ac'].map(([from, to]) => ({ from, to, minutes: 7.125 }))
  // The first trip's return to a is dropped. Held out, the others' stays are 10 minutes.
  const dataset = await createDataset({
    pois,
    durations,
    checkins: checkinsOf([
      ['u', [...'abca']],
      ['v', [...'ab']],
      ['v', ['c']],
    ]),
  })
  const query = async (protocol) =>
    (await evaluate(dataset, { protocol, methods: ['pop'], folds: 'loo' })).perQuery[0]
  t.like(await query('paper'), { truth: [...'abc'], budgetMinutes: Math.ceil(30 + 14.25) })
  t.like(await query('elapsed'), { budgetMinutes: 50, totalMinutes: 24.25 })
  t.like(await query('length'), { budgetMinutes: undefined, route: [...'abc'] })
})

test.serial("c-alns-typical is the paper's score with the unlikely stops left out", async (t) => {
  const { results, perQuery } = await evaluate(await loadDataset(ROME), {
    methods: ['c-alns-typical', 'c-alns'],
    folds: 4,
  })
  const [typical, full] = results
  t.true(typical.meanStops >= 1 && typical.meanStops < full.meanStops)
  t.true(typical.precision > full.precision)
  t.true(perQuery.every(({ probabilities, error }) => !probabilities && !error))
})

test.serial('leave-one-out has a fold for each trip, and reports progress', async (t) => {
  const steps = []
  const { perQuery, differences, results } = await evaluate(await plantedCity(12), {
    methods: ['ranker', 'random'],
    folds: 'loo',
    onProgress: (step) => steps.push(step),
  })
  t.is(new Set(perQuery.map(({ fold }) => fold)).size, 12)
  t.deepEqual(steps.at(-1), { done: 12, total: 12 })
  t.true(Math.abs(differences[0].f1 - (results[0].f1 - results[1].f1)) < 1e-12)
})

test.serial('a query that fails or times out scores zero and is counted', async (t) => {
  const { pois, trips } = plantedRows(9)
  const dataset = await createDataset({
    pois: [...pois, { id: 'lost' }],
    checkins: checkinsOf([...trips, ['u', ['lost', 'm0', 'g1']]]),
  })
  const { results, perQuery } = await evaluate(dataset, { protocol: 'length', methods: ['pop'] })
  t.like(results[0], { queries: 10, failed: 1 })
  t.like(
    perQuery.find(({ error }) => error),
    { error: 'UNREACHABLE', f1Star: 0 },
  )
  t.like((await evaluate(dataset, { methods: ['c-alns'], timeoutMs: 0 })).results[0], {
    queries: 10,
    failed: 10,
    f1: 0,
  })
})

test.serial('wrong options and an abort are errors', async (t) => {
  const dataset = await plantedCity(12)
  for (const options of [{ folds: 1 }, { methods: [] }, { methods: ['best'] }, { protocol: 'easy' }])
    await t.throwsAsync(evaluate(dataset, options), { code: 'INVALID_INPUT' })
  const controller = new AbortController()
  await t.throwsAsync(
    evaluate(dataset, { signal: controller.signal, onProgress: () => controller.abort() }),
    { code: 'ABORTED' },
  )
})

test.serial('inspect finds planted company, and none where there is none', async (t) => {
  const planted = await inspect(await plantedCity(1200))
  t.true(planted.distinctPairs.mean > 0.5 && planted.popularityDrawnUsers.mean > 0.9)
  t.like(planted, {
    visitedPois: 10,
    testTrips: 1200,
    instantVisits: 0,
    distinctPairs: { samples: { length: 100 } },
  })
  const { pois } = plantedRows()
  const alone = await inspect(
    await createDataset({
      pois,
      checkins: checkinsOf(Array.from({ length: 240 }, (_, trip) => [`u${trip}`, [pois[trip % 12].id]])),
    }),
  )
  t.true(alone.distinctPairs.mean === 0 && alone.popularityDrawnUsers.mean < 0.5)
})

testWithData(
  'in Toronto the ranker beats CTQ at either pace, and Table 1 and §3 are reproduced',
  async (t) => {
    const dataset = await loadDataset(flickr('Toro'))
    const { differences, perQuery } = await evaluate(dataset, {
      methods: ['ranker', 'c-alns', 'c-alns-typical'],
    })
    t.true(differences[0].interval[0] > 0)
    t.true(differences.find(({ versus }) => versus === 'c-alns-typical').f1 > 0)
    t.true(perQuery.every(({ totalMinutes, budgetMinutes }) => totalMinutes <= budgetMinutes))
    const { checkinsPerTrip, popularityDrawnUsers } = await inspect(dataset)
    t.is(checkinsPerTrip.toFixed(2), '6.51')
    t.true(popularityDrawnUsers.mean > 0.7)
  },
)

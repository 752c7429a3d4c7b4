import test from 'ava'
import * as native from 'triprec/native'
import { seededRandom } from '../helpers/cities.js'

const floats = (...values) => Float64Array.from(values)
const wholes = (...values) => Uint32Array.from(values)

const problem = () => ({
  travel: floats(0, 1, 1, 1, 0, 1, 1, 1, 0),
  stay: floats(0, 1, 1),
  profit: floats(0, 1, 2),
  pairProfit: floats(0, 0, 0, 0, 0, 1, 0, 1, 0),
  legProfit: new Float64Array(9),
  start: 0,
  end: 0,
  budget: 5,
  required: [1],
  waypoints: [],
  windows: [
    [0, 9],
    [0, 9],
    [1, 2, 3, 9],
  ],
  quotas: [{ places: [1, 2], most: 2 }],
  minStops: 1,
  maxStops: 2,
})

const cityData = () => ({
  lat: floats(45, 45.001, 45.002),
  lon: floats(9, 9, 9),
  category: wholes(0, 1, 1),
  stay: floats(NaN, 5, 5),
  hours: ['', '09:00-17:00', ''],
  table: { starts: wholes(0, 1, 1, 1), to: wholes(2), minutes: floats(4) },
  minutesPerMetre: 0.015,
  userIds: ['u'],
  tripUser: wholes(0),
  tripStarts: wholes(0, 3),
  visitPlace: wholes(0, 1, 2),
  visitArrival: floats(0, 900, 1800),
  visitDeparture: floats(600, 1500, 2400),
})

const query = () => ({
  days: [{ start: 0, endAt: { lat: 45, lon: 9 }, budget: 90, clock: [{ from: 0, to: 90, local: 600 }] }],
  traveller: {
    user: 'u',
    history: [1],
    interests: [1],
    weightedInterests: [{ set: { categories: wholes(0), places: wholes(2) }, weight: -1 }],
    offbeat: 0.5,
  },
  scorer: 'ranker',
  pace: 'full',
  constraints: {
    stopCount: 1,
    mustVisit: [1],
    avoid: [2],
    avoidCategories: [0],
    categoryCaps: [{ category: 1, most: 1 }],
    stays: [{ place: 1, minutes: 3 }],
    travelFactor: 1,
    differFrom: [[2]],
    whyNot: [2],
  },
})

const search = () => ({ solver: 'alns', preset: 'tuned', seed: 1, effort: 1 })
const city = await native.createCity(cityData())
const model = await city.train()
const plan = await model.plan(query())
const encoded = await model.encode()

const CALLS = {
  solve: [native.solve, () => [problem(), search(), new native.Control()]],
  solveIlp: [
    native.solveIlp,
    () => [problem(), { warmStart: wholes(0, 1, 0), timeLimitMs: 5000, literal: false }],
  ],
  checkRoute: [native.checkRoute, () => [problem(), wholes(0, 1, 0)]],
  createCity: [
    async (data) => (await (await native.createCity(data)).train()).recommend(query()),
    () => [cityData()],
  ],
  train: [
    city.train.bind(city),
    () => [
      {
        seed: 1,
        dimensions: 3,
        epochs: 2,
        learningRate: 0.01,
        regularization: 0,
        negatives: 2,
        heldOut: [0],
        rankerWithout: ['time'],
        baselines: ['mf', 'm-poirank', 'perstour', 'ctq-sep'],
      },
    ],
  ],
  recommend: [model.recommend.bind(model), () => [query(), search(), new native.Control()]],
  recommendSync: [model.recommendSync.bind(model), () => [query(), search()]],
  recommendMany: [model.recommendMany.bind(model), () => [[query()], search()]],
  trip: [plan.trip.bind(plan), () => [plan.solution().route, true]],
  ctqScore: [model.ctqScore.bind(model), () => [query().traveller, [0, 1, 2]]],
  rankPlaces: [model.rankPlaces.bind(model), () => [query().traveller, 2]],
  tasteFor: [
    model.tasteFor.bind(model),
    () => [query().traveller, [{ categories: wholes(1), places: wholes(0) }]],
  ],
  similar: [model.similar.bind(model), () => [0, 2]],
  travelMinutes: [model.travelMinutes.bind(model), () => [0, 2]],
  nearestPlaces: [native.nearestPlaces, () => [floats(1, 2), floats(1, 2), 1]],
  checkHours: [native.checkHours, () => ['24/7']],
  hoursGap: [native.hoursGap, () => ['sunrise-sunset; PH off', 41.9, 12.5]],
  encodeMap: [model.encodeMap.bind(model), () => [{ west: 0, south: 0, east: 1, north: 1 }]],
  decodeModel: [native.decodeModel, () => [encoded.slice()]],
}

const sparse = Object.assign([], { length: 2 ** 32 - 1 })
const ODD = [
  NaN,
  Infinity,
  -Infinity,
  -1,
  0,
  0.5,
  1,
  2,
  3,
  2 ** 32,
  2 ** 53 - 1,
  1e300,
  5e-324,
  null,
  undefined,
  '',
  'x',
  true,
  {},
  [],
  [7],
  sparse,
  floats(),
  floats(1),
  wholes(),
  wholes(9),
  new Int8Array(3),
  city,
  model,
  plan,
]

function* slots(holder) {
  for (const key of Object.keys(holder).slice(0, 30)) {
    yield [holder, key]
    if (typeof holder[key] === 'object' && holder[key] !== null) yield* slots(holder[key])
  }
}

for (const [name, [call, makeArguments]] of Object.entries(CALLS)) {
  test.serial(`${name} survives odd values anywhere in its arguments`, async (t) => {
    await t.notThrowsAsync(async () => call(...makeArguments()))
    const random = seededRandom(1)
    const pick = (items) => items[Math.floor(random() * items.length)]
    let refused = 0
    for (let round = 0; round < 1000; round++) {
      const args = makeArguments()
      const all = [...slots(args)]
      for (const [holder, key] of [pick(all), pick(all)].slice(round % 2))
        holder[key] = ArrayBuffer.isView(holder) ? pick(ODD.slice(0, 13)) : pick(ODD)
      try {
        const result = await call(...args)
        t.not(result?.[0]?.code, 'INTERNAL', `round ${round}`)
      } catch (error) {
        refused++
        t.true(error instanceof Error && error.code !== 'INTERNAL', `round ${round}: ${error.message}`)
      }
    }
    t.true(refused > 100)
  })
}

test('wrong lengths, indices and NaN are errors, not other values', async (t) => {
  for (const changes of [
    { stay: floats(1) },
    { start: 3 },
    { start: NaN },
    { end: 2 ** 32 },
    { end: 0.5 },
    { budget: NaN },
    { profit: floats(0, NaN, 1) },
    { travel: new Float32Array(9) },
  ]) {
    const { code } = await t.throwsAsync(async () => native.solve({ ...problem(), ...changes }))
    t.regex(code, /^(INVALID_INPUT|InvalidArg)$/)
  }
})

test('buffers that change or vanish during a call do not reach the search', async (t) => {
  const expected = await native.solve(problem())
  const changing = problem()
  const solving = native.solve(changing)
  changing.travel.fill(NaN)
  t.deepEqual(await solving, expected)

  const { budget, ...vanishing } = problem()
  const detach = (array) => structuredClone(array.buffer, { transfer: [array.buffer] })
  t.deepEqual(
    await native.solve(
      Object.defineProperty(vanishing, 'budget', { get: () => detach(vanishing.travel) && budget }),
    ),
    expected,
  )
  await t.throwsAsync(native.solve({ ...problem(), travel: vanishing.travel }), {
    code: 'INVALID_INPUT',
    message: /travel needs 3 × 3/,
  })
})

test('a released model ends the work under way, and refuses any more', async (t) => {
  const own = await native.decodeModel(encoded.slice())
  const planning = own.recommend(query())
  await Promise.all([own.release(), own.release()])
  t.deepEqual(await planning, await model.recommend(query()))
  for (const [name, [, makeArguments]] of Object.entries({
    ...CALLS,
    summary: [0, () => []],
    encode: [0, () => []],
  }))
    if (name in own)
      await t.throwsAsync(async () => own[name](...makeArguments()), { message: /released/ }, name)
})

test("one class's methods refuse another's instances", (t) => {
  t.throws(() => native.Model.prototype.summary.call(city))
  t.throws(() => model.recommend(query(), {}, city))
  t.throws(() => new native.Model())
})

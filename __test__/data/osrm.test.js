// Against the real OSRM on Monaco, and against a mock for what that cannot be made to do.

import { gzipSync } from 'node:zlib'
import test from 'ava'
import { createDataset, train } from 'triprec'
import { metresBetween } from '../../dist/data/positions.js'
import { cli, script, temporary } from '../helpers/files.js'
import { serve } from '../helpers/loopback.js'
import { AT_SEA, MONACO, ON_THE_WATER, SIGHTS, place } from '../helpers/monaco.js'
import { startOsrm, testWithRouters } from '../helpers/routers.js'

const grid = (count) =>
  Array.from({ length: count }, (_, id) => ({
    id,
    lat: 43.7 + Math.floor(id / 25) / 1000,
    lon: 7.4 + (id % 25) / 1000,
  }))

/** Along the grid at `metresASecond`, and a minute more going north. */
function table(url, { metresASecond = 1.4, isCut = () => false, moved = () => 0 } = {}) {
  const [, coordinates, query] = /^\/osrm\/table\/v1\/foot\/([^?]+)\?(.*)$/.exec(url)
  const points = coordinates.split(';').map((pair) => pair.split(',').map(Number))
  const [sources, targets] = ['sources', 'destinations'].map((name) =>
    new URLSearchParams(query)
      .get(name)
      .split(';')
      .map((index) => points[index]),
  )
  if (sources.length * targets.length > 10_000)
    return [400, { code: 'TooBig', message: 'Too many table coordinates' }]
  const seconds = (a, b) =>
    (Math.abs(a[0] - b[0]) * 80_000 + Math.abs(a[1] - b[1]) * 111_000) / metresASecond +
    (b[1] > a[1] ? 60 : 0)
  const waypoints = (list) => list.map((point) => ({ location: point, distance: moved(point) }))
  return [
    200,
    {
      code: 'Ok',
      durations: sources.map((a) => targets.map((b) => (isCut(a, b) ? null : seconds(a, b)))),
      sources: waypoints(sources),
      destinations: waypoints(targets),
    },
  ]
}

async function build(t, pois, answer, options) {
  const url = `${await serve(t, answer)}/osrm/`
  return createDataset({ pois, routing: { engine: 'osrm', url, ...options } })
}

const codes = ({ warnings }) => warnings.map(({ code }) => code)
const near = (t, actual, expected) =>
  t.true(Math.abs(actual - expected) < 1e-3, `${actual} is not ${expected}`)

test('all pairs are fetched in tiles, in lon,lat order, with progress', async (t) => {
  const progress = []
  const isCut = (from, to) => from[0] === 7.4 && from[1] === 43.7 && to[0] === 7.402
  const dataset = await build(t, grid(130), (url) => table(url, { isCut }), {
    onProgress: (step) => progress.push(step),
  })
  const model = await train(dataset)
  t.deepEqual(progress.at(-1), { done: 4, total: 4 })
  near(t, model.travelMinutes('0', '129'), (4 * 80 + 5 * 111) / 1.4 / 60 + 1)
  near(t, model.travelMinutes('129', '0'), (4 * 80 + 5 * 111) / 1.4 / 60)
  t.is(model.travelMinutes('0', '2'), Infinity)
  t.false(codes(dataset).some((code) => ['DISTANCE_GAP', 'CAR_SPEEDS'].includes(code)))
})

test('a large city stores near neighbours, and estimates the rest at their pace', async (t) => {
  const dataset = await build(t, grid(625), table)
  const model = await train(dataset)
  near(t, model.travelMinutes('300', '301'), 80 / 1.4 / 60)
  const [estimate, truth] = [model.travelMinutes('624', '0'), (24 * 191) / 1.4 / 60]
  t.true(estimate !== truth && Math.abs(estimate / truth - 1) < 0.25)
  t.true(dataset.warnings.find(({ code }) => code === 'DISTANCE_GAP').count > 180_000)
})

test('car speeds and places far from a street are warned of', async (t) => {
  const dataset = await build(t, grid(20), (url) =>
    table(url, { metresASecond: 12, moved: ([lon]) => (lon === 7.403 ? 900 : 0) }),
  )
  t.true(codes(dataset).includes('CAR_SPEEDS'))
  t.regex(dataset.warnings.find(({ code }) => code === 'OFF_STREET_PLACE').message, /place "3"/)
})

test('a busy or silent server is tried again', async (t) => {
  const failures = [undefined, [503, {}], [429, {}]]
  const dataset = await build(t, grid(3), (url) => (failures.length > 0 ? failures.shift() : table(url)), {
    timeoutMs: 1000,
    retries: 4,
  })
  near(t, (await train(dataset)).travelMinutes('0', '1'), 80 / 1.4 / 60)
})

test('failures name their cause', async (t) => {
  const fails = (answer, message, options) =>
    t.throwsAsync(build(t, grid(120), answer, { retries: 1, ...options }), {
      code: 'ROUTING_FAILED',
      message,
    })
  await fails(() => [500, {}], /answered 500, after 2 tries/)
  await fails(() => undefined, /did not answer within 50 ms/, { timeoutMs: 50 })
  await fails(table, /Too many table coordinates. Lower `maxPairs`/, { maxPairs: 40_000 })
  await fails(() => [200, { durations: [[1]] }], /did not answer with a 100 × 100 table/)
  await fails(() => [302, {}, { location: '/elsewhere' }], /refused the request with 302/)
})

test('a time-out of over 300 s is waited out, for the headers and for the body', async (t) => {
  // In that process a second passes in a millisecond, for Node's own HTTP clients too.
  const { stdout, stderr } = await script(`
    import { once } from 'node:events'
    import { createServer } from 'node:http'
    import { createDataset } from 'triprec'
    const slowTimeout = setTimeout
    globalThis.setTimeout = (call, ms, ...rest) => slowTimeout(call, ms / 1000, ...rest)
    const server = createServer((request, response) => request.url.startsWith('/body') && response.write('{'))
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const failure = (path) => {
      const url = 'http://127.0.0.1:' + server.address().port + path
      const routing = { engine: 'osrm', url, timeoutMs: 2_500_000, retries: 0 }
      return createDataset({ pois: ${JSON.stringify(grid(2))}, routing }).catch(({ message }) => message)
    }
    console.log(JSON.stringify(await Promise.all(['/headers', '/body'].map(failure))))
    server.close().closeAllConnections()`)
  t.is(stderr, '')
  for (const message of JSON.parse(stdout)) t.regex(message, /did not answer within 2500000 ms/)
})

test('a compressed reply is read, and a broken one is a routing error', async (t) => {
  const compressed = (end) => (url) => [
    200,
    gzipSync(JSON.stringify(table(url)[1])).subarray(0, end),
    { 'content-encoding': 'gzip' },
  ]
  near(t, (await train(await build(t, grid(3), compressed()))).travelMinutes('0', '1'), 80 / 1.4 / 60)
  await t.throwsAsync(build(t, grid(3), compressed(40), { retries: 0 }), { code: 'ROUTING_FAILED' })
})

test("times are scaled from the profile's speed, and a car profile shows at any speed", async (t) => {
  const url = `${await serve(t, (path) => table(path, { metresASecond: 12 }))}/osrm`
  const load = (speedKmh, profileSpeedKmh, engine = 'osrm') =>
    createDataset({ pois: grid(20), speedKmh, routing: { engine, url, profileSpeedKmh } })
  t.true(codes(await load(0.5)).includes('CAR_SPEEDS'))
  for (const [speedKmh, factor] of [
    [undefined, 1],
    [20, 2],
  ]) {
    const dataset = await load(speedKmh, 40)
    t.false(codes(dataset).includes('CAR_SPEEDS'))
    near(t, (await train(dataset)).travelMinutes('0', '10'), (factor * 800) / 12 / 60)
  }
  await t.throwsAsync(load(4, 40, 'valhalla'), { code: 'INVALID_INPUT', message: /profileSpeedKmh/ })

  const inspect = ['inspect', '--pois', temporary(JSON.stringify(grid(20)))]
  const outputs = async (...flags) => Object.values(await cli([...inspect, ...flags])).join()
  t.regex(await outputs('--osrm', url), /too quick/)
  t.regex(await outputs('--osrm', url, '--profile-speed', '40'), /^0,(?!.*too quick)/s)
  t.regex(await outputs('--profile-speed', '40'), /--osrm is required/)
})

test('a place that cannot be reached, or cannot be left, is warned of', async (t) => {
  const unconnected = async (pois, isCut, options) => {
    const { warnings } = await build(t, pois, (url) => table(url, { isCut }), options)
    return warnings.find(({ code }) => code === 'UNCONNECTED_PLACE')
  }
  const isThird = ([lon, lat]) => lon === 7.403 && lat === 43.7
  for (const [isCut, neighbours] of [
    [(from) => isThird(from)],
    [(_, to) => isThird(to)],
    [(from, to) => isThird(from) || isThird(to), 6],
  ]) {
    const { count, message } = await unconnected(grid(60), isCut, { neighbours })
    t.is(count, 1)
    t.regex(message, /place "3"/)
  }
  // Neither two districts that share no neighbours nor one missing leg cuts anything off.
  const districts = grid(16).map((poi) => ({ ...poi, lat: poi.id < 6 ? 43.7 : 43.75 }))
  const isCut = (from, to) => isThird(from) && to[0] === 7.404
  t.is(await unconnected(districts, isCut, { neighbours: 4 }), undefined)
})

test('there is no default host, and a request can be aborted', async (t) => {
  await t.throwsAsync(createDataset({ pois: grid(2), routing: { engine: 'osrm' } }), {
    code: 'INVALID_INPUT',
    message: /routing.url is required/,
  })
  const routing = { engine: 'osrm', url: await serve(t, () => undefined) }
  await t.throwsAsync(createDataset({ pois: grid(2), routing, signal: AbortSignal.timeout(100) }), {
    code: 'ABORTED',
  })
})

let started
const monaco = async () => (await (started ??= startOsrm(MONACO, ['--default-radius', '300']))).url
const load = async (pois, speedKmh, options) =>
  createDataset({ pois, speedKmh, routing: { engine: 'osrm', url: await monaco(), ...options } })

/** By OSRM's route service: the minutes on streets at 5 km/h, and the metres from both ends to a street. */
async function route(...ends) {
  const path = ends.map(({ lat, lon }) => `${lon},${lat}`).join(';')
  const { routes, waypoints } = await (await fetch(`${await monaco()}/route/v1/foot/${path}`)).json()
  return { minutes: routes[0].duration / 60, metres: waypoints[0].distance + waypoints[1].distance }
}

testWithRouters(
  'a leg is the route and the walks to the street, at the speed of the dataset or query',
  async (t) => {
    const { minutes, metres } = await route(ON_THE_WATER, SIGHTS[0])
    t.true(metres > 100)
    const atSpeed = (speedKmh) => (minutes * 5 + metres * 0.06) / speedKmh
    for (const speedKmh of [undefined, 3, 20]) {
      const dataset = await load([SIGHTS[0], ON_THE_WATER], speedKmh)
      t.false(codes(dataset).includes('CAR_SPEEDS'))
      const model = await train(dataset)
      near(t, model.travelMinutes('yacht', 'palace'), atSpeed(speedKmh ?? 5))
      const trip = await model.recommend({ start: 'yacht', end: 'palace', budgetMinutes: 300, speedKmh: 3 })
      near(t, trip.stops.at(-1).travelMinutes, atSpeed(3))
    }
  },
)

testWithRouters('neighbours away from a street do not walk out to it and back', async (t) => {
  const next = place('next', 43.7353, 7.4251)
  const model = await train(await load([ON_THE_WATER, { ...ON_THE_WATER, id: 'same' }, next]))
  t.is(model.travelMinutes('yacht', 'same'), 0)
  near(t, model.travelMinutes('yacht', 'next'), (metresBetween(ON_THE_WATER, next) * 0.06) / 5)
})

testWithRouters(
  "a place beyond the server's default radius is estimated, in a request of full size",
  async (t) => {
    const pois = [AT_SEA, ...Array.from({ length: 120 }, (_, id) => place(id, 43.738 + id / 1e5, 7.425))]
    const dataset = await load(pois)
    const { count, message } = dataset.warnings.find(({ code }) => code === 'OFF_STREET_PLACE')
    t.is(count, 1)
    t.regex(message, /place "at sea"/)
    t.true(Number.isFinite((await train(dataset)).travelMinutes('0', 'at sea')))
    await t.throwsAsync(load(pois, 5, { maxPairs: 40_000, retries: 0 }), { message: /Lower `maxPairs`/ })
  },
)

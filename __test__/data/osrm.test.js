// Against a mock that follows OSRM's documented table service.

import test from 'ava'
import { createDataset, train } from 'triprec'
import { serve } from '../helpers/loopback.js'

const grid = (count) =>
  Array.from({ length: count }, (_, id) => ({
    id,
    lat: 43.7 + Math.floor(id / 25) / 1000,
    lon: 7.4 + (id % 25) / 1000,
  }))

/** Along the grid at `metresASecond`, and a minute more going north. */
function table(url, { metresASecond = 1.4, isCut = () => false, moved = () => 1 } = {}) {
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
    table(url, { metresASecond: 12, moved: ([lon]) => (lon === 7.403 ? 900 : 1) }),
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
  await fails(table, /Too many table coordinates/, { maxPairs: 40_000 })
  await fails(() => [200, { durations: [[1]] }], /did not answer with a 100 × 100 table/)
  await fails(() => [302, {}, { location: '/elsewhere' }], /refused the request with 302/)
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

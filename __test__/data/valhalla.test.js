// Mostly against the real Valhalla, on OpenStreetMap's Monaco.

import test from 'ava'
import { createDataset, train } from 'triprec'
import { metresBetween } from '../../dist/data/positions.js'
import { serve } from '../helpers/loopback.js'
import { AT_SEA, MONACO, ON_THE_WATER, SIGHTS, place } from '../helpers/monaco.js'
import { startValhalla, testWithRouters } from '../helpers/routers.js'

const pois = [...SIGHTS, AT_SEA]

let started
const monaco = async () => (await (started ??= startValhalla(MONACO))).url
const load = async (places, speedKmh, options) =>
  createDataset({ pois: places, speedKmh, routing: { engine: 'valhalla', url: await monaco(), ...options } })
const warning = ({ warnings }, code) => warnings.find((found) => found.code === code)
const within = (t, share, actual, expected) =>
  t.true(Math.abs(actual / expected - 1) < share, `${actual} is not ${expected}`)

async function ask(path, body) {
  const response = await fetch(`${await monaco()}${path}`, { method: 'POST', body: JSON.stringify(body) })
  return [response.status, await response.json()]
}

/** By Valhalla's route service, on streets only, at 4 km/h. */
async function routeMinutes(...ends) {
  const [, { trip }] = await ask('/route', {
    locations: ends.map(({ lat, lon }) => ({ lat, lon })),
    costing: 'pedestrian',
    costing_options: { pedestrian: { walking_speed: 4 } },
  })
  return trip.summary.time / 60
}

for (const verbose of [true, false]) {
  testWithRouters(
    `a Monaco trip is planned on real walking times, from ${verbose ? 'verbose' : 'concise'} replies`,
    async (t) => {
      let requests = 0
      const url = await serve(t, (path, body) => {
        requests++
        return ask(path, { ...JSON.parse(body), verbose })
      })
      const dataset = await createDataset({ pois, routing: { engine: 'valhalla', url, maxPairs: 25 } })
      t.like(
        dataset.warnings.find(({ code }) => code === 'OFF_STREET_PLACE'),
        { count: 1 },
      )
      t.false(dataset.warnings.some(({ code }) => code === 'CAR_SPEEDS'))

      const [model, asked] = [await train(dataset), requests]
      const trip = await model.recommend({ start: 'palace', end: 'casino', budgetMinutes: 150 })
      t.is(requests, asked)
      t.true(trip.stops.length >= 5 && trip.totalMinutes <= 150)
      let straightMinutes = 0
      let routedMinutes = 0
      for (const [index, to] of trip.stops.slice(1).entries()) {
        routedMinutes += await routeMinutes(trip.stops[index], to)
        straightMinutes += metresBetween(trip.stops[index], to) * 0.015
      }
      const walked = trip.stops.reduce((sum, stop) => sum + stop.travelMinutes, 0)
      within(t, 0.1, walked, routedMinutes)
      t.true(walked > 1.2 * straightMinutes)
    },
  )
}

testWithRouters('the walk to the street is counted', async (t) => {
  const ends = [ON_THE_WATER, SIGHTS[5]]
  const locations = ends.map(({ lat, lon }) => ({ lat, lon }))
  const [, found] = await ask('/locate', { locations, costing: 'pedestrian' })
  const [first, second] = found.map(({ edges: [edge] }, index) =>
    metresBetween(ends[index], { lat: edge.correlated_lat, lon: edge.correlated_lon }),
  )
  t.true(first > 50)
  const expected = (await routeMinutes(...ends)) + (first + second) * 0.015
  within(t, 0.01, (await train(await load(ends))).travelMinutes('yacht', 'casino'), expected)
})

testWithRouters("speeds beyond Valhalla's range are obeyed", async (t) => {
  const minutesAt = async (speedKmh) => {
    const dataset = await load(SIGHTS, speedKmh)
    t.is(warning(dataset, 'CAR_SPEEDS'), undefined)
    return (await train(dataset)).travelMinutes('palace', 'casino')
  }
  within(t, 1e-6, await minutesAt(0.25), 2 * (await minutesAt(0.5)))
  within(t, 1e-6, await minutesAt(50), (await minutesAt(25)) / 2)
})

testWithRouters('places on paths that join no others are warned of', async (t) => {
  const hill = [place('hill', 43.7542, 7.398), place('hut', 43.7542, 7.3992)]
  const dataset = await load([...pois, ...hill])
  t.is(warning(dataset, 'UNCONNECTED_PLACE').count, 2)
  t.regex(warning(dataset, 'UNCONNECTED_PLACE').message, /place "(hill|hut)"/)
  const model = await train(dataset)
  t.is(model.travelMinutes('palace', 'hill'), Infinity)
  t.true(model.travelMinutes('hut', 'hill') < 30)
  t.is(warning(await load(pois), 'UNCONNECTED_PLACE'), undefined)
})

testWithRouters('places over 200 km away are estimated, and the rest keep their street times', async (t) => {
  // With a town on either side this is a region, in which no place counts as far off.
  const town = (name, east) => SIGHTS.map(({ id, lat, lon }) => place(`${name} ${id}`, lat, lon + east))
  const inland = [...town('west', -3.5), ...town('east', 3.5)]
  const dataset = await load([...SIGHTS, ...inland])
  t.is(warning(dataset, 'OFF_STREET_PLACE').count, inland.length)
  const [model, alone] = [await train(dataset), await train(await load(SIGHTS))]
  t.is(model.travelMinutes('palace', 'casino'), alone.travelMinutes('palace', 'casino'))
  t.true(Number.isFinite(model.travelMinutes('palace', 'east casino')))
})

testWithRouters("the server's own limits are kept to, or named", async (t) => {
  const { url, stop } = await startValhalla(MONACO, {
    max_matrix_distance: 1300,
    max_matrix_location_pairs: 50,
  })
  t.teardown(stop)
  const dataset = await load(SIGHTS, 4, { url })
  const tooFar = SIGHTS.flatMap((from) => SIGHTS.filter((to) => metresBetween(from, to) > 1300))
  t.is(warning(dataset, 'TOO_FAR_TO_ROUTE').count, tooFar.length)
  const [model, unlimited] = [await train(dataset), await train(await load(SIGHTS))]
  within(t, 0.01, model.travelMinutes('palace', 'museum'), unlimited.travelMinutes('palace', 'museum'))
  t.true(Number.isFinite(model.travelMinutes('palace', 'garden')))
  await t.throwsAsync(load(pois, 4, { url }), { code: 'ROUTING_FAILED', message: /Lower `maxPairs`/ })
})

test('a limit on distance that the server does not state gets the right advice', async (t) => {
  const url = await serve(t, () => [400, { error_code: 154, error: 'Too far' }])
  await t.throwsAsync(createDataset({ pois, routing: { engine: 'valhalla', url } }), {
    code: 'ROUTING_FAILED',
    message: /Too far. Raise its `max_matrix_distance`/,
  })
})

test('a mock that refuses any request across two islands still gives the times within each', async (t) => {
  const url = await serve(t, (_, body) => {
    const { sources, targets } = JSON.parse(body)
    if (new Set([...sources, ...targets].map(({ lat }) => lat > 43.735)).size > 1)
      return [400, { error_code: 170 }]
    return [200, { sources_to_targets: sources.map(() => targets.map(() => ({ time: 600 }))) }]
  })
  const dataset = await createDataset({ pois, routing: { engine: 'valhalla', url } })
  t.is(warning(dataset, 'UNCONNECTED_PLACE').count, 3)
  const model = await train(dataset)
  t.deepEqual(
    ['market', 'casino'].map((to) => model.travelMinutes('palace', to)),
    [10, Infinity],
  )
  t.is(model.travelMinutes('garden', 'chapel'), 10)
})

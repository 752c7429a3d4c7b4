// Mostly against the real Valhalla, on OpenStreetMap's Monaco.

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { createDataset, train } from 'triprec'
import { metresBetween } from '../../dist/data/positions.js'
import { ROOT, run, temporary } from '../helpers/files.js'
import { serve } from '../helpers/loopback.js'
import { dataFile, testWithData } from '../helpers/public-data.js'

const pois = [
  ['palace', 43.7313, 7.4207],
  ['cathedral', 43.7303, 7.4226],
  ['museum', 43.7308, 7.4253],
  ['market', 43.7329, 7.4188],
  ['chapel', 43.7375, 7.4209],
  ['casino', 43.7394, 7.4275],
  ['garden', 43.7421, 7.4307],
  ['at sea', 43.7, 7.48],
].map(([id, lat, lon]) => ({ id, lat, lon, stay: 15 }))

async function startEngine() {
  const { Actor } = await import('@valhallajs/valhallajs')
  const tiles = temporary()
  mkdirSync(tiles)
  const valhalla = async (...args) => {
    const { code, stdout, stderr } = await run(process.execPath, [
      join(ROOT, 'node_modules/@valhallajs/valhallajs/bin/valhalla-cli.js'),
      ...args,
    ])
    if (code !== 0) throw new Error(stderr)
    return stdout
  }
  const config = temporary(await valhalla('build_config', '--mjolnir-tile-dir', tiles, '--logging-type', ''))
  await valhalla('build_tiles', '-c', config, dataFile('osm/monaco.osm.pbf'))
  return Actor.fromConfigFile(config)
}

for (const verbose of [true, false]) {
  testWithData(
    `a Monaco trip is planned on real walking times, from ${verbose ? 'verbose' : 'concise'} replies`,
    async (t) => {
      const actor = await startEngine()
      let requests = 0
      const url = await serve(t, (path, body) => {
        requests++
        if (path !== '/sources_to_targets') return [404, {}]
        return actor.matrix({ ...JSON.parse(body), verbose }).then(
          (answer) => [200, answer],
          (error) => [error.httpCode, { error_code: error.code, error: error.message }],
        )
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
        const locations = [trip.stops[index], to].map(({ lat, lon }) => ({ lat, lon }))
        const route = await actor.route({
          locations,
          costing: 'pedestrian',
          costing_options: { pedestrian: { walking_speed: 4 } },
        })
        routedMinutes += route.trip.summary.time / 60
        straightMinutes += metresBetween(...locations) * 0.015
      }
      const walked = trip.stops.reduce((sum, stop) => sum + stop.travelMinutes, 0)
      t.true(
        Math.abs(walked / routedMinutes - 1) < 0.1,
        `${walked} minutes, but the route service says ${routedMinutes}`,
      )
      t.true(walked > 1.2 * straightMinutes)
    },
  )
}

test('a mock that refuses any request across two islands still gives the times within each', async (t) => {
  const url = await serve(t, (_, body) => {
    const { sources, targets } = JSON.parse(body)
    if (new Set([...sources, ...targets].map(({ lat }) => lat > 43.735)).size > 1)
      return [400, { error_code: 170 }]
    return [200, { sources_to_targets: sources.map(() => targets.map(() => ({ time: 600 }))) }]
  })
  const model = await train(await createDataset({ pois, routing: { engine: 'valhalla', url } }))
  t.deepEqual(
    ['market', 'casino'].map((to) => model.travelMinutes('palace', to)),
    [10, Infinity],
  )
  t.is(model.travelMinutes('garden', 'chapel'), 10)
})

// Calls the service through the types that openapi-typescript has generated. See scripts/check-service.sh.

import assert from 'node:assert/strict'
import createClient from 'openapi-fetch'
import type { paths } from './schema.mjs'

const client = createClient<paths>({ baseUrl: process.env.TRIPREC_ADDRESS })

const bbox = [-8.62, 41.14, -8.6, 41.15]
const { data: map } = await client.GET('/map', { params: { query: { bbox } } })
assert.ok(map?.features.some(({ properties }) => properties.layer === 'road'))
const longitude: number | undefined = map?.features[0].geometry.coordinates[0][0][0]
assert.ok(longitude && longitude < -8)
// @ts-expect-error There is no such layer.
assert.ok(!map?.features.some(({ properties }) => properties.layer === 'motorway'))

const body = { start: { lat: 41.145, lon: -8.61 }, budgetMinutes: 240, interests: { art: 1 } }
const { data: trip, response } = await client.POST('/trips', { body })
assert.equal(response.headers.get('triprec-city'), 'porto')
assert.ok(trip && trip.stops.length > 3)

const stops = trip.stops.slice(1, 3).map(({ id }) => id)
const { data: timed } = await client.POST('/schedule', { body: { ...body, stops } })
assert.deepEqual(timed?.problems, [])

const query = { format: 'gpx' } as const
const { data: file } = await client.POST('/trips/export', { body, params: { query }, parseAs: 'text' })
assert.match(file ?? '', /<gpx /)

const { error } = await client.GET('/city', { params: { query: { city: 'roma' } } })
assert.deepEqual([error?.code, error?.suggestions?.[0]], ['UNKNOWN_CITY', 'rome'])
console.log('The generated TypeScript client works.')

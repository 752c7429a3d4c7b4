// The service's operations. Each declaration gives both its handler and its entry in the OpenAPI document.

import type { HttpBindings } from '@hono/node-server'
import type { Context } from 'hono'
import type { BoundingBox } from '../data/options.js'
import type { Model } from '../model.js'
import { checkLanguage, inLanguage } from '../model/language.js'
import { QUERY_SCHEMA, SCHEDULE_SCHEMA } from '../planning/fields/query.js'
import type { Schema } from '../planning/fields/schema.js'
import { QUERY_KEYS, SCHEDULE_KEYS } from '../planning/keys.js'
import { addRemarks } from '../planning/remarks.js'
import type { Trip } from '../planning/types.js'
import { type TripFormat, formatTrip, wantsPaths } from '../report/trip.js'
import { type Health, arrayOf, reference } from './answers.js'
import { Guide } from './guide.js'
import { SERVICE_LIMITS } from './limits.js'
import {
  MAP_PARAMETERS,
  PLACE_PARAMETERS,
  type Parameters,
  SCHEDULE_PARAMETERS,
  TRIP_PARAMETERS,
  type ValuesOf,
  readParameters,
} from './parameters.js'
import { readQuery, remarksOnUnknownKeys } from './query-body.js'
import type { ServedModel } from './served-model.js'
import type { Workload } from './workload.js'

export type Exchange = Context<{ Bindings: HttpBindings }>

export interface Service {
  served: ServedModel
  workload: Workload
}

export interface Route<Declared extends Parameters = Parameters> {
  method: 'GET' | 'POST'
  path: string
  /** The name of its function in a generated client. */
  operationId: string
  summary: string
  parameters: Declared
  body?: Schema
  answer: Schema
  handle(exchange: Exchange, values: ValuesOf<Declared>, service: Service): Response | Promise<Response>
}

export const MEDIA_TYPES: Record<TripFormat, string> = {
  json: 'application/json',
  text: 'text/plain',
  geojson: 'application/geo+json',
  gpx: 'application/gpx+xml',
  kml: 'application/vnd.google-earth.kml+xml',
  ics: 'text/calendar',
  html: 'text/html',
}

function route<Declared extends Parameters>(declaration: Route<Declared>): Route {
  return declaration
}

function sendTrip(exchange: Exchange, trip: Trip, model: Model, format: TripFormat = 'json'): Response {
  if (format === 'json') return exchange.json(trip)
  return exchange.body(formatTrip(trip, format, format === 'html' ? { places: model.places } : {}), 200, {
    'content-type': `${MEDIA_TYPES[format]}; charset=utf-8`,
    'content-disposition': `attachment; filename="trip.${format === 'text' ? 'txt' : format}"`,
  })
}

export const ROUTES = [
  route({
    method: 'POST',
    path: '/trips',
    operationId: 'recommend',
    summary: 'The best trip that fits a query',
    parameters: TRIP_PARAMETERS,
    body: QUERY_SCHEMA,
    answer: reference('Trip'),
    async handle(exchange, values, { served: { current: model }, workload }) {
      const query = await readQuery(exchange.env.incoming, model)
      const { solver, scorer, seed, format } = values
      const isProof = solver === 'exact' || solver === 'ilp'
      const timeLimitMs = values.timeLimitMs ?? (isProof ? SERVICE_LIMITS.proofMs : undefined)
      const trip = await workload.run(exchange.env.outgoing, (signal) =>
        model.recommend(query, {
          solver,
          scorer,
          seed,
          timeLimitMs,
          paths: wantsPaths(values, model),
          signal,
        }),
      )
      addRemarks(trip, remarksOnUnknownKeys(query, QUERY_KEYS))
      return sendTrip(exchange, trip, model, format)
    },
  }),
  route({
    method: 'POST',
    path: '/schedule',
    operationId: 'schedule',
    summary: "A traveller's own stops, timed in their order, with any problems listed",
    parameters: SCHEDULE_PARAMETERS,
    body: SCHEDULE_SCHEMA,
    answer: reference('Trip'),
    async handle(exchange, values, { served: { current: model }, workload }) {
      const query = await readQuery(exchange.env.incoming, model)
      const trip = await workload.run(exchange.env.outgoing, (signal) =>
        model.schedule(query, { scorer: values.scorer, paths: wantsPaths(values, model), signal }),
      )
      addRemarks(trip, remarksOnUnknownKeys(query, SCHEDULE_KEYS))
      return sendTrip(exchange, trip, model, values.format)
    },
  }),
  route({
    method: 'GET',
    path: '/places',
    operationId: 'findPlaces',
    summary: 'Places by name, id or position',
    parameters: PLACE_PARAMETERS,
    answer: arrayOf(reference('Place')),
    async handle(exchange, { q, id, bbox, limit, language }, { served, workload }) {
      const guide = await Guide.of(served.current)
      const search = { text: q, ids: id, box: bbox, limit: limit ?? id?.length ?? 10 }
      const found = await workload.run(exchange.env.outgoing, (signal) => guide.find(search, signal))
      const reader = language === undefined ? undefined : checkLanguage('language', language)
      return exchange.json(found.map((place) => inLanguage(place, reader)))
    },
  }),
  route({
    method: 'GET',
    path: '/city',
    operationId: 'describeCity',
    summary: "The city's time zone, its categories and themes, and a popular place to start from",
    parameters: {},
    answer: reference('City'),
    handle: async (exchange, _, { served }) => exchange.json((await Guide.of(served.current)).overview),
  }),
  route({
    method: 'GET',
    path: '/map',
    operationId: 'drawMap',
    summary: 'The streets, water and parks within a box, as GeoJSON',
    parameters: MAP_PARAMETERS,
    answer: reference('Map'),
    handle: (exchange, { bbox, language }, { served }) =>
      exchange.json(served.current.map(bbox as BoundingBox, { language })),
  }),
  route({
    method: 'GET',
    path: '/health',
    operationId: 'checkHealth',
    summary: 'Whether the service is up, and which model it has',
    parameters: {},
    answer: reference('Health'),
    handle: (exchange, _, { served, workload }) =>
      exchange.json({
        status: 'ok',
        places: served.current.places.length,
        modelLoadedAt: served.loadedAt.toISOString(),
        modelIsStale: served.isStale,
        running: workload.running,
      } satisfies Health),
  }),
]

export function handlerOf(
  { parameters, handle }: Route,
  service: Service,
): (exchange: Exchange) => Response | Promise<Response> {
  return (exchange) => handle(exchange, readParameters(parameters, exchange.req.queries()), service)
}

// The operations that plan a trip, or time a given one.

import { cluesIn } from '../hosting/choice.js'
import type { Guide } from '../hosting/guide.js'
import { SERVICE_LIMITS } from '../hosting/limits.js'
import { checkQuery, remarksOnUnknownKeys } from '../hosting/queries.js'
import type { Model } from '../model.js'
import * as schema from '../planning/fields/schema.js'
import { QUERY_KEYS, SCHEDULE_KEYS } from '../planning/keys.js'
import { addRemarks } from '../planning/remarks.js'
import { boundsAround } from '../planning/street-map.js'
import type { RecommendOptions, ScheduleQuery, Trip } from '../planning/types.js'
import { type TripFormat, formatTrip, wantsPaths } from '../report/trip.js'
import { reference } from './answers.js'
import {
  FORMAT_PARAMETER,
  SCHEDULE_PARAMETERS,
  SEARCH_PARAMETERS,
  type ValuesOf,
  city,
} from './parameters.js'
import { readQuery } from './query-body.js'
import { type Route, type Backend, cityFor, json, route } from './route.js'
import { type Exchange, send, sendJson, sendWithMap } from './send.js'

/** Text comes first, since a generated client reads every answer as the first type that it knows. */
const MEDIA_TYPES: Record<TripFormat, string> = {
  text: 'text/plain',
  json: 'application/json',
  geojson: 'application/geo+json',
  gpx: 'application/gpx+xml',
  kml: 'application/vnd.google-earth.kml+xml',
  ics: 'text/calendar',
  html: 'text/html',
}
const MOST_DOTS = 1000

type Values = ValuesOf<typeof SEARCH_PARAMETERS & { city: typeof city; format: typeof FORMAT_PARAMETER }>
type Planning = (model: Model, query: ScheduleQuery, options: RecommendOptions) => Promise<Trip>

async function sendFile(
  exchange: Exchange,
  trip: Trip,
  format: TripFormat,
  { guide, language, signal }: { guide: Guide; language: string | undefined; signal: AbortSignal },
): Promise<Response> {
  const type = `${MEDIA_TYPES[format]}; charset=utf-8`
  const bounds = format === 'html' && boundsAround(trip)
  if (!bounds) return send(exchange, type, formatTrip(trip, format))
  const box = [bounds.west, bounds.south, bounds.east, bounds.north] as const
  const places = await guide.find({ box, limit: MOST_DOTS }, signal)
  if (!guide.model.hasStreets) return send(exchange, type, formatTrip(trip, format, { places }))
  const { map, features } = await guide.model.encodeMap(box, language, signal)
  return sendWithMap(exchange, type, formatTrip(trip, format, { places, map }), features)
}

function handler(plan: Planning, keys: readonly string[]): Route['handle'] {
  return async (exchange: Exchange, values: Values, { cities }: Backend): Promise<Response> => {
    const { solver, scorer, seed, format = 'json' } = values
    const given = await readQuery(exchange.req.raw)
    // With a single model, a query's own `city` is a key that is none of ours.
    const chosen = cityFor(
      exchange,
      cities,
      values.city ?? (cities.isSingle ? undefined : given.city),
      cluesIn(given),
    )
    const known = cities.isSingle ? keys : [...keys, 'city']
    const isProof = solver === 'exact' || solver === 'ilp'
    const timeLimitMs = values.timeLimitMs ?? (isProof ? SERVICE_LIMITS.proofMs : undefined)
    return cities.use(chosen, exchange.req.raw.signal, async (guide, signal) => {
      const { model } = guide
      const [query, paths] = [checkQuery(given, model), wantsPaths(values, model)]
      const trip = await plan(model, query, { solver, scorer, seed, timeLimitMs, paths, signal })
      addRemarks(trip, remarksOnUnknownKeys(query, known))
      if (format === 'json') return sendJson(exchange, trip)
      const response = await sendFile(exchange, trip, format, { guide, language: query.language, signal })
      response.headers.set(
        'content-disposition',
        `attachment; filename="trip.${format === 'text' ? 'txt' : format}"`,
      )
      return response
    })
  }
}

/** A generated client has one type for an operation's answer, so files have an operation of their own. */
function withExport(operationId: string, trip: Omit<Route, 'method' | 'answers'>): Route[] {
  const fileSchema = (type: string): schema.Schema =>
    type.endsWith('json') ? { type: 'object' } : schema.text
  return [
    route({
      ...trip,
      method: 'POST',
      parameters: { ...trip.parameters, format: { ...FORMAT_PARAMETER, isUnlisted: true } },
      answers: json(reference('Trip')),
    }),
    route({
      ...trip,
      method: 'POST',
      path: `${trip.path}/export`,
      operationId,
      summary: `As ${trip.path}, but as a file for a map, a calendar or a reader`,
      parameters: { ...trip.parameters, format: { ...FORMAT_PARAMETER, required: true } },
      answers: Object.fromEntries(Object.values(MEDIA_TYPES).map((type) => [type, fileSchema(type)])),
    }),
  ]
}

export const TRIP_ROUTES = [
  ...withExport('exportTrip', {
    path: '/trips',
    operationId: 'recommend',
    summary: 'The best trip that fits a query',
    parameters: { city, ...SEARCH_PARAMETERS },
    body: 'Query',
    handle: handler((model, query, options) => model.recommend(query, options), QUERY_KEYS),
  }),
  ...withExport('exportSchedule', {
    path: '/schedule',
    operationId: 'schedule',
    summary: "A traveller's own stops, timed in their order, with any problems listed",
    parameters: { city, ...SCHEDULE_PARAMETERS },
    body: 'ScheduleQuery',
    handle: handler(
      (model, query, { scorer, paths, signal }) => model.schedule(query, { scorer, paths, signal }),
      SCHEDULE_KEYS,
    ),
  }),
]

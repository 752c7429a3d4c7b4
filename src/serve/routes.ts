// The service's operations, but for those of trips.

import type { BoundingBox } from '../data/options.js'
import { Circle, checkHasCities } from '../hosting/choice.js'
import { checkLanguage, inLanguage } from '../model/language.js'
import * as schema from '../planning/fields/schema.js'
import { type CityEntry, type Health, arrayOf, reference } from './answers.js'
import { MAP_PARAMETERS, PLACE_PARAMETERS, city } from './parameters.js'
import { cityFor, json, route } from './route.js'
import { send, sendJson, sendWithMap } from './send.js'
import { TRIP_ROUTES } from './trip-routes.js'

export const ROUTES = [
  ...TRIP_ROUTES,
  route({
    method: 'GET',
    path: '/places',
    operationId: 'findPlaces',
    summary: 'Places by name, id or position',
    parameters: PLACE_PARAMETERS,
    answers: json(arrayOf(reference('Place'))),
    handle(exchange, { city: name, q, id, bbox, limit, language }, { cities }) {
      const chosen = cityFor(exchange, cities, name, [
        bbox && Circle.around(bbox),
        ...(id ?? [q || undefined]),
      ])
      const search = { text: q, ids: id, box: bbox, limit: limit ?? id?.length ?? 10 }
      const reader = language === undefined ? undefined : checkLanguage('language', language)
      return cities.use(chosen, exchange.req.raw.signal, async (guide, signal) => {
        const found = await guide.find(search, signal)
        return sendJson(
          exchange,
          found.map((place) => inLanguage(place, reader)),
        )
      })
    },
  }),
  route({
    method: 'GET',
    path: '/cities',
    operationId: 'listCities',
    summary: 'The cities, each with its name and the state of its model',
    parameters: {},
    answers: json(arrayOf(reference('CityEntry'))),
    handle: (exchange, _, { cities }) =>
      sendJson(
        exchange,
        cities.all.map(
          ({ name, overview: { places, timeZone, start }, guide, loadedAt, isStale }): CityEntry => ({
            name,
            places,
            timeZone,
            lat: start.lat,
            lon: start.lon,
            modelIsInMemory: guide !== undefined,
            modelLoadedAt: loadedAt.toISOString(),
            modelIsStale: isStale,
          }),
        ),
      ),
  }),
  route({
    method: 'GET',
    path: '/city',
    operationId: 'describeCity',
    summary: "A city's time zone, its categories and themes, and a popular place to start from",
    parameters: { city },
    answers: json(reference('City')),
    handle: (exchange, values, { cities }) =>
      sendJson(exchange, cityFor(exchange, cities, cities.isSingle ? undefined : values.city).overview),
  }),
  route({
    method: 'GET',
    path: '/map',
    operationId: 'drawMap',
    summary: 'The streets, water and parks within a box, as GeoJSON',
    parameters: MAP_PARAMETERS,
    answers: json(reference('Map')),
    handle(exchange, { city: name, bbox, language }, { cities }) {
      const box = bbox as BoundingBox
      const chosen = cityFor(exchange, cities, name, [Circle.around(box)])
      return cities.use(chosen, exchange.req.raw.signal, async ({ model }, signal) => {
        const { map, features } = await model.encodeMap(box, language, signal)
        return sendWithMap(exchange, 'application/json', JSON.stringify(map), features)
      })
    },
  }),
  route({
    method: 'GET',
    path: '/health',
    operationId: 'checkHealth',
    summary: 'Whether the service is up, and whether its models are current',
    parameters: {},
    answers: json(reference('Health')),
    isProbe: true,
    handle(exchange, _, { cities }) {
      checkHasCities(cities)
      const { all, workload } = cities
      return sendJson(exchange, {
        status: 'ok',
        cities: all.length,
        places: all.reduce((sum, { overview }) => sum + overview.places, 0),
        modelLoadedAt: new Date(Math.max(...all.map(({ loadedAt }) => loadedAt.getTime()))).toISOString(),
        modelIsStale: all.some(({ isStale }) => isStale),
        running: workload.running,
      } satisfies Health)
    },
  }),
  route({
    method: 'GET',
    path: '/metrics',
    operationId: 'readMetrics',
    summary: 'Counts and times of requests, and the use of memory, for Prometheus',
    parameters: {},
    answers: { 'text/plain': schema.text },
    isProbe: true,
    handle: (exchange, _, { cities, metrics }) =>
      send(exchange, 'text/plain; version=0.0.4; charset=utf-8', metrics.text(cities)),
  }),
]

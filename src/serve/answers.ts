// What the service answers, as types for its page and as schemas for its OpenAPI document.

import { VISITS } from '../data/place.js'
import type { CityOverview } from '../hosting/guide.js'
import type { Place } from '../model/catalog.js'
import * as schema from '../planning/fields/schema.js'
import type { MapFeature, StreetLabel, StreetMap } from '../planning/street-map.js'
import type { Ride, Stop, Trip } from '../planning/types.js'
import { STATUSES } from './errors.js'

export interface CityEntry extends Pick<CityOverview, 'name' | 'places' | 'timeZone'> {
  /** Of a popular place. */
  lat: number
  lon: number
  modelIsInMemory: boolean
  modelLoadedAt: string
  modelIsStale: boolean
}

export interface Health {
  status: 'ok'
  cities: number
  /** Of all cities. */
  places: number
  /** The latest. */
  modelLoadedAt: string
  /** A model's file has changed, and cannot be opened. */
  modelIsStale: boolean
  /** Requests that are being worked on. */
  running: number
}

/** The type checker holds each schema to its type's keys. */
function shape<T>(properties: Record<keyof T, schema.Schema>, required: (keyof T & string)[]): schema.Schema {
  return schema.object(properties, required)
}

export function reference(name: string): schema.Schema {
  return { $ref: `#/components/schemas/${name}` }
}

export function arrayOf(items: schema.Schema): schema.Schema {
  return { type: 'array', items }
}

const { text, boolean } = schema
const [number, whole] = [{ type: 'number' }, { type: 'integer' }]
/** JSON has no NaN for an unknown position, and no Infinity for a time without an end. */
const numberOrNull = { type: ['number', 'null'] }
/** Positions, each a longitude and a latitude. */
const line = arrayOf(arrayOf(number))
const position = {
  id: text,
  name: text,
  localName: text,
  lat: numberOrNull,
  lon: numberOrNull,
  category: text,
  website: text,
  wikipedia: text,
}

const LAYERS: MapFeature['properties']['layer'][] = [
  'park',
  'water',
  'river',
  'railway',
  'path',
  'street',
  'road',
]

export const ANSWER_SCHEMAS = {
  Place: shape<Place>(
    {
      ...position,
      kind: text,
      visitors: whole,
      stayMinutes: number,
      openingHours: text,
      price: number,
      hasFee: boolean,
      popularity: number,
      visit: schema.oneOf(VISITS),
      names: schema.record(text),
      wikidata: text,
    },
    ['id', 'name', 'lat', 'lon', 'category', 'stayMinutes', 'openingHours'],
  ),
  RideStop: schema.object({ id: text, name: text, lat: number, lon: number }, ['id', 'name', 'lat', 'lon']),
  Ride: shape<Ride>(
    {
      tripId: text,
      line: text,
      headsign: text,
      vehicle: text,
      from: reference('RideStop'),
      to: reference('RideStop'),
      departureTime: text,
      arrivalTime: text,
      walkMinutes: number,
      stopCount: whole,
      operator: text,
      colour: text,
      textColour: text,
      everyMinutes: number,
      approximate: boolean,
      path: line,
    },
    ['tripId', 'line', 'headsign', 'vehicle', 'from', 'to', 'departureTime', 'arrivalTime'],
  ),
  Stop: shape<Stop>(
    {
      ...position,
      kind: schema.oneOf(['booking', 'break']),
      label: text,
      price: number,
      day: whole,
      travelMinutes: numberOrNull,
      mode: schema.oneOf(['walk', 'ride']),
      rides: arrayOf(reference('Ride')),
      path: line,
      passes: arrayOf(schema.object({ id: text, name: text, localName: text }, ['id', 'name'])),
      arrivalMinutes: number,
      waitMinutes: number,
      stayMinutes: number,
      arrivalTime: text,
      departureTime: text,
      hoursUnknown: boolean,
      probability: number,
      reasons: arrayOf(schema.object({ code: text, text, place: text }, ['code', 'text'])),
    },
    [
      'id',
      'name',
      'lat',
      'lon',
      'category',
      'day',
      'travelMinutes',
      'arrivalMinutes',
      'waitMinutes',
      'stayMinutes',
    ],
  ),
  Trip: shape<Trip>(
    {
      stops: arrayOf(reference('Stop')),
      totalMinutes: number,
      totalPrice: number,
      score: numberOrNull,
      optimal: boolean,
      solver: text,
      scorer: text,
      personalised: boolean,
      basis: schema.oneOf(['user', 'history', 'interests', 'crowd', 'places']),
      remarks: arrayOf(schema.object({ code: text, text, day: whole, stop: whole }, ['code', 'text'])),
      notes: arrayOf(text),
      days: arrayOf(schema.object({ budgetMinutes: numberOrNull, totalMinutes: number })),
      timeZone: text,
      alternatives: arrayOf(reference('Trip')),
      leftOut: arrayOf(schema.object({ id: text, name: text, reason: text, text })),
      attribution: text,
      problems: arrayOf(
        schema.object({ code: text, place: text, day: whole, stop: whole, text }, ['code', 'text']),
      ),
    },
    ['stops', 'totalMinutes', 'score', 'optimal', 'solver', 'scorer', 'personalised', 'basis', 'notes'],
  ),
  City: shape<CityOverview>(
    {
      name: text,
      places: whole,
      timeZone: text,
      categories: arrayOf(text),
      themes: arrayOf(text),
      hasRestaurants: boolean,
      hasStreets: boolean,
      timetables: arrayOf(
        schema.object({ credit: text, dates: arrayOf(arrayOf(text)) }, ['credit', 'dates']),
      ),
      attribution: text,
      start: reference('Place'),
    },
    ['name', 'places', 'timeZone', 'categories', 'themes', 'hasRestaurants', 'hasStreets', 'start'],
  ),
  CityEntry: shape<CityEntry>(
    {
      name: text,
      places: whole,
      timeZone: text,
      lat: numberOrNull,
      lon: numberOrNull,
      modelIsInMemory: boolean,
      modelLoadedAt: text,
      modelIsStale: boolean,
    },
    ['name', 'places', 'timeZone', 'lat', 'lon', 'modelIsInMemory', 'modelLoadedAt', 'modelIsStale'],
  ),
  Health: shape<Health>(
    {
      status: schema.oneOf(['ok']),
      cities: whole,
      places: whole,
      modelLoadedAt: text,
      modelIsStale: boolean,
      running: whole,
    },
    ['status', 'cities', 'places', 'modelLoadedAt', 'modelIsStale', 'running'],
  ),
  MapFeature: shape<MapFeature>(
    {
      type: schema.oneOf(['Feature']),
      properties: schema.object({ layer: schema.oneOf(LAYERS) }, ['layer']),
      geometry: schema.object(
        { type: schema.oneOf(['Polygon', 'MultiLineString']), coordinates: arrayOf(line) },
        ['type', 'coordinates'],
      ),
    },
    ['type', 'properties', 'geometry'],
  ),
  StreetLabel: shape<StreetLabel>({ name: text, ends: line }, ['name', 'ends']),
  Map: shape<StreetMap>(
    {
      type: schema.oneOf(['FeatureCollection']),
      attribution: text,
      features: arrayOf(reference('MapFeature')),
      labels: arrayOf(reference('StreetLabel')),
    },
    ['type', 'attribution', 'features'],
  ),
  Error: schema.object(
    {
      code: schema.oneOf([...Object.keys(STATUSES), 'INTERNAL']),
      message: text,
      suggestions: arrayOf(text),
      leastBudget: numberOrNull,
      leastIsProved: boolean,
      obstacle: text,
      places: arrayOf(text),
      bookings: arrayOf(whole),
      day: whole,
      proved: boolean,
    },
    ['code', 'message'],
  ),
}

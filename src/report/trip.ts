import * as check from '../check.js'
import { LIMITS } from '../limits.js'
import type { Trip } from '../planning/types.js'
import { tripAsCalendar } from './calendar.js'
import { tripAsGeoJson, tripAsGpx } from './geo-formats.js'
import { tripAsKml } from './kml.js'
import { tripAsText } from './timetable.js'
import { type MapOptions, tripAsPage } from './trip-page.js'

const WRITERS = {
  text: tripAsText,
  json: (trip: Trip): string => JSON.stringify(trip, null, 2),
  geojson: tripAsGeoJson,
  gpx: tripAsGpx,
  kml: tripAsKml,
  ics: tripAsCalendar,
  html: tripAsPage,
}

export type TripFormat = keyof typeof WRITERS
export const TRIP_FORMATS = Object.keys(WRITERS) as TripFormat[]

/** A trip as a timetable, JSON, GeoJSON, GPX, KML, an iCalendar file, or a page with a map. */
export function formatTrip(trip: Trip, format: TripFormat = 'text', options: MapOptions = {}): string {
  check.object('The options', options, ['places', 'tiles', 'attribution'])
  check.optional(check.text, 'attribution', options.attribution)
  if (options.places !== undefined) check.list('places', options.places, check.object, LIMITS.places)
  if (options.tiles !== undefined && !/^https?:\/\/.*\{z\}/.test(check.text('tiles', options.tiles))) {
    throw check.invalid('tiles', 'an http or https URL with {z}, {x} and {y}', options.tiles)
  }
  const write = WRITERS[check.oneOf('format', format, TRIP_FORMATS)]
  return check.formatted('The trip', 'the awaited result of recommend', () =>
    write(check.object('The trip', trip), options),
  )
}

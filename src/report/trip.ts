import * as check from '../check.js'
import type { Trip } from '../planning/types.js'
import { tripAsCalendar } from './calendar.js'
import { tripAsGeoJson, tripAsGpx } from './geo-formats.js'
import { tripAsKml } from './kml.js'
import { type MapOptions, checkMapOptions } from './map-options.js'
import { tripAsText } from './timetable.js'
import { tripAsPage } from './trip-page.js'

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
const MAP_FORMATS: readonly TripFormat[] = ['html', 'geojson', 'gpx', 'kml']

/** Unless the caller has said, a format with a map gets paths if the model has streets. */
export function wantsPaths(
  { paths, format = 'json' }: { paths?: boolean; format?: TripFormat },
  { hasStreets }: { hasStreets: boolean },
): boolean {
  return paths ?? (hasStreets && MAP_FORMATS.includes(format))
}

/** A trip as a timetable, JSON, GeoJSON, GPX, KML, an iCalendar file, or a page with a map. */
export function formatTrip(trip: Trip, format: TripFormat = 'text', options: MapOptions = {}): string {
  checkMapOptions(options)
  const write = WRITERS[check.oneOf('format', format, TRIP_FORMATS)]
  return check.formatted('The trip', 'the awaited result of recommend', () =>
    write(check.object('The trip', trip), options),
  )
}

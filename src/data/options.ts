import { IANAZone } from 'luxon'
import type { Progress } from '../addon.js'
import * as check from '../check.js'
import { DATASET_KEYS, LEARNING_HOMES, SOURCE_KEYS, keyed } from '../keys.js'
import { KINDS, type Kind } from './place.js'

/** A row as a database driver or `JSON.parse` gives it. Its keys are matched like column names. */
export type Rows = Iterable<object> | AsyncIterable<object>

/** A path, a `file:` URL, `'-'` for standard input, or a stream of bytes. */
export type FileSource = string | URL | AsyncIterable<Uint8Array>

/** For each field, the name of its column, or its number from 1. */
export type ColumnMap<Field extends string> = Partial<Record<Field, string | number>>

export type CheckinField =
  | 'user'
  | 'poi'
  | 'time'
  | 'date'
  | 'endTime'
  | 'trip'
  | 'checkinId'
  | 'lat'
  | 'lon'
  | 'position'
  | 'name'
  | 'category'
export type PlaceField =
  | 'id'
  | 'name'
  | 'lat'
  | 'lon'
  | 'position'
  | 'category'
  | 'stay'
  | 'staySeconds'
  | 'stayHours'
  | 'hours'
  | 'opens'
  | 'closes'
  | 'placeKind'
  | 'popularity'
  | 'rating'
  | 'price'
export type OverrideField = PlaceField | 'wikidata' | 'views' | 'hide' | 'visit' | 'website' | 'wikipedia'
export type TravelField = 'from' | 'to' | 'metres' | 'kilometres' | 'seconds' | 'minutes'

/** Where street times come from. Requests go to `url` and nowhere else. */
export interface RoutingOptions {
  engine: 'osrm' | 'valhalla'
  /** The server's base URL. */
  url: string
  /** Pairs in one request. By default the engine's own limit: 10,000 for OSRM, 2,500 for Valhalla. */
  maxPairs?: number
  /** A place further than this from a street gets estimated times. Default 250. */
  snapMetres?: number
  /** The speed of the profile that an OSRM server was built with. Default 5, which is its foot profile's. */
  profileSpeedKmh?: number
  /** Store times to only this many near places. Default: all up to 500 places, and 32 beyond. */
  neighbours?: number
  /** For one request. Default 30,000. */
  timeoutMs?: number
  /** Further tries after a time-out, a lost connection, 429 or 5xx. Default 3. */
  retries?: number
  onProgress?: (progress: Progress) => void
}

/** West, south, east and north, in degrees. */
export type BoundingBox = readonly [west: number, south: number, east: number, north: number]

export const STAY_UNITS = ['seconds', 'minutes', 'hours'] as const

export interface DatasetOptions {
  /** An OpenStreetMap extract (.osm.pbf). It gives the streets, and the places too if no table does. */
  osm?: FileSource
  /** The part of the extract to use. */
  bbox?: BoundingBox
  /** GTFS feeds, each a zip or a folder. They give the timetable for `transport: 'transit'`. */
  gtfs?: FileSource | readonly FileSource[]
  /** Called while an extract or a feed is read, and its streets or stops are indexed. */
  onProgress?: (progress: Progress) => void
  /** Walking speed. Default 4; with OSRM, that of its profile. A router's times are for this speed. */
  speedKmh?: number
  routing?: RoutingOptions
  /** The city's IANA time zone. Times without an offset are read in it, or else as UTC. */
  timeZone?: string
  /** For columns whose names are not recognised, and files without a header. */
  columns?: {
    checkins?: ColumnMap<CheckinField>
    pois?: ColumnMap<PlaceField>
    distances?: ColumnMap<TravelField>
    durations?: ColumnMap<TravelField>
    rides?: ColumnMap<TravelField>
    overrides?: ColumnMap<OverrideField>
  }
  /** For a table, the sheet of its workbook or the file in its zip, where several would do. */
  sheets?: Partial<Record<keyof Sources<unknown>, string>>
  /** The unit of the numbers in the `stay` column. Default minutes. */
  stayUnit?: (typeof STAY_UNITS)[number]
  /** A check-in without a place id goes to the nearest place within this many metres. Default 200. */
  matchMetres?: number
  /** The kind of place that a category stands for, where its name does not show it or misleads. */
  kinds?: Record<string, Kind> | ReadonlyMap<string, Kind>
  /** For text that is neither UTF-8 nor UTF-16, such as `'windows-1251'` or `'shift_jis'`. */
  encoding?: string
  /** The decimal mark, where the numbers do not show it. */
  decimal?: '.' | ','
  /** How to read 01/02/2024, where no date in the file shows it. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd'
  /** The unit of numeric times. `'days'` is a spreadsheet's serial date. */
  timeUnit?: 'seconds' | 'milliseconds' | 'microseconds' | 'nanoseconds' | 'days'
  /** True exchanges every latitude and longitude; false exchanges none. By default it is detected. */
  swapCoordinates?: boolean
  /** Refuse the data instead of skipping a row. */
  strict?: boolean
  signal?: AbortSignal
}

export interface Sources<Source> {
  /** May be left out, for a city of places only. */
  checkins?: Source
  /** May be left out if the check-ins have coordinates. */
  pois?: Source
  /** Lengths between places, walked at `speedKmh`. */
  distances?: Source
  /** Times between places. */
  durations?: Source
  /** Times between places by a ride, read like `durations`. It may stand beside any source of walking times. */
  rides?: Source
  /** Changes, hides or adds places of the extract or of `pois`, by their ids or Wikidata items. */
  overrides?: Source
}

export function checkTimeZone(name: string, value: unknown): string {
  if (typeof value === 'string' && value.length < 100 && IANAZone.isValidZone(value)) return value
  throw check.invalid(name, 'an IANA time zone such as "Europe/Rome"', value)
}

const MOST_MATCH_METRES = 10_000

export const SPEED_RANGE_KMH = [0.1, 1000] as const

export function checkSpeed(name: string, value: unknown): number {
  return check.number(name, value, ...SPEED_RANGE_KMH)
}

export function checkDatasetOptions(options: Sources<unknown> & DatasetOptions): void {
  keyed('The options', options, [...DATASET_KEYS, 'signal', 'onProgress'], LEARNING_HOMES)
  check.optional(checkSpeed, 'speedKmh', options.speedKmh)
  check.optional(checkTimeZone, 'timeZone', options.timeZone)
  for (const table of Object.keys(check.optional(check.object, 'columns', options.columns) ?? {}))
    check.oneOf('A key of columns', table, SOURCE_KEYS)
  for (const [category, kind] of check.optional(check.entries, 'kinds', options.kinds) ?? [])
    check.oneOf(`The kind of ${check.show(check.text('A key of kinds', category))}`, kind, KINDS)
  if ('places' in options && check.isAbsent(options.pois))
    throw check.invalid('pois', 'that is the option for the places', undefined)
  check.optional(check.text, 'encoding', options.encoding)
  check.optional(check.oneOf, 'decimal', options.decimal, ['.', ','])
  check.optional(check.oneOf, 'dateOrder', options.dateOrder, ['dmy', 'mdy', 'ymd'])
  check.optional(check.oneOf, 'timeUnit', options.timeUnit, [
    'seconds',
    'milliseconds',
    'microseconds',
    'nanoseconds',
    'days',
  ])
  check.optional(check.flag, 'swapCoordinates', options.swapCoordinates)
  check.optional(check.flag, 'strict', options.strict)
  check.optional(check.signal, 'signal', options.signal)
  check.optional(check.callback, 'onProgress', options.onProgress)
  check.optional(check.oneOf, 'stayUnit', options.stayUnit, STAY_UNITS)
  check.optional(check.number, 'matchMetres', options.matchMetres, 0, MOST_MATCH_METRES)
  for (const [table, name] of Object.entries(check.optional(check.object, 'sheets', options.sheets) ?? {}))
    check.optional(check.text, `sheets.${check.oneOf('A key of sheets', table, SOURCE_KEYS)}`, name)
  if ([options.checkins, options.pois, options.osm].every(check.isAbsent))
    throw check.invalid('checkins or pois', 'give at least one, or else osm', undefined)
  if (check.isAbsent(options.osm) && !check.isAbsent(options.bbox))
    throw check.invalid('osm', 'bbox is a part of an extract', undefined)
  if (!check.isAbsent(options.overrides) && [options.pois, options.osm].every(check.isAbsent))
    throw check.invalid('osm or pois', 'overrides change their places', undefined)
  const travel = [options.distances, options.durations, options.routing].filter(
    (source) => !check.isAbsent(source),
  )
  if (travel.length > 1)
    throw check.invalid(
      'The source of travel times',
      'one of distances, durations and routing',
      travel.length,
    )
}

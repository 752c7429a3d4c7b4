import { Readable } from 'node:stream'
import { type Progress, type Supervision, native, runNative } from '../addon.js'
import * as check from '../check.js'
import { throwIfAborted, untilAborted } from '../errors.js'
import { SOURCE_KEYS } from '../keys.js'
import type { TripLog } from './checkins/trips.js'
import { readCity } from './city.js'
import { Numbering } from './ids.js'
import {
  type DatasetOptions,
  type FileSource,
  type Rows,
  type Sources,
  checkDatasetOptions,
} from './options.js'
import { readExtract } from './osm/extract.js'
import { KINDS, type PlaceRecord } from './place.js'
import { citiesOf } from './places/cities.js'
import { timeZoneOf } from './positions.js'
import type { Reading, Source } from './read/table.js'
import { type DatasetSummary, summarise } from './summary.js'
import { listOfFeeds, readFeeds } from './travel/feeds.js'
import { checkRouting } from './travel/routing/fetch-legs.js'
import { readRides, readTravel, speedOf } from './travel/sources.js'
import { type Warning, type WarningCode, Warnings } from './warnings.js'

const FILE_KEYS = [...SOURCE_KEYS, 'osm'] as const
/** Progress is in thousandths. Reading an extract and feeds takes about this many, and indexing them the rest. */
const [READING_STEPS, ALL_STEPS] = [400, 1000]

/** As the addon numbers them. */
const ADMISSIONS = { enter: 0, pass: 2, look: 3 }

export interface DatasetStats {
  users: number
  /** Places listed, whether visited or not. */
  pois: number
  checkins: number
  /** Runs of check-ins at one place within a trip. */
  visits: number
  trips: number
}

/** @internal */
export interface DatasetContents {
  city: native.City
  /** In the order of their ids. */
  places: PlaceRecord[]
  /** The distinct categories, by the numbers that the addon has for them. */
  categories: string[]
  log: TripLog
  speedKmh: number
  timeZone: string
  /** Hours are to be read in the zone of each trip's start. */
  hasManyZones: boolean
}

/** A city's places and trips, ready to train on. Make one with {@link loadDataset} or {@link createDataset}. */
export class Dataset {
  readonly stats: DatasetStats
  /** What was read, to show whether the files were understood. */
  readonly summary: DatasetSummary
  readonly warnings: Warning[]
  readonly #contents: DatasetContents

  /** @internal */
  constructor(stats: DatasetStats, summary: DatasetSummary, warnings: Warning[], contents: DatasetContents) {
    this.stats = stats
    this.summary = summary
    this.warnings = warnings
    this.#contents = contents
  }

  /** @internal */
  static open(dataset: unknown): DatasetContents {
    if (dataset instanceof Dataset) return dataset.#contents
    throw check.invalid('The dataset', 'the awaited result of loadDataset or createDataset', dataset)
  }
}

/** Reads a city from tables in files, an OpenStreetMap extract, or both. `docs/input.md` describes them. */
export async function loadDataset(options: Sources<FileSource> & DatasetOptions): Promise<Dataset> {
  checkDatasetOptions(options)
  const fromStdin = filesOf(options).filter((file) => file === '-')
  if (fromStdin.length > 1)
    throw check.invalid('The number of files from standard input', 'at most 1', fromStdin.length)
  return supervised(options, (file) => ({ file }))
}

/** Builds a city from rows in arrays or async iterables. Their keys are matched like a file's column names. */
export async function createDataset(options: Sources<Rows> & DatasetOptions): Promise<Dataset> {
  checkDatasetOptions(options)
  return supervised(options, (rows) => ({ rows }))
}

function filesOf(options: Sources<unknown> & DatasetOptions): unknown[] {
  return [...FILE_KEYS.map((key) => options[key]), ...listOfFeeds(options.gtfs)]
}

/** Rejects on abort even while a source stalls, and leaves no stream open or able to end the process. */
async function supervised<Given>(
  options: Sources<Given> & DatasetOptions,
  wrap: (given: Given) => Source,
): Promise<Dataset> {
  const streams = filesOf(options).filter((source) => source instanceof Readable)
  // A stream may fail before its turn. Reading it then throws the same error.
  for (const stream of streams) stream.on('error', () => {})
  try {
    return await untilAborted(assemble(options, wrap), options.signal)
  } catch (error) {
    for (const stream of streams) stream.destroy()
    throw error
  }
}

async function assemble<Given>(
  options: Sources<Given> & DatasetOptions,
  wrap: (given: Given) => Source,
): Promise<Dataset> {
  throwIfAborted(options.signal)
  if (options.routing) checkRouting(options.routing)
  const source = (given: Given | undefined): Source | undefined =>
    check.isAbsent(given) ? undefined : wrap(given)
  const sources: Sources<Source> = {
    checkins: source(options.checkins),
    pois: source(options.pois),
    distances: source(options.distances),
    durations: source(options.durations),
    rides: source(options.rides),
    overrides: source(options.overrides),
  }
  const warnings = new Warnings(options.strict ?? false)
  const reading: Reading = { options, warnings, tables: [] }
  const { osm, bbox, signal, onProgress } = options
  const stage = (from: number, to: number): Supervision => ({
    signal,
    onProgress:
      onProgress &&
      (({ done, total }: Progress) =>
        onProgress({ done: from + Math.floor(((to - from) * done) / total), total: ALL_STEPS })),
  })

  const feeds = listOfFeeds(options.gtfs)
  const extractSteps = check.isAbsent(osm) ? 0 : READING_STEPS / (feeds.length > 0 ? 2 : 1)
  const extract = check.isAbsent(osm) ? undefined : await readExtract(osm, bbox, stage(0, extractSteps))
  const { places, log, kept } = await readCity(sources, extract, reading)
  const [speedKmh, categories] = [speedOf(options), new Numbering()]
  const data = {
    ...columnsOf(places, categories),
    ...(await readTravel(sources, places, speedKmh, reading)),
    rides: await readRides(sources, places, speedKmh, reading),
    ...log,
  }
  const cities = citiesOf(places)
  const hasManyCities = cities.length > 1
  const timeZone = options.timeZone ?? timeZoneOf(hasManyCities ? cities.slice(0, 1) : places)
  const timetable =
    feeds.length > 0
      ? await readFeeds(feeds, { ...data, timeZone }, warnings, stage(extractSteps, READING_STEPS))
      : undefined
  const city = await runNative(
    (control) =>
      native.createCity({ ...data, utcOffsets: timetable?.utcOffsets }, extract, control, timetable?.feeds),
    extract || timetable ? stage(READING_STEPS, ALL_STEPS - 1) : { signal },
  )
  if (extract || timetable) onProgress?.({ done: ALL_STEPS, total: ALL_STEPS })

  if (kept === 0) warnings.add('NO_CHECKINS')
  await warnOfPlaces(city, places, warnings)
  if (hasManyCities) warnings.add('MANY_CITIES', () => examplesOf(cities), cities.length)
  const hasManyZones = hasManyCities && !options.timeZone
  const stats = {
    users: log.userIds.length,
    pois: places.length,
    checkins: kept,
    visits: log.visitPlace.length,
    trips: log.tripUser.length,
  }
  const summary = summarise(reading.tables, places, timeZone, extract, timetable?.summaries)
  const contents = { city, places, categories: categories.ids, log, speedKmh, timeZone, hasManyZones }
  return new Dataset(stats, summary, warnings.list(), contents)
}

function columnsOf(
  places: PlaceRecord[],
  categories: Numbering,
): Omit<native.CityData, keyof TripLog | 'minutesPerMetre'> {
  // Quicker than Float64Array.from, which goes through an iterator.
  const column = (field: 'lat' | 'lon' | 'stay' | 'expectedStay' | 'popularity' | 'price'): Float64Array =>
    new Float64Array(places.map((place) => place[field] ?? NaN))
  const admissions = places.map(({ about }) =>
    about?.hasFee && about.visit !== 'pass' ? 1 : ADMISSIONS[about?.visit ?? 'enter'],
  )
  return {
    admission: admissions.some(Boolean) ? new Uint32Array(admissions) : undefined,
    lat: column('lat'),
    lon: column('lon'),
    stay: column('stay'),
    expectedStay: column('expectedStay'),
    hours: places.map(({ hours }) => hours),
    category: Uint32Array.from(places, (place) => categories.of(place.category)),
    kind: Uint32Array.from(places, ({ kind }) => KINDS.indexOf(kind)),
    popularity: column('popularity'),
    price: places.some(({ price }) => price >= 0) ? column('price') : undefined,
  }
}

function examplesOf(cities: PlaceRecord[]): string {
  const [first, second] = cities.map(({ name, lat, lon }) => `${check.show(name)} at ${lat}, ${lon}`)
  return `${first}, and ${second}`
}

function describe({ id, name, isNameless }: PlaceRecord): string {
  return `place ${JSON.stringify(id)}${isNameless || name === id ? '' : ` (${check.show(name)})`}`
}

/** Of what shows only once the addon has the city. */
async function warnOfPlaces(city: native.City, places: PlaceRecord[], warnings: Warnings): Promise<void> {
  const warn = (code: WarningCode, some: Uint32Array): void =>
    warnings.add(code, () => describe(places[some[0]]), some.length)
  const { borrowed, inferred } = await runNative(() => city.stays())
  if (inferred && places.some(({ stay }) => Number.isNaN(stay))) warnings.add('INFERRED_STAYS')
  warn(
    'BORROWED_STAY',
    borrowed.filter((place) => places[place].expectedStay === undefined),
  )
  warn('OFF_STREET_PLACE', city.offStreetPlaces())
  warn('UNCONNECTED_PLACE', city.cutOffPlaces())
}

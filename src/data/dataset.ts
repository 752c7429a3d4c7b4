import { Readable } from 'node:stream'
import { native, runNative } from '../addon.js'
import * as check from '../check.js'
import { TriprecError, throwIfAborted, untilAborted } from '../errors.js'
import { SOURCE_KEYS } from '../keys.js'
import { readCheckins } from './checkins.js'
import { warnOfGapsInHours } from './hours.js'
import { Numbering, compareIds } from './ids.js'
import { KINDS } from './kinds.js'
import {
  type DatasetOptions,
  type FileSource,
  type Rows,
  type Sources,
  checkDatasetOptions,
} from './options.js'
import { withKinds } from './place-kinds.js'
import { type PlaceRecord, readPlaces } from './places.js'
import { isOnGlobe, mendPositions, timeZoneOf } from './positions.js'
import type { Reading, Source } from './read/table.js'
import { checkRouting, defaultSpeedKmh, fetchLegs } from './routing/fetch-legs.js'
import { unconnectedPlaces } from './routing/unconnected.js'
import { measuredPace, minutesPerMetre, readLegs, tabulate } from './travel.js'
import { type TripLog, formTrips } from './trips.js'
import { type Warning, Warnings } from './warnings.js'

const DEFAULT_SPEED_KMH = 4
/** Nobody walks faster than this, as the crow flies. */
const FASTEST_WALK_KMH = 9
/** A router's times are scaled to the dataset's speed, so they are judged by how far they outrun it. */
const MOST_ROUTER_SPEED_RATIO = 1.8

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
}

/** A city's places and trips, ready to train on. Make one with {@link loadDataset} or {@link createDataset}. */
export class Dataset {
  readonly stats: DatasetStats
  readonly warnings: Warning[]
  readonly #contents: DatasetContents

  /** @internal */
  constructor(stats: DatasetStats, warnings: Warning[], contents: DatasetContents) {
    this.stats = stats
    this.warnings = warnings
    this.#contents = contents
  }

  /** @internal */
  static open(dataset: unknown): DatasetContents {
    if (dataset instanceof Dataset) return dataset.#contents
    throw check.invalid('The dataset', 'the awaited result of loadDataset or createDataset', dataset)
  }
}

/** Reads a city from CSV, JSON, JSON Lines or GeoJSON files. `docs/input.md` describes them. */
export async function loadDataset(options: Sources<FileSource> & DatasetOptions): Promise<Dataset> {
  checkDatasetOptions(options)
  const fromStdin = SOURCE_KEYS.filter((key) => options[key] === '-')
  if (fromStdin.length > 1)
    throw check.invalid('The number of files from standard input', 'at most 1', fromStdin.length)
  return supervised(options, (file) => ({ file }))
}

/** Builds a city from rows in arrays or async iterables. Their keys are matched like a file's column names. */
export async function createDataset(options: Sources<Rows> & DatasetOptions): Promise<Dataset> {
  checkDatasetOptions(options)
  return supervised(options, (rows) => ({ rows }))
}

/** Rejects on abort even while a source stalls, and leaves no stream open or able to end the process. */
async function supervised<Given>(
  options: Sources<Given> & DatasetOptions,
  wrap: (given: Given) => Source,
): Promise<Dataset> {
  const streams = SOURCE_KEYS.map((key) => options[key]).filter((source) => source instanceof Readable)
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
  }
  const warnings = new Warnings(options.strict ?? false)
  const reading: Reading = { options, warnings }

  const { places, log, kept } = await readCity(sources, reading)
  const speedKmh =
    options.speedKmh ?? (options.routing ? defaultSpeedKmh(options.routing) : DEFAULT_SPEED_KMH)
  const travel = await readTravel(sources, places, speedKmh, reading)
  const rides =
    sources.rides &&
    (await tabulate(
      await readLegs(sources.rides, 'rides', places, speedKmh, reading),
      places.length,
      reading,
    ))
  const categories = new Numbering()
  const column = (field: 'lat' | 'lon' | 'stay' | 'popularity' | 'price'): Float64Array =>
    Float64Array.from(places, (place) => place[field])
  const category = Uint32Array.from(places, (place) => categories.of(place.category))
  const data = {
    lat: column('lat'),
    lon: column('lon'),
    stay: column('stay'),
    hours: places.map(({ hours }) => hours),
    category,
    kind: Uint32Array.from(places, ({ kind }) => KINDS.indexOf(kind)),
    popularity: column('popularity'),
    price: places.some(({ price }) => price >= 0) ? column('price') : undefined,
    rides,
    ...travel,
    ...log,
  }
  const city = await runNative(() => native.createCity(data), { signal: options.signal })

  const { borrowed, inferred } = await runNative(() => city.stays())
  if (kept === 0) warnings.add('NO_CHECKINS')
  if (inferred && places.some(({ stay }) => Number.isNaN(stay))) warnings.add('INFERRED_STAYS')
  warnings.add('BORROWED_STAY', () => `place ${JSON.stringify(places[borrowed[0]].id)}`, borrowed.length)
  const stats = {
    users: log.userIds.length,
    pois: places.length,
    checkins: kept,
    visits: log.visitPlace.length,
    trips: log.tripUser.length,
  }
  const timeZone = options.timeZone ?? timeZoneOf(places)
  return new Dataset(stats, warnings.list(), {
    city,
    places,
    categories: categories.ids,
    log,
    speedKmh,
    timeZone,
  })
}

async function readCity(
  sources: Sources<Source>,
  reading: Reading,
): Promise<{ places: PlaceRecord[]; log: TripLog; kept: number }> {
  const needsPositions = !sources.distances && !sources.durations
  const listed = sources.pois && (await readPlaces(sources.pois, needsPositions, reading))
  const read = sources.checkins && (await readCheckins(sources.checkins, listed, needsPositions, reading))
  const found = read?.places ?? listed ?? []
  if (found.length === 0) throw new TriprecError('BAD_DATA', 'There are no places: the data has no rows.')

  // Sorting by id makes the dataset, and so the model, the same for any order of rows.
  const order = found.map((_, index) => index).sort((a, b) => compareIds(found[a].id, found[b].id))
  const rank = new Uint32Array(found.length)
  order.forEach((index, position) => (rank[index] = position))
  read?.checkins.place.forEach((place, row, column) => (column[row] = rank[place]))
  const places = withKinds(
    order.map((index) => found[index]),
    reading,
  )
  mendPositions(places, reading.options.swapCoordinates, reading.warnings)
  if (needsPositions && !places.some(isOnGlobe)) {
    throw new TriprecError(
      'BAD_DATA',
      'No place has a usable position. Give latitude and longitude in decimal degrees, or a distance table.',
    )
  }
  await warnOfGapsInHours(places, reading)
  return { places, ...(await formTrips(read?.checkins, reading)) }
}

async function readTravel(
  { distances, durations }: Sources<Source>,
  places: PlaceRecord[],
  speedKmh: number,
  reading: Reading,
): Promise<Pick<native.CityData, 'table' | 'minutesPerMetre'>> {
  const [file, { routing }] = [distances ?? durations, reading.options]
  const legs = file
    ? await readLegs(file, distances ? 'distances' : 'durations', places, speedKmh, reading)
    : routing && (await fetchLegs(routing, places, speedKmh, reading))
  const walking = minutesPerMetre(speedKmh)
  if (!legs) return { minutesPerMetre: walking }

  const table = await tabulate(legs, places.length, reading)
  reading.warnings.add('DISTANCE_GAP', undefined, (places.length * (places.length - 1) - table.to.length) / 2)
  if (routing) {
    const cutOff = await unconnectedPlaces(table, reading.options.signal)
    reading.warnings.add(
      'UNCONNECTED_PLACE',
      () => `place ${JSON.stringify(places[cutOff[0]].id)}`,
      cutOff.length,
    )
  }
  const pace = speedKmh <= FASTEST_WALK_KMH || !distances ? measuredPace(table, places) : undefined
  const fastestKmh = routing ? MOST_ROUTER_SPEED_RATIO * speedKmh : FASTEST_WALK_KMH
  if (pace && pace < minutesPerMetre(fastestKmh))
    reading.warnings.add('CAR_SPEEDS', () => `${(0.06 / pace).toFixed(0)} km/h in a straight line`)
  return { table, minutesPerMetre: distances ? walking : (pace ?? walking) }
}

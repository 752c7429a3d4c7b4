// Brings the places and the check-ins together, whichever sources they come from.

import type { native } from '../addon.js'
import * as check from '../check.js'
import { TriprecError } from '../errors.js'
import { placeCheckins } from './checkins/nearest-place.js'
import { type ReadCheckins, readCheckins } from './checkins/table.js'
import { type TripLog, formTrips } from './checkins/trips.js'
import { compareIds } from './ids.js'
import type { Sources } from './options.js'
import { placesIn } from './osm/places.js'
import type { GivenPlace, PlaceRecord } from './place.js'
import { warnOfGapsInHours } from './places/hours.js'
import { withKinds } from './places/kinds.js'
import { withOverrides } from './places/overrides.js'
import { readPlaces } from './places/table.js'
import { isOnGlobe, mendPositions } from './positions.js'
import type { Reading, Source } from './read/table.js'
import { Warnings } from './warnings.js'

export interface City {
  /** In the order of their ids. */
  places: PlaceRecord[]
  log: TripLog
  /** How many check-ins are used. */
  kept: number
}

type Found = { places: GivenPlace[] } & Partial<ReadCheckins>

async function fromTables(
  sources: Sources<Source>,
  needsPositions: boolean,
  reading: Reading,
): Promise<Found> {
  const listed =
    sources.pois &&
    (await withOverrides(await readPlaces(sources.pois, needsPositions, reading), sources.overrides, reading))
  return sources.checkins
    ? readCheckins(sources.checkins, listed, needsPositions, reading)
    : { places: listed ?? [] }
}

/** The extract's places, unless the check-ins describe their own and refer to none of these. */
async function fromExtract(
  extract: native.Extract,
  { checkins, overrides }: Sources<Source>,
  reading: Reading,
): Promise<Found> {
  const warnings = new Warnings(false)
  const listed = await withOverrides(await placesIn(extract, { ...reading, warnings }), overrides, reading)
  const read = checkins && (await readCheckins(checkins, listed, true, reading))
  const column = read?.checkins.place
  if (
    read &&
    column?.length &&
    read.unplaced.rows.length === 0 &&
    column.every((own) => own >= listed.length)
  ) {
    if (overrides) reading.warnings.add('UNUSED_OVERRIDES', () => 'the check-ins have places of their own')
    column.forEach((place, row) => (column[row] = place - listed.length))
    return { ...read, places: read.places.slice(listed.length) }
  }
  if (listed.length === 0) {
    const where = check.isAbsent(reading.options.bbox)
      ? ''
      : ' within bbox, which is west, south, east, north'
    throw new TriprecError('BAD_DATA', `The extract has no sights or places to eat${where}.`)
  }
  reading.warnings.addAll(warnings)
  return read ?? { places: listed }
}

export async function readCity(
  sources: Sources<Source>,
  extract: native.Extract | undefined,
  reading: Reading,
): Promise<City> {
  const needsPositions = !sources.distances && !sources.durations
  const {
    places: found,
    checkins,
    unplaced,
  } = await (extract && !sources.pois
    ? fromExtract(extract, sources, reading)
    : fromTables(sources, needsPositions, reading))
  if (found.length === 0) throw new TriprecError('BAD_DATA', 'There are no places: the data has no rows.')

  // Sorting by id makes the dataset, and so the model, the same for any order of rows.
  const order = found.map((_, index) => index).sort((a, b) => compareIds(found[a].id, found[b].id))
  const rank = new Uint32Array(found.length)
  order.forEach((index, position) => (rank[index] = position))
  const column = checkins?.place ?? []
  for (let row = 0; row < column.length; row++) column[row] = rank[column[row]]
  const places = await withKinds(
    order.map((index) => found[index]),
    !extract || Boolean(sources.pois),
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
  const placed = checkins && unplaced && (await placeCheckins(checkins, unplaced, places, reading))
  return { places, ...(await formTrips(placed, reading)) }
}

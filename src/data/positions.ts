// Finds and mends positions that are unknown, exchanged or far off.

import timeZoneAt from '@photostructure/tz-lookup'
import { median } from './growable.js'
import type { Warnings } from './warnings.js'

export interface Position {
  lat: number
  lon: number
}

const EARTH_RADIUS_METRES = 6_371_008.8
const FAR_OFF_METRES = 100_000
const DAY_TRIP_METRES = 400_000

export function metresBetween(a: Position, b: Position): number {
  const radians = Math.PI / 180
  const across =
    Math.cos(a.lat * radians) * Math.cos(b.lat * radians) * Math.sin(((b.lon - a.lon) * radians) / 2) ** 2
  return (
    2 *
    EARTH_RADIUS_METRES *
    Math.asin(Math.min(1, Math.sqrt(Math.sin(((b.lat - a.lat) * radians) / 2) ** 2 + across)))
  )
}

export function isOnGlobe({ lat, lon }: Position): boolean {
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180
}

/** What exports write for "unknown". */
function isPlaceholder({ lat, lon }: Position): boolean {
  return (lat === 0 && lon === 0) || lat === -1 || lon === -1
}

function exchanged({ lat, lon }: Position): Position {
  return { lat: lon, lon: lat }
}

function centreOf(positions: Position[]): Position {
  const known = positions.filter(({ lat, lon }) => Math.abs(lat) <= 180 && Math.abs(lon) <= 180)
  const real = known.filter((position) => !isPlaceholder(position))
  const sample = real.length > 0 ? real : known
  return { lat: median(sample.map(({ lat }) => lat)), lon: median(sample.map(({ lon }) => lon)) }
}

/** The position that is nearest to the centre, which may itself lie at sea or between two cities. */
function middleOf(positions: Position[]): Position {
  const centre = centreOf(positions)
  let [nearest, least] = [centre, Infinity]
  for (const position of positions) {
    const apart = Math.hypot(position.lat - centre.lat, position.lon - centre.lon)
    if (apart < least) [nearest, least] = [position, apart]
  }
  return nearest
}

/** Undefined if the position is unknown. */
export function timeZoneAtPosition(position: Position): string | undefined {
  return isOnGlobe(position) ? timeZoneAt(position.lat, position.lon) : undefined
}

/** The time zone of the middle of the city; UTC if that is unknown. */
export function timeZoneOf(positions: Position[]): string {
  return timeZoneAtPosition(middleOf(positions)) ?? 'UTC'
}

function isInhabited(position: Position): boolean {
  return (
    isOnGlobe(position) && position.lat > -60 && !timeZoneAt(position.lat, position.lon).startsWith('Etc/')
  )
}

/** Tells the places that lie far from the city. A log of a whole region has none. */
export function farOffTest(positions: Position[]): (position: Position) => boolean {
  const centre = centreOf(positions)
  const distances = positions
    .filter((position) => isOnGlobe(position) && !isPlaceholder(position))
    .map((position) => metresBetween(centre, position))
  const limit = Math.max(FAR_OFF_METRES, 20 * (median(distances) || 0))
  return (position) => !(metresBetween(centre, position) <= limit)
}

/** Whether a position that is far off, and would not be if it were exchanged, is a slip. An overseas island is none. */
function isSlip(position: Position, centre: Position): boolean {
  const isInTown = metresBetween(centre, exchanged(position)) <= FAR_OFF_METRES
  if (!isInhabited(position)) return isInTown || isInhabited(exchanged(position)) || !isOnGlobe(position)
  // Alexandria, exchanged, is in Cairo.
  return isInTown && metresBetween(centre, position) > DAY_TRIP_METRES
}

/** Changes the places' positions. An unknown one becomes NaN. */
export function mendPositions(
  places: (Position & { id: string })[],
  swap: boolean | undefined,
  warnings: Warnings,
): void {
  const example = (place: (typeof places)[number]) => (): string =>
    `place ${JSON.stringify(place.id)} at ${place.lat}, ${place.lon}`
  let centre = middleOf(places)
  const looksExchanged =
    isOnGlobe(exchanged(centre)) &&
    (!isOnGlobe(centre) || (!isInhabited(centre) && isInhabited(exchanged(centre))))
  if (swap ?? looksExchanged) {
    if (!swap) warnings.add('SWAPPED_POSITION', example(places[0]), places.length)
    for (const place of places) Object.assign(place, exchanged(place))
  }
  const isFarOff = farOffTest(places)
  centre = middleOf(places)
  for (const place of places) {
    if (isOnGlobe(place) && !isFarOff(place)) continue
    if (
      swap !== false &&
      isOnGlobe(exchanged(place)) &&
      !isFarOff(exchanged(place)) &&
      isSlip(place, centre)
    ) {
      warnings.add('SWAPPED_POSITION', example(place))
      Object.assign(place, exchanged(place))
    } else if (!isOnGlobe(place) || isPlaceholder(place)) {
      warnings.add('UNKNOWN_POSITION', example(place))
      Object.assign(place, { lat: NaN, lon: NaN })
    } else {
      warnings.add('FAR_OFF_PLACE', example(place))
    }
  }
}

// Gives each check-in that has only a position to the nearest place, as the paper's data were made.

import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import { Pacer } from '../../pacing.js'
import { type Position, isOnGlobe, metresBetween } from '../positions.js'
import type { Reading } from '../read/table.js'
import type { Checkins, Unplaced } from './table.js'

const DEFAULT_MATCH_METRES = 200
/** A little under the true length, so that a bound which rests on it rules out no place wrongly. */
const METRES_A_DEGREE = 111_000

/** Searches outwards by latitude, until no place can be nearer. Of two that are as near, the first wins. */
export class PlaceFinder {
  readonly #places: readonly Position[]
  readonly #byLatitude: number[]
  readonly #latitudes: Float64Array
  readonly #longitudes: Float64Array

  constructor(places: readonly Position[]) {
    this.#places = places
    this.#byLatitude = [...places.keys()]
      .filter((place) => isOnGlobe(places[place]))
      .sort((a, b) => places[a].lat - places[b].lat)
    this.#latitudes = Float64Array.from(this.#byLatitude, (place) => places[place].lat)
    this.#longitudes = Float64Array.from(this.#byLatitude, (place) => places[place].lon)
  }

  /** −1 if there is none within `metres`. */
  nearest(position: Position, metres: number): number {
    if (!isOnGlobe(position)) return -1
    const [{ lat, lon }, latitudes] = [position, this.#latitudes]
    let [first, end] = [0, latitudes.length]
    while (first < end) {
      const middle = (first + end) >> 1
      if (latitudes[middle] < lat) first = middle + 1
      else end = middle
    }
    const poleward = Math.min(90, Math.abs(lat) + metres / METRES_A_DEGREE)
    const eastMetres = (METRES_A_DEGREE * Math.cos((poleward * Math.PI) / 180) * 2) / Math.PI
    let [nearest, least] = [-1, metres]
    for (const step of [1, -1]) {
      const start = step > 0 ? first : first - 1
      for (let at = start; Math.abs(latitudes[at] - lat) * METRES_A_DEGREE <= least; at += step) {
        const east = Math.abs(this.#longitudes[at] - lon)
        if (Math.min(east, 360 - east) * eastMetres > least) continue
        const place = this.#byLatitude[at]
        const apart = metresBetween(position, this.#places[place])
        if (apart < least || (apart === least && (nearest < 0 || place < nearest)))
          [nearest, least] = [place, apart]
      }
    }
    return nearest
  }
}

/** The check-ins with the unplaced ones at their places, and without those that have none near. */
export async function placeCheckins(
  checkins: Checkins,
  { rows, lat, lon }: Unplaced,
  places: readonly Position[],
  { options, warnings }: Reading,
): Promise<Checkins> {
  if (rows.length === 0) return checkins
  const { matchMetres, swapCoordinates: swap, signal } = options
  const [finder, pacer] = [new PlaceFinder(places), new Pacer(signal)]
  const metres = matchMetres ?? DEFAULT_MATCH_METRES
  const isKept = new Uint8Array(checkins.place.length).fill(1)
  let far = 0
  for (let at = 0; at < rows.length; at++) {
    let place = swap ? -1 : finder.nearest({ lat: lat[at], lon: lon[at] }, metres)
    if (place < 0 && swap !== false) place = finder.nearest({ lat: lon[at], lon: lat[at] }, metres)
    if (place >= 0) checkins.place[rows[at]] = place
    else {
      isKept[rows[at]] = 0
      far++
      warnings.add('FAR_FROM_PLACES', () => `the one at ${lat[at]}, ${lon[at]}`)
    }
    if (pacer.isDue(8)) await pacer.rest()
  }
  if (far === isKept.length) {
    const message = `No check-in is within ${check.show(metres)} metres of a place. Check that both files are of one city, or set \`matchMetres\` (--match-metres).`
    throw new TriprecError('BAD_DATA', message)
  }
  if (far === 0) return checkins
  const kept = <Column extends Uint32Array | Float64Array>(column: Column): Column =>
    column.filter((_, row) => isKept[row]) as Column
  const { users, user, place, start, end, trip, identity } = checkins
  return {
    users,
    user: kept(user),
    place: kept(place),
    start: kept(start),
    end: kept(end),
    trip: kept(trip),
    identity: kept(identity),
  }
}

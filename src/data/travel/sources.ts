// The travel times that a dataset knows, from whichever sources it has.

import type { native } from '../../addon.js'
import type { DatasetOptions, Sources } from '../options.js'
import type { PlaceRecord } from '../place.js'
import type { Reading, Source } from '../read/table.js'
import { measuredPace, minutesPerMetre, tabulate } from './legs.js'
import { defaultSpeedKmh, fetchLegs } from './routing/fetch-legs.js'
import { unconnectedPlaces } from './routing/unconnected.js'
import { readLegs } from './table.js'

const DEFAULT_SPEED_KMH = 4
/** Nobody walks faster than this, as the crow flies. */
const FASTEST_WALK_KMH = 9
/** A router's times are scaled to the dataset's speed, so they are judged by how far they outrun it. */
const MOST_ROUTER_SPEED_RATIO = 1.8

export function speedOf({ speedKmh, routing }: DatasetOptions): number {
  return speedKmh ?? (routing ? defaultSpeedKmh(routing) : DEFAULT_SPEED_KMH)
}

export async function readRides(
  { rides }: Sources<Source>,
  places: PlaceRecord[],
  speedKmh: number,
  reading: Reading,
): Promise<native.TravelTable | undefined> {
  return rides && tabulate(await readLegs(rides, 'rides', places, speedKmh, reading), places.length, reading)
}

export async function readTravel(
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
  const gaps = (places.length * (places.length - 1) - table.to.length) / 2
  // With an extract, the streets fill them.
  if (!reading.options.osm) reading.warnings.add('DISTANCE_GAP', undefined, gaps)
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

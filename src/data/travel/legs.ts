// Known travel times between places, from a file or a router, and the pace at which the rest is estimated.

import type { native } from '../../addon.js'
import { Pacer } from '../../pacing.js'
import { Growable, groupRows, median } from '../growable.js'
import type { PlaceRecord } from '../place.js'
import { metresBetween } from '../positions.js'
import type { Reading } from '../read/table.js'

/** One entry for each known leg. `minutes` is infinite where there is no way. */
export interface Legs {
  from: Uint32Array
  to: Uint32Array
  minutes: Float64Array
}

export function minutesPerMetre(speedKmh: number): number {
  return 60 / (speedKmh * 1000)
}

/** The table for the addon. A leg given in one direction only is taken to hold for both. */
export async function tabulate(
  legs: Legs,
  count: number,
  { options, warnings }: Reading,
): Promise<native.TravelTable> {
  const [leaving, reaching] = [groupRows(legs.from, count), groupRows(legs.to, count)]
  const [starts, to] = [new Uint32Array(count + 1), new Growable(Uint32Array)]
  const minutes = new Growable(Float64Array)
  const pacer = new Pacer(options.signal)
  for (let place = 0; place < count; place++) {
    const known = new Map<number, number>()
    for (const leg of leaving.rows.subarray(leaving.starts[place], leaving.starts[place + 1])) {
      const earlier = known.get(legs.to[leg])
      if (earlier === legs.minutes[leg])
        warnings.add('REPEATED_ROW', () => 'the travel table has a pair twice')
      else if (earlier !== undefined) warnings.add('CONFLICTING_DISTANCE')
      known.set(legs.to[leg], Math.min(earlier ?? Infinity, legs.minutes[leg]))
    }
    const back = new Map<number, number>()
    for (const leg of reaching.rows.subarray(reaching.starts[place], reaching.starts[place + 1])) {
      back.set(legs.from[leg], Math.min(back.get(legs.from[leg]) ?? Infinity, legs.minutes[leg]))
    }
    const row = [...new Map([...back, ...known])].filter(([other]) => other !== place)
    for (const [other, time] of row.sort((a, b) => a[0] - b[0])) {
      to.push(other)
      minutes.push(time)
    }
    starts[place + 1] = to.length
    if (pacer.isDue(row.length + 1)) await pacer.rest()
  }
  return { starts, to: to.view(), minutes: minutes.view() }
}

/** The table's median minutes for a metre of straight line, over its longer half. Undefined if it shows none. */
export function measuredPace(
  { starts, to, minutes }: native.TravelTable,
  places: PlaceRecord[],
): number | undefined {
  const sample: { metres: number; pace: number }[] = []
  const step = Math.ceil(to.length / 20_000)
  for (let entry = 0, place = 0; entry < to.length; entry += step) {
    while (starts[place + 1] <= entry) place++
    const metres = metresBetween(places[place], places[to[entry]])
    const pace = minutes[entry] / metres
    if (pace > 1e-6 && pace < 100) sample.push({ metres, pace })
  }
  // Short legs wind more than the long ones that the pace is used for.
  const middle = median(sample.map(({ metres }) => metres))
  const pace = median(sample.filter(({ metres }) => metres >= middle).map((leg) => leg.pace))
  return pace || undefined
}

// Which legs of a trip are rides, for the formats that tell them from walks.

import type { Stop } from '../planning/types.js'

export function isRide({ mode }: Stop): boolean {
  return mode === 'ride'
}

export function isLocated({ lat, lon }: Pick<Stop, 'lat' | 'lon'>): boolean {
  return Number.isFinite(lat) && Number.isFinite(lon)
}

export interface Stretch {
  mode: 'walk' | 'ride'
  /** At least two, all with a position. */
  stops: Stop[]
}

/** A day's line on a map, cut where the mode changes. A leg past a stop without a position is a ride if any part is. */
export function stretchesOf(day: Stop[]): Stretch[] {
  const stretches: Stretch[] = []
  let from: Stop | undefined
  let mode: Stretch['mode'] = 'walk'
  for (const stop of day) {
    if (isRide(stop)) mode = 'ride'
    if (!isLocated(stop)) continue
    const last = stretches.at(-1)
    if (last?.mode === mode) last.stops.push(stop)
    else if (from) stretches.push({ mode, stops: [from, stop] })
    from = stop
    mode = 'walk'
  }
  return stretches
}

// A trip as days and lines, for the formats that draw it.

import { isPause } from '../planning/pause.js'
import type { Position, Ride, Stop, Trip } from '../planning/types.js'

export { isPause }

export const DAY_COLOURS = ['#0b62c4', '#c2410c', '#15803d', '#7e22ce', '#be185d', '#0f766e']

export function byDay({ stops }: Trip): Stop[][] {
  const days: Stop[][] = []
  for (const stop of stops) (days[stop.day - 1] ??= []).push(stop)
  return days
}

export function colourOf({ day }: Stop): string {
  return DAY_COLOURS[(day - 1) % DAY_COLOURS.length]
}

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
    if (!isLocated(stop) || isPause(stop)) continue
    const last = stretches.at(-1)
    if (last?.mode === mode) last.stops.push(stop)
    else if (from) stretches.push({ mode, stops: [from, stop] })
    from = stop
    mode = 'walk'
  }
  return stretches
}

/** Along the legs' paths, and else straight from stop to stop. */
function lineOf({ stops }: Stretch): Position[] {
  return stops.flatMap(({ lat, lon, path }, index): Position[] =>
    index > 0 && path ? path.slice(1) : [[lon, lat]],
  )
}

export interface MapLine {
  mode: Stretch['mode']
  points: Position[]
  /** If it is one vehicle's by the timetable. */
  ride?: Ride
}

/** The walks and the rides of the leg from one stop to the next. */
function partsOf(from: Stop, to: Stop): MapLine[] {
  if (!to.rides) return [{ mode: 'ride', points: lineOf({ mode: 'ride', stops: [from, to] }) }]
  const lines: MapLine[] = []
  let rest: Position[] =
    to.path ??
    [from, ...to.rides.flatMap((ride) => [ride.from, ride.to]), to].map(({ lon, lat }) => [lon, lat])
  for (const ride of to.rides) {
    const points: Position[] = ride.path ?? [ride.from, ride.to].map(({ lon, lat }) => [lon, lat])
    const begins = Math.max(
      0,
      rest.findIndex(([lon, lat]) => lon === points[0][0] && lat === points[0][1]),
    )
    lines.push({ mode: 'walk', points: rest.slice(0, begins + 1) }, { mode: 'ride', points, ride })
    rest = rest.slice(begins + points.length - 1)
  }
  return [...lines, { mode: 'walk' as const, points: rest }].filter(({ points }) => points.length > 1)
}

/** A day on a map: a line for each run of walks or of estimated rides, and for each part of a leg by the timetable. */
export function linesOf(day: Stop[]): MapLine[] {
  return stretchesOf(day).flatMap(({ mode, stops }) =>
    stops.slice(1).some(({ rides }) => rides)
      ? stops.slice(1).flatMap((stop, index) => partsOf(stops[index], stop))
      : { mode, points: lineOf({ mode, stops }) },
  )
}

/** The line in pieces, none of which crosses the antimeridian. */
export function cutAtAntimeridian(line: Position[]): Position[][] {
  const pieces: Position[][] = [[line[0]]]
  for (const [index, [lon, lat]] of line.slice(1).entries()) {
    const [fromLon, fromLat] = line[index]
    if (Math.abs(lon - fromLon) > 180) {
      const edge = Math.sign(fromLon) * 180
      const crossing = fromLat + (lat - fromLat) * ((edge - fromLon) / (lon + 2 * edge - fromLon) || 0)
      pieces[pieces.length - 1].push([edge, crossing])
      pieces.push([[-edge, crossing]])
    }
    pieces[pieces.length - 1].push([lon, lat])
  }
  return pieces
}

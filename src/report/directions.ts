// Links that open a leg or a day in Google Maps, on a phone or in a browser. Nothing is sent until one is followed.

import * as check from '../check.js'
import type { Stop, Trip } from '../planning/types.js'
import { byDay, isLocated, isPause, stretchesOf } from './legs.js'

/** The most that Google's app takes between a link's origin and its destination. */
const MOST_WAYPOINTS = 9

export interface Directions {
  /** For each day, its whole way. A day with rides, or with over eleven stops, takes several links. */
  days: string[][]
  /** For each of the trip's stops, the leg that reaches it; null where there is none. */
  legs: (string | null)[]
}

function link(stops: Stop[], mode: Stop['mode']): string {
  const [origin, ...waypoints] = stops.map(({ lat, lon }) => `${lat.toFixed(6)},${lon.toFixed(6)}`)
  const fields = new URLSearchParams({ api: '1', origin, destination: waypoints.pop() ?? origin })
  if (waypoints.length > 0) fields.set('waypoints', waypoints.join('|'))
  fields.set('travelmode', mode === 'ride' ? 'transit' : 'walking')
  return `https://www.google.com/maps/dir/?${fields}`
}

export function dayLinks(day: Stop[]): string[] {
  return stretchesOf(day).flatMap(({ mode, stops }) => {
    // Directions by transit take no waypoints.
    const legs = mode === 'ride' ? 1 : MOST_WAYPOINTS + 1
    const count = Math.ceil((stops.length - 1) / legs)
    return Array.from({ length: count }, (_, part) =>
      link(stops.slice(part * legs, (part + 1) * legs + 1), mode),
    )
  })
}

/** For the leg that reaches `stops[index]`. */
export function legLink(stops: Stop[], index: number): string | undefined {
  const [from, to] = [stops[index - 1], stops[index]]
  const isLeg = from?.day === to.day && !isPause(to) && (from.lat !== to.lat || from.lon !== to.lon)
  return isLeg && isLocated(from) && isLocated(to) ? link([from, to], to.mode) : undefined
}

/** Links to directions for each day and each leg of a trip. */
export function directions(trip: Trip): Directions {
  return check.formatted('The trip', 'the awaited result of recommend', () => ({
    days: byDay(trip).map(dayLinks),
    legs: trip.stops.map((_, index) => legLink(trip.stops, index) ?? null),
  }))
}

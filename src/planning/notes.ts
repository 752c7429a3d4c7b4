// What a traveller should be told about a trip's days.

import { native } from '../addon.js'
import { type Position, isOnGlobe, metresBetween } from '../data/positions.js'
import { duration } from '../units.js'
import { isPause } from './pause.js'
import type { Request } from './request.js'
import type { Stop } from './types.js'

const EARLY_ENDS: Record<native.EarlyEndKind, string> = {
  [native.EarlyEndKind.Pace]: 'the pace is set to typical, and the places that are left are unlikely stops',
  [native.EarlyEndKind.NothingLeft]: 'no other place fits the query',
  [native.EarlyEndKind.TooFar]: 'the places that are left are too far',
  [native.EarlyEndKind.Closed]:
    'most of the places that are left are closed by then, or not visited at that hour',
  [native.EarlyEndKind.NotWorthTheWay]: 'the places that are left are too alike, or not worth the way',
  [native.EarlyEndKind.Money]: 'most of the places that are left cost more than maxSpend allows',
}
const FAR_START_METRES = 100_000
const DISTANCE_BOUND = [native.EarlyEndKind.TooFar, native.EarlyEndKind.NotWorthTheWay]

export function dayNotes(packed: native.Trip, stops: readonly Stop[], request: Request): string[] {
  const notes = stops.length <= 2 * request.days.length ? farStart(request) : []
  notes.push(...walksAndEnds(packed, stops, request))
  for (const index of packed.bookedWhileClosed ?? [])
    notes.push(`The opening hours of ${stops[index].name} say that it is closed at the time of your booking.`)
  if (request.native.constraints?.flexibleStart) notes.unshift(...laterStarts(stops, request))
  return notes
}

/** For a traveller's own stops, whose stays shrink where that avoids a problem. */
export function shortStays(stops: readonly Stop[], { catalog, native: query }: Request): string[] {
  const isShort = ({ id, kind, stayMinutes }: Stop): boolean => {
    const [place] = catalog.findPlaces(id)
    const isGiven = query.constraints?.stays?.some((stay) => stay.place === place)
    return !kind && !isGiven && stayMinutes > 0 && stayMinutes < catalog.places[place]?.stayMinutes
  }
  const names = stops.filter(isShort).map(({ name }) => name)
  return names.length > 0 ? [`To make it fit, these stays are shorter than usual: ${names.join(', ')}.`] : []
}

/** A start in another part of the world is most likely a slip. */
function farStart({ days, catalog }: Request): string[] {
  const { start } = days[0]
  if (typeof start === 'number') return []
  const isNear = (place: Position): boolean => metresBetween(start, place) <= FAR_START_METRES
  return catalog.places.some(isOnGlobe) && !catalog.places.some(isNear)
    ? [
        'The start is over 100 km from every place. Check that its latitude and longitude are the right way round.',
      ]
    : []
}

function subject(day: number, { days }: Request): string {
  return days.length > 1 ? `Day ${day}` : 'The trip'
}

function laterStarts(stops: readonly Stop[], request: Request): string[] {
  return stops
    .filter(({ day, arrivalMinutes }, index) => stops[index - 1]?.day !== day && arrivalMinutes >= 1)
    .map(
      ({ day, arrivalMinutes }) =>
        `${subject(day, request)} starts ${duration(arrivalMinutes)} later than asked, to save waiting.`,
    )
}

function walksAndEnds(
  { longWalks, earlyEnds }: native.Trip,
  stops: readonly Stop[],
  request: Request,
): string[] {
  if (!longWalks && !earlyEnds) return []
  const notes = Array.from(longWalks ?? [], (index) => {
    const [from, to] = [stops.findLast((stop, at) => at < index && !isPause(stop)) as Stop, stops[index]]
    return `The walk from ${from.name} to ${to.name} takes ${duration(to.travelMinutes)}. It is longer than maxWalkMinutes, but the query needs it.`
  })
  let isDistanceBound = notes.length > 0
  for (let at = 0; earlyEnds && at < earlyEnds.length; at += 2) {
    const [day, reason] = [earlyEnds[at], earlyEnds[at + 1] as native.EarlyEndKind]
    const { arrivalMinutes, waitMinutes, stayMinutes } = stops.findLast(
      (stop) => stop.day === day + 1,
    ) as Stop
    const spare = duration(request.days[day].budget - arrivalMinutes - waitMinutes - stayMinutes)
    notes.push(`${subject(day + 1, request)} ends ${spare} early: ${EARLY_ENDS[reason]}.`)
    isDistanceBound ||= DISTANCE_BOUND.includes(reason)
  }
  if (isDistanceBound && !request.native.constraints?.rides)
    notes.push('Rides would help: set transport to mixed, and long legs are ridden.')
  return notes
}

// What a traveller should be told about a trip's days.

import { native } from '../addon.js'
import { duration } from '../duration.js'
import type { Request } from './request.js'
import type { Stop } from './types.js'

const EARLY_ENDS: Record<native.EarlyEndKind, string> = {
  [native.EarlyEndKind.Pace]: 'at the pace typical, the places that are left are unlikely stops',
  [native.EarlyEndKind.NothingLeft]: 'no other place fits the query',
  [native.EarlyEndKind.TooFar]: 'the places that are left are too far',
  [native.EarlyEndKind.Closed]:
    'most of the places that are left are closed by then, or not visited at that hour',
  [native.EarlyEndKind.NotWorthTheWay]: 'the places that are left are too alike, or not worth the way',
}
const DISTANCE_BOUND = [native.EarlyEndKind.TooFar, native.EarlyEndKind.NotWorthTheWay]

export function dayNotes(
  { longWalks, earlyEnds }: native.Trip,
  stops: readonly Stop[],
  request: Request,
): string[] {
  if (!longWalks && !earlyEnds) return []
  const notes = Array.from(longWalks ?? [], (index) => {
    const [from, to] = [stops[index - 1], stops[index]]
    return `The walk from ${from.name} to ${to.name} takes ${duration(to.travelMinutes)}. It is longer than maxWalkMinutes, but the query needs it.`
  })
  let isDistanceBound = notes.length > 0
  for (let at = 0; earlyEnds && at < earlyEnds.length; at += 2) {
    const [day, reason] = [earlyEnds[at], earlyEnds[at + 1] as native.EarlyEndKind]
    const { arrivalMinutes, waitMinutes, stayMinutes } = stops.findLast(
      (stop) => stop.day === day + 1,
    ) as Stop
    const spare = duration(request.days[day].budget - arrivalMinutes - waitMinutes - stayMinutes)
    notes.push(
      `${request.days.length > 1 ? `Day ${day + 1}` : 'The trip'} ends ${spare} early: ${EARLY_ENDS[reason]}.`,
    )
    isDistanceBound ||= DISTANCE_BOUND.includes(reason)
  }
  if (isDistanceBound && !request.native.constraints?.rides)
    notes.push('With the transport mixed, long legs are rides.')
  return notes
}

// The service speaks of a query's fields. A traveller knows only the page's controls.

import type { LeftOut, Remark, Trip } from '../src/planning/types.js'
import { duration } from '../src/units.js'
import { ServiceError, knownPlaces } from './service.js'
import type { Wishes } from './wishes.js'

/** Why there is no trip, and which control would help. */
export function explain(error: unknown, { pinned, order, lunch, rides }: Wishes): string {
  if (!(error instanceof ServiceError)) return (error as Error).message
  const { code, places = [], leastBudget } = error.body
  const names = places.map((id) => knownPlaces.get(String(id))?.name ?? id).join(', ')
  const wanted = [order ? 'your stops' : pinned.length > 0 && 'the pinned places', lunch && 'lunch']
  const subject = wanted.filter(Boolean).join(' and ') || 'this trip'
  const fewer = order
    ? 'plan afresh'
    : pinned.length > 0
      ? 'unpin a place'
      : lunch
        ? 'do without lunch'
        : 'start elsewhere'
  switch (code) {
    case 'BUDGET_TOO_SMALL':
      return `There is too little time for ${subject}. Allow ${leastBudget ? duration(Math.ceil(leastBudget)) : 'more'}, or ${fewer}.`
    case 'UNREACHABLE':
      return `There is no way to ${names || 'a stop'}. ${rides ? 'You could' : 'Allow rides, or'} ${fewer}.`
    case 'CLOSED':
      return `Opening hours leave no room for ${names || subject}. Choose another time, or ${fewer}.`
    case 'CONSTRAINT_CONFLICT':
    case 'NO_ROUTE_FOUND':
      return `No trip has room for ${subject}${names && ` (${names})`}. Change the time, or ${fewer}.`
    default:
      return error.message.replace(/^\w+(\[\d+\])?: t/, 'T')
  }
}

export function reasonFor({ reason, text }: LeftOut): string {
  return reason === 'long-walk' ? 'it is too long a walk, so allow rides' : text
}

/** The trip with its remarks in the page's own words. */
export function inPlainWords(trip: Trip): Trip {
  const words = ({ code, text, stop = 0 }: Remark): string => {
    const { name, travelMinutes } = trip.stops[stop]
    if (code === 'long-walk') return `The walk to ${name} takes ${duration(travelMinutes)}.`
    return code === 'rides-would-help' ? 'Rides would help.' : text
  }
  return { ...trip, notes: trip.remarks?.map(words) ?? trip.notes }
}

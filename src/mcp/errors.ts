// A failed call's answer: the cause, and what to change in the next call.

import { TriprecError } from '../errors.js'
import { Refusal } from '../hosting/refusal.js'

const LOOSEN = 'Give fewer mustVisit places, bookings or breaks, or more budgetMinutes.'
const WAIT = 'Make the same call again in a moment.'

const ADVICE: Partial<Record<(TriprecError | Refusal)['code'], string>> = {
  INVALID_INPUT: 'Correct that argument, and call again.',
  LIMIT_EXCEEDED: 'Ask for less, and call again.',
  UNKNOWN_CITY:
    'describe_city, with no arguments, lists the cities. With city given, near names of places are suggested.',
  UNKNOWN_PLACE:
    'Take a suggestion, or an id from find_places. A start, an end, a stop or a booking may also be {lat, lon}.',
  UNKNOWN_CATEGORY: 'Take a suggestion, or a theme or a category from describe_city.',
  BUDGET_TOO_SMALL: LOOSEN,
  UNREACHABLE: 'Set transport to "mixed", or leave that place out.',
  CLOSED: "Choose another startTime, or leave that place out. find_places gives a place's opening hours.",
  CONSTRAINT_CONFLICT: `Drop one of the wishes that conflict. ${LOOSEN}`,
  NO_ROUTE_FOUND: LOOSEN,
  TIMED_OUT: 'Plan fewer days at a time, and give the places of the earlier days as visited.',
  OVERLOADED: WAIT,
  UNAVAILABLE: WAIT,
}

/** Undefined for a fault of the server's own. */
export function failureOf(error: unknown): object | undefined {
  if (!(error instanceof TriprecError || error instanceof Refusal) || error.code === 'INTERNAL')
    return undefined
  const { leastBudget } = error instanceof TriprecError ? error.details : {}
  const least = leastBudget !== undefined && leastBudget < Infinity ? Math.ceil(leastBudget) : undefined
  const { code, message, suggestions } = error.toJSON()
  const advice = least ? `Set budgetMinutes to ${least} or more, or ask for fewer stops.` : ADVICE[code]
  return { code, message, suggestions, leastBudget: least, advice }
}

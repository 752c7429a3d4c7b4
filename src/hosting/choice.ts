// Which city a request is for: the one that it names, or else the one that has its places.

import { distance } from 'fastest-levenshtein'
import * as check from '../check.js'
import { fold } from '../data/names.js'
import { type Position, isOnGlobe } from '../data/positions.js'
import { TriprecError } from '../errors.js'
import type { City } from './city.js'
import { Refusal } from './refusal.js'

/** A start may be so far from a city's nearest place, as an airport is. */
const REACH_KM = 50
/** Cities that are this near count as equally so, and then the larger one is taken. */
const WITHIN_KM = 2
const MOST_CLUES = 20
const MOST_LISTED = 12

function listed(names: string[]): string {
  return names.slice(0, MOST_LISTED).map(check.show).join(', ') + (names.length > MOST_LISTED ? ', …' : '')
}

function unknownCity(problem: string, names: string[]): Refusal {
  const advice = names.length > 0 ? `Give city as one of ${listed(names)}.` : 'There are no cities now.'
  return new Refusal('UNKNOWN_CITY', `${problem} ${advice}`, names.slice(0, MOST_LISTED))
}

function named(cities: readonly City[], name: string): City {
  const typed = fold(name.slice(0, 300))
  const found = cities.find((city) => city.name === name) ?? cities.find((city) => fold(city.name) === typed)
  if (found) return found
  const apart = (own: string): number => distance(typed, fold(own))
  const names = cities.map((city) => city.name).sort((a, b) => apart(a) - apart(b))
  throw unknownCity(`There is no city ${check.show(name)}.`, names)
}

function nearest(cities: readonly City[], position: Position): City | undefined {
  const options = cities
    .map((city) => ({ city, km: Math.max(WITHIN_KM, city.footprint.kilometresTo(position, REACH_KM)) }))
    .filter(({ km }) => km <= REACH_KM)
  return options.sort((a, b) => a.km - b.km || b.city.overview.places - a.city.overview.places)[0]?.city
}

function isPosition(clue: unknown): clue is Position {
  return (
    check.isRecord(clue) &&
    typeof clue.lat === 'number' &&
    typeof clue.lon === 'number' &&
    isOnGlobe({ lat: clue.lat, lon: clue.lon })
  )
}

/** The places that a query mentions, its start first. Nothing in it has been checked yet. */
export function cluesIn(query: Record<string, unknown>): unknown[] {
  const [day] = Array.isArray(query.days) ? query.days : []
  return [query.start ?? day?.start, query.end, query.mustVisit, query.stops].flat(2)
}

/** Each clue is a position, or a place's id or name. Whatever else is passed over. */
export function chooseCity(cities: readonly City[], name: unknown, clues: unknown[]): City {
  if (!check.isAbsent(name)) return named(cities, check.text('city', name))
  if (cities.length === 1) return cities[0]
  const namesOf = (some: readonly City[]): string[] => some.map((city) => city.name)
  let [left, shared, unknown] = [cities, undefined as string | undefined, undefined as string | undefined]
  for (const clue of clues.slice(0, MOST_CLUES)) {
    if (isPosition(clue)) {
      const found = nearest(left, clue)
      if (found) return found
      throw unknownCity(
        `No city here is within ${REACH_KM} km of latitude ${clue.lat}, longitude ${clue.lon}.`,
        namesOf(left),
      )
    }
    if (typeof clue !== 'string' && typeof clue !== 'number') continue
    const text = String(clue).slice(0, 1000)
    const having = left.filter((city) => city.footprint.hasPlace(text))
    if (having.length === 1) return having[0]
    if (having.length === 0) unknown ??= text
    else [left, shared] = [having, shared ?? text]
  }
  const suggestions = namesOf(left)
  if (cities.length === 0 || (unknown !== undefined && shared === undefined))
    throw unknownCity(`No city here has a place called exactly ${check.show(unknown ?? '')}.`, suggestions)
  const problem =
    shared === undefined ? 'There are several cities.' : `Several cities have a place ${check.show(shared)}.`
  throw new TriprecError('INVALID_INPUT', `${problem} Give city as one of ${listed(suggestions)}.`, {
    suggestions: suggestions.slice(0, MOST_LISTED),
  })
}

// Which city a request is for: the one that it names, or else the one that has its places.

import { distance } from 'fastest-levenshtein'
import * as check from '../check.js'
import { fold } from '../data/names.js'
import type { BoundingBox } from '../data/options.js'
import { type Position, isOnGlobe, metresBetween } from '../data/positions.js'
import { TriprecError } from '../errors.js'
import type { Cities } from './cities.js'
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

function namesOf(cities: readonly City[]): string[] {
  return cities.map(({ name }) => name)
}

function unknownCity(problem: string, names: string[]): Refusal {
  return new Refusal(
    'UNKNOWN_CITY',
    `${problem} Give city as one of ${listed(names)}.`,
    names.slice(0, MOST_LISTED),
  )
}

function named(cities: readonly City[], name: string): City {
  const typed = fold(name.slice(0, 300))
  const found = cities.find((city) => city.name === name) ?? cities.find((city) => fold(city.name) === typed)
  if (found) return found
  const apart = (own: string): number => distance(typed, fold(own))
  const names = namesOf(cities).sort((a, b) => apart(a) - apart(b))
  throw unknownCity(`There is no city ${check.show(name)}.`, names)
}

/** A clue that a city is around here. */
export class Circle {
  readonly centre: Position
  readonly reachKm: number

  constructor(centre: Position, radiusKm = 0) {
    this.centre = centre
    this.reachKm = REACH_KM + radiusKm
  }

  static around([west, south, east, north]: BoundingBox): Circle {
    const centre = { lat: (south + north) / 2, lon: (west + east) / 2 }
    return new Circle(centre, metresBetween(centre, { lat: south, lon: west }) / 1000)
  }
}

function nearest(cities: readonly City[], { centre, reachKm }: Circle): City {
  const [found] = cities
    .map((city) => ({ city, km: Math.max(WITHIN_KM, city.footprint.kilometresTo(centre, reachKm)) }))
    .filter(({ km }) => km <= reachKm)
    .sort((a, b) => a.km - b.km || b.city.overview.places - a.city.overview.places)
  if (found) return found.city
  const problem = `No city here is within ${Math.round(reachKm)} km of latitude ${centre.lat}, longitude ${centre.lon}.`
  throw unknownCity(problem, namesOf(cities))
}

/** A place's id or name, or where it is. */
function readClue(clue: unknown): string | Circle | undefined {
  if (typeof clue === 'string' || typeof clue === 'number') return String(clue).slice(0, 1000)
  if (clue instanceof Circle) return clue
  if (!check.isRecord(clue)) return undefined
  const { id, lat, lon } = clue
  if (typeof lat === 'number' && typeof lon === 'number' && isOnGlobe({ lat, lon }))
    return new Circle({ lat, lon })
  if (typeof id === 'string') return readClue(id)
  throw new TriprecError('INVALID_INPUT', 'A position must be { lat, lon }, with both as numbers of degrees.')
}

/** The places that a query mentions, its start first. Nothing in it has been checked yet. */
export function cluesIn(query: Record<string, unknown>): unknown[] {
  const [day] = Array.isArray(query.days) ? query.days : []
  return [query.start ?? day?.start, query.end, query.mustVisit, query.stops].flat(2)
}

export function checkHasCities({ all }: Cities): void {
  if (all.length === 0)
    throw new Refusal('UNAVAILABLE', "There are no cities now: their models' files are gone.")
}

export function chooseCity(cities: Cities, name: unknown, clues: unknown[]): City {
  checkHasCities(cities)
  if (!check.isAbsent(name) && name !== '') return named(cities.all, check.text('city', name))
  if (cities.isSingle) return cities.all[0]
  let [left, shared, unknown] = [cities.all, undefined as string | undefined, undefined as string | undefined]
  for (const given of clues.slice(0, MOST_CLUES)) {
    const clue = readClue(given)
    if (clue === undefined) continue
    if (clue instanceof Circle) return nearest(left, clue)
    const having = left.filter((city) => city.footprint.hasPlace(clue))
    if (having.length === 1) return having[0]
    if (having.length === 0) unknown ??= clue
    else [left, shared] = [having, shared ?? clue]
  }
  if (left.length === 1) return left[0]
  const names = namesOf(left)
  if (unknown !== undefined && shared === undefined)
    throw unknownCity(`No city here has a place called exactly ${check.show(unknown)}.`, names)
  const problem =
    shared === undefined ? 'There are several cities.' : `Several cities have a place ${check.show(shared)}.`
  throw new TriprecError('INVALID_INPUT', `${problem} Give city as one of ${listed(names)}.`, {
    suggestions: names.slice(0, MOST_LISTED),
  })
}

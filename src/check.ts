// Checks of the arguments that callers pass. Each returns the value, or throws INVALID_INPUT.

import { types } from 'node:util'
import { distance } from 'fastest-levenshtein'
import { TriprecError } from './errors.js'
import { LIMITS } from './limits.js'

/** A short rendering of any value, for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value)
  if (Array.isArray(value)) return 'an array'
  if (typeof value === 'function') return 'a function'
  if (isOpaque(value)) return `a ${tagOf(value)}`
  return typeof value === 'object' && value !== null ? 'an object' : String(value)
}

/** Unlike `instanceof`, this holds for a value from another realm, as under Jest. */
function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

export const { isDate, isMap } = types

export function isUrl(value: unknown): value is URL {
  return tagOf(value) === 'URL'
}

/** Whether the object keeps its content out of its keys, so that reading those would lose it. */
function isOpaque(value: unknown): boolean {
  return isRecord(value) && (Symbol.iterator in value || isDate(value) || types.isPromise(value))
}

export function invalid(name: string, expected: string, value: unknown): TriprecError {
  const message =
    value === undefined
      ? `${name} is required: ${expected}.`
      : `${name} must be ${expected}, not ${show(value)}.`
  return new TriprecError('INVALID_INPUT', message)
}

export function atMost(name: string, size: number, most: number): void {
  if (size > most) {
    throw new TriprecError(
      'LIMIT_EXCEEDED',
      `The limit on ${name} is ${most.toLocaleString('en')}; this has more.`,
    )
  }
}

export function isAbsent(value: unknown): value is null | undefined {
  return value === undefined || value === null
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/**
 * The keys that the first release lacked. A program may have had one of its own that is near to them, such as
 * `bookingId`, so what looks like a slip for one of these gets a warning and no refusal.
 */
const LATER_KEYS = new Set(
  `bookings breaks flexibleStart keepOrder maxSpend maxWalkMinutes minVisitors transport rideOverheadMinutes
  rideSpeedKmh visited kinds rides realDays travelPrice limits profileSpeedKmh osm bbox sheets stayUnit matchMetres
  paths map attributionUrl offbeat language overrides gtfs`.split(/\s+/),
)
const MOST_WARNINGS = 100
const warned = new Set<string>()

/** The known key that `key` looks like a slip for, if `value` lacks that one. */
export function meantKey(
  key: string,
  value: Record<string, unknown>,
  keys: readonly string[],
): string | undefined {
  if (keys.includes(key) || key.length < 4 || key.length > 40) return undefined
  const typed = key
    .toLowerCase()
    .replaceAll('_', '')
    .replace(/(?<=...)(id|place|poi)$/, '')
  const isNear = (known: string): boolean =>
    known.startsWith(typed) || distance(known, typed) <= known.length / 5
  const near = keys.filter((known) => isNear(known.toLowerCase()))
  const meant = near.find((known) => !LATER_KEYS.has(known)) ?? near[0]
  return meant && isAbsent(value[meant]) ? meant : undefined
}

/** Other keys are the caller's business, unless they look like a slip for a known one and would be lost unseen. */
export function object<T>(
  name: string,
  value: T,
  keys: readonly string[] = [],
  spared?: ReadonlyMap<string, unknown>,
): T & object {
  if (!isRecord(value) || isOpaque(value)) throw invalid(name, 'a plain object', value)
  for (const key in keys.length > 0 ? value : {}) {
    const meant = !spared?.has(key) && meantKey(key, value, keys)
    if (!meant) continue
    const message = `${name} has no ${show(key)}. Did you mean "${meant}"?`
    if (!LATER_KEYS.has(meant)) throw new TriprecError('INVALID_INPUT', message)
    if (warned.size < MOST_WARNINGS && warned.size < warned.add(message).size)
      process.emitWarning(message, 'TriprecWarning')
  }
  return value
}

export function number(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && value >= least && value <= most) return value
  throw invalid(
    name,
    most >= Number.MAX_VALUE ? `a number from ${least} up` : `a number from ${least} to ${most}`,
    value,
  )
}

export function whole(name: string, value: unknown, least = 0, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most)
    return value as number
  throw invalid(
    name,
    `a whole number from ${least} ${most === Number.MAX_SAFE_INTEGER ? 'up' : `to ${most}`}`,
    value,
  )
}

export function text(name: string, value: unknown): string {
  if (typeof value === 'string') return value
  throw invalid(name, 'a string', value)
}

/** Ids are strings, but a whole number can only mean its digits. Accents are composed, as in the data. */
export function id(name: string, value: unknown): string {
  return Number.isSafeInteger(value) || typeof value === 'bigint'
    ? String(value)
    : text(name, value).normalize()
}

export function flag(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value
  throw invalid(name, 'true or false', value)
}

export function oneOf<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T
  throw invalid(name, `one of ${choices.join(', ')}`, value)
}

export function list<T>(
  name: string,
  value: unknown,
  item: (name: string, value: unknown) => T,
  most: number = LIMITS.listLength,
): T[] {
  if (!Array.isArray(value)) throw invalid(name, 'an array', value)
  atMost(name, value.length, most)
  return Array.from(value, (element, index) => item(`${name}[${index}]`, element))
}

/** The entries of a plain object or a Map. */
export function entries(name: string, value: unknown): [string, unknown][] {
  const found = isMap(value) ? [...(value as Map<string, unknown>)] : Object.entries(object(name, value))
  atMost(name, found.length, LIMITS.listLength)
  return found
}

export function signal(name: string, value: unknown): AbortSignal {
  if (isRecord(value) && typeof value.addEventListener === 'function') return value as unknown as AbortSignal
  throw invalid(name, 'an AbortSignal', value)
}

export function callback<T>(name: string, value: T): T {
  if (typeof value === 'function') return value
  throw invalid(name, 'a function', value)
}

/** Runs a formatter. The results that it takes are large, so a wrong one shows by failing. */
export function formatted<T>(name: string, expected: string, format: () => T): T {
  try {
    return format()
  } catch (error) {
    throw error instanceof TriprecError
      ? error
      : new TriprecError('INVALID_INPUT', `${name} must be ${expected}.`, {}, error)
  }
}

/** Applies a check to a value that may be left out. */
export function optional<V, T, Rest extends unknown[]>(
  check: (name: string, value: V, ...rest: Rest) => T,
  name: string,
  value: V,
  ...rest: Rest
): T | undefined {
  return isAbsent(value) ? undefined : check(name, value, ...rest)
}

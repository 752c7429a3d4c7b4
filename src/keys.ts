// Where each of triprec's keys belongs, so that one in the wrong argument is refused and not lost.

import * as check from './check.js'
import { TriprecError } from './errors.js'

/** For each key, the words for where it belongs. */
export type Homes = ReadonlyMap<string, string>

/** A key in several lists gets the first as its home. */
export function homesOf(lists: Record<string, readonly string[]>): Homes {
  const pairs = Object.entries(lists).flatMap(([home, keys]) => keys.map((key) => [key, home] as const))
  return new Map(pairs.reverse())
}

/**
 * Checks an object that takes `keys`, and refuses a key whose home is elsewhere. `twin` is the call's other
 * argument: a key that it holds too is obeyed there, as when one object serves as both.
 */
export function keyed<T>(
  name: string,
  value: T,
  keys: readonly string[],
  homes: Homes,
  twin?: unknown,
): T & object {
  const given = check.object(name, value) as Record<string, unknown>
  for (const key in given) {
    const home = homes.get(key)
    if (!home || keys.includes(key) || check.isAbsent(given[key])) continue
    if (check.isRecord(twin) && twin[key] === given[key]) continue
    throw new TriprecError('INVALID_INPUT', `${name} cannot have "${key}". It belongs in ${home}.`)
  }
  return check.object(name, value, keys, homes)
}

export const SOURCE_KEYS = ['checkins', 'pois', 'distances', 'durations', 'rides', 'overrides'] as const
export const DATASET_KEYS = [
  ...SOURCE_KEYS,
  'osm',
  'bbox',
  'gtfs',
  'sheets',
  'stayUnit',
  'matchMetres',
  'kinds',
  'speedKmh',
  'routing',
  'timeZone',
  'columns',
  'encoding',
  'decimal',
  'dateOrder',
  'timeUnit',
  'swapCoordinates',
  'strict',
]
export const ROUTING_KEYS = ['engine', 'url', 'maxPairs', 'snapMetres', 'neighbours', 'timeoutMs', 'retries']
export const EMBEDDING_KEYS = ['dimensions', 'epochs', 'learningRate', 'regularization', 'negatives']
export const TRAIN_KEYS = [...EMBEDDING_KEYS, 'ranker', 'stays', 'realDays', 'nonZeroStays']
export const EVALUATE_KEYS = [
  'protocol',
  'methods',
  'folds',
  'timeLimitMs',
  'timeoutMs',
  'embedding',
  'rankerWithout',
]

/** `seed`, `signal` and `onProgress` are left out: they are often shared, and serve wherever they can. */
export const LEARNING_HOMES = homesOf({
  'the options of loadDataset': DATASET_KEYS,
  'the options of train, or the `embedding` of evaluate': EMBEDDING_KEYS,
  'the options of train': TRAIN_KEYS,
  'the `routing` of loadDataset': ROUTING_KEYS.filter((key) => key !== 'url'),
  'the options of evaluate': EVALUATE_KEYS,
})

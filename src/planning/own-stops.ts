// The stops that a traveller gives to `schedule`.

import type { native } from '../addon.js'
import * as check from '../check.js'
import { LIMITS } from '../limits.js'
import type { Catalog } from '../model/catalog.js'
import type { DraftDay, ResolvedEndpoint } from './fields/draft.js'
import { resolveEndpoint, toNativeLocation } from './fields/endpoint.js'

/** The id of a break that is taken where the traveller is. */
export const BREAK_ID = 'break'

export interface OwnStop {
  place: ResolvedEndpoint
  /** From 0. */
  day: number | undefined
}

function isSame(a: ResolvedEndpoint, b: ResolvedEndpoint | undefined): boolean {
  return typeof a === 'object' && typeof b === 'object' ? a.lat === b.lat && a.lon === b.lon : a === b
}

/** Takes a list, or a list for each day. A trip's own `stops` will do: its endpoints and pauses are passed over. */
export function readOwnStops(value: unknown, days: readonly DraftDay[], catalog: Catalog): OwnStop[] {
  const readStop = (name: string, given: unknown, day?: number): OwnStop[] => {
    const stop = check.isRecord(given) ? given : {}
    if (stop.kind === 'break' && stop.id === BREAK_ID) return []
    const own = check.optional(check.whole, `${name}.day`, stop.day, 1, days.length)
    return [{ place: resolveEndpoint(name, given, catalog), day: day ?? (own && own - 1) }]
  }
  const isByDay = Array.isArray(value) && value.some(Array.isArray)
  if (isByDay && value.length > days.length)
    throw check.invalid(
      'The number of lists in stops',
      `at most ${days.length}, one for each day`,
      value.length,
    )
  const lists = isByDay
    ? value.map((list, day) => check.list(`stops[${day}]`, list, (name, stop) => readStop(name, stop, day)))
    : [check.list('stops', value, readStop)]
  const stops = lists.flat(2)
  const inner = stops.filter(({ place, day }, index) => {
    const [isFirst, isLast] = [index - 1, index + 1].map((at) => !stops[at] || stops[at].day !== day)
    return (
      !(isFirst && isSame(place, days[day ?? 0].start)) && !(isLast && isSame(place, days.at(day ?? -1)?.end))
    )
  })
  check.atMost('stops', inner.length, LIMITS.ownStops)
  return inner
}

export function toNativeStops(stops: readonly OwnStop[]): native.OwnStop[] {
  return stops.map(({ place, day }) => ({ ...toNativeLocation(place), day }))
}

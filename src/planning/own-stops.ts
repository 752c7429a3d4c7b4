// The stops that a traveller gives to `schedule`.

import type { native } from '../addon.js'
import * as check from '../check.js'
import { LIMITS } from '../limits.js'
import type { Catalog } from '../model/catalog.js'
import type { DraftDay, ResolvedEndpoint } from './fields/draft.js'
import { resolveEndpoint, toNativeLocation } from './fields/endpoint.js'
import { isPause } from './pause.js'
import type { Request } from './request.js'

export interface OwnStop extends Pick<native.OwnStop, 'hasBreakBefore' | 'hasBreakAfter'> {
  place: ResolvedEndpoint
  /** From 0. */
  day: number | undefined
}

function isSame(a: ResolvedEndpoint, b: ResolvedEndpoint | undefined): boolean {
  return typeof a === 'object' && typeof b === 'object' ? a.lat === b.lat && a.lon === b.lon : a === b
}

interface GivenStop extends OwnStop {
  /** For one of a trip's stops: whether it is a booking. */
  isBooking: boolean | undefined
}

function readStop(name: string, given: unknown, catalog: Catalog): GivenStop {
  const { kind, day } = check.isRecord(given) ? given : ({} as Record<string, unknown>)
  const own = check.optional(check.whole, `${name}.day`, day, 1)
  const isBooking = own === undefined ? undefined : kind === 'booking'
  return { place: resolveEndpoint(name, given, catalog), day: own && own - 1, isBooking }
}

/** A pause is no stop, and only marks its neighbours. */
function readList(name: string, list: unknown, catalog: Catalog): GivenStop[] {
  const items = check.list(name, list, (itemName, item) =>
    check.isRecord(item) && isPause(item) ? 'pause' : readStop(itemName, item, catalog),
  )
  return items.flatMap((item, at) =>
    item === 'pause'
      ? []
      : { ...item, hasBreakBefore: items[at - 1] === 'pause', hasBreakAfter: items[at + 1] === 'pause' },
  )
}

/**
 * A trip's stop that was moved still names its old day. So where the list has every day's start, those cut it into
 * days; and otherwise no stop is on an earlier day than the one before it.
 */
function withDaysInOrder(stops: GivenStop[], days: readonly DraftDay[]): GivenStop[] {
  const starts = days.map(({ start }, index) =>
    stops.findIndex(({ place, day }) => day === index && isSame(place, start)),
  )
  if (starts.every((start, day) => start > (starts[day - 1] ?? -1)))
    return stops.map((stop, index) => ({
      ...stop,
      day: Math.max(
        0,
        starts.findLastIndex((start) => start <= index),
      ),
    }))
  let latest = 0
  return stops.map((stop) => ({
    ...stop,
    day:
      stop.day === undefined ? undefined : (latest = Math.min(Math.max(latest, stop.day), days.length - 1)),
  }))
}

/** Takes a list, or a list for each day. A trip's own `stops` will do: its endpoints are passed over. */
export function readOwnStops(value: unknown, { days, bookings, catalog }: Request): OwnStop[] {
  const isByDay = Array.isArray(value) && value.some(Array.isArray)
  if (isByDay && value.length > days.length)
    throw check.invalid(
      'The number of lists in stops',
      `at most ${days.length}, which is the number of the query's days`,
      value.length,
    )
  const stops = isByDay
    ? value.flatMap((list, day) => readList(`stops[${day}]`, list, catalog).map((stop) => ({ ...stop, day })))
    : withDaysInOrder(readList('stops', value, catalog), days)
  const isEndpoint = ({ place, day, isBooking }: GivenStop, index: number): boolean => {
    const [isFirst, isLast] = [index - 1, index + 1].map((at) => !stops[at] || stops[at].day !== day)
    if (
      !(isFirst && isSame(place, days[day ?? 0].start)) &&
      !(isLast && isSame(place, days.at(day ?? -1)?.end))
    )
      return false
    const count = (list: readonly { place: ResolvedEndpoint }[]): number =>
      list.filter((other) => isSame(place, other.place)).length
    return !(isBooking ?? count(stops) <= count(bookings))
  }
  const inner = stops.filter((stop, index) => !isEndpoint(stop, index))
  check.atMost('stops', inner.length, LIMITS.ownStops)
  return inner
}

export function toNativeStops(stops: readonly OwnStop[]): native.OwnStop[] {
  return stops.map(({ place, day, hasBreakBefore, hasBreakAfter }) => ({
    ...toNativeLocation(place),
    day,
    hasBreakBefore,
    hasBreakAfter,
  }))
}

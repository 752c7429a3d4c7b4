// The changes that a traveller makes to a trip. Each gives the wishes that differ afterwards.

import { byDay, isPause } from '../src/report/legs.js'
import type { Trip } from '../src/planning/types.js'
import type { Wishes } from './wishes.js'

export type Change = Partial<Wishes>

const without = (ids: string[], id: string): string[] => ids.filter((other) => other !== id)

/** The ids of each day's stops between its endpoints. */
export function orderOf(trip: Trip, { back }: Wishes): string[][] {
  return byDay(trip).map((stops) =>
    stops
      .slice(1, back ? -1 : undefined)
      .filter((stop) => !isPause(stop))
      .map(({ id }) => id),
  )
}

export function startAt({ pinned, dropped, order }: Wishes, start: Wishes['start']): Change {
  const id = typeof start === 'string' ? start : ''
  return {
    start,
    pinned: without(pinned, id),
    dropped: without(dropped, id),
    order: order?.map((stops) => without(stops, id)),
  }
}

/** In the traveller's own order, a new stop comes last. */
export function pin({ pinned, dropped, order }: Wishes, id: string): Change {
  const isNew = !order?.flat().includes(id)
  return {
    pinned: [...without(pinned, id), id],
    dropped: without(dropped, id),
    order: order?.map((stops, day) => (isNew && day === order.length - 1 ? [...stops, id] : stops)),
  }
}

export function unpin({ pinned }: Wishes, id: string): Change {
  return { pinned: without(pinned, id) }
}

export function drop({ pinned, dropped, order }: Wishes, id: string): Change {
  return {
    pinned: without(pinned, id),
    dropped: [...without(dropped, id), id],
    order: order?.map((stops) => without(stops, id)),
  }
}

export function allow({ dropped }: Wishes, id: string): Change {
  return { dropped: without(dropped, id) }
}

/** The traveller's own stops keep their order. New days are filled, and the stops of lost days join the last. */
export function spreadOver({ order, fill, day: shown }: Wishes, days: number): Change {
  const length = { days, day: Math.min(shown, days) }
  if (!order) return length
  const stopsOn = (_: unknown, day: number): string[] =>
    order.slice(day, day + 1 < days ? day + 1 : undefined).flat()
  return { ...length, order: Array.from({ length: days }, stopsOn), fill: fill || days > order.length }
}

/** One step earlier or later. From the edge of a day, a stop goes to the next day or the one before, which is then shown. */
export function move(current: string[][], id: string, step: -1 | 1): Change | undefined {
  const order = current.map((stops) => without(stops, id))
  const day = current.findIndex((stops) => stops.includes(id))
  if (day < 0) return undefined
  const position = current[day].indexOf(id) + step
  if (position >= 0 && position < current[day].length) order[day].splice(position, 0, id)
  else if (!order[day + step]) return undefined
  else if (step < 0) order[day - 1].push(id)
  else order[day + 1].unshift(id)
  return { order, fill: false, day: 1 + order.findIndex((stops) => stops.includes(id)) }
}

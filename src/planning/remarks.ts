// What a traveller should be told about a trip: each remark's code, and its words.

import { native } from '../addon.js'
import { type Position, isOnGlobe, metresBetween } from '../data/positions.js'
import { duration } from '../units.js'
import { missedBreak } from './fields/breaks.js'
import { isPause } from './pause.js'
import type { Request } from './request.js'
import { timetableRemarks } from './rides.js'
import type { Remark, Stop, Trip } from './types.js'

interface Scene {
  name: string
  /** The name of the place before it. */
  from: string
  day: number
  time: string
}

const AT_A_STOP: Record<native.Remark['kind'], [Remark['code'], (scene: Scene) => string]> = {
  'long-walk': [
    'long-walk',
    ({ from, name, time }) =>
      `The walk from ${from} to ${name} takes ${time}. It is longer than maxWalkMinutes, but the query needs it.`,
  ],
  'long-wait': ['long-wait', ({ name, time }) => `There is a wait of ${time} before ${name}.`],
  'moved-overnight': [
    'moved-overnight',
    ({ day, time }) =>
      `Day ${day} starts ${time} away from where day ${day - 1} ends. That way is not in the plan.`,
  ],
  'booked-while-closed': [
    'booked-while-closed',
    ({ name }) => `The opening hours of ${name} say that it is closed at the time of your booking.`,
  ],
  'shut-gate': [
    'shut-gate',
    ({ from, name }) =>
      `The walk from ${from} to ${name} takes a gate or a path that may be shut at that hour. Allow for a way round.`,
  ],
  'last-ride': [
    'last-ride',
    ({ from, name }) =>
      `Do not miss the ride from ${from} to ${name}: no later one gets there within an hour of it.`,
  ],
  'wait-for-ride': ['long-wait', ({ name, time }) => `There is a wait of ${time} for the ride to ${name}.`],
  'off-hours': ['rule-bent', ({ name }) => `${name} is visited at an hour when few people go there.`],
  'no-meal-time': ['rule-bent', ({ name }) => `The meal at ${name} is not at the usual time for one.`],
  'repeated-meal': ['rule-bent', ({ name }) => `${name} comes on top of a meal that the day has already.`],
  'too-alike': [
    'rule-bent',
    ({ name }) => `With ${name}, the day has more of one kind of place than is usual.`,
  ],
  crowded: [
    'rule-bent',
    ({ name }) => `From ${name} on, the day has more stops than is usual for its length.`,
  ],
  'tight-booking': [
    'rule-bent',
    ({ name, time }) => `${name} is reached with ${time} to spare for your booking.`,
  ],
}

const EARLY_ENDS: Record<native.EarlyEndKind, string> = {
  [native.EarlyEndKind.Pace]: 'the pace is set to typical, and the places that are left are unlikely stops',
  [native.EarlyEndKind.NothingLeft]: 'no other place fits the query',
  [native.EarlyEndKind.TooFar]: 'the places that are left are too far',
  [native.EarlyEndKind.Closed]:
    'most of the places that are left are closed by then, or not visited at that hour',
  [native.EarlyEndKind.NotWorthTheWay]: 'the places that are left are too alike, or not worth the way',
  [native.EarlyEndKind.Money]: 'most of the places that are left cost more than maxSpend allows',
}
const FAR_START_METRES = 100_000
const DISTANCE_BOUND = [native.EarlyEndKind.TooFar, native.EarlyEndKind.NotWorthTheWay]

/** Keeps `notes` the texts of `remarks`. */
export function addRemarks(trip: Trip, remarks: readonly Remark[]): void {
  trip.remarks ??= []
  for (const remark of remarks) {
    trip.remarks.push(remark)
    trip.notes.push(remark.text)
  }
}

export function dayRemarks(
  packed: native.Trip,
  stops: readonly Stop[],
  request: Request,
  feeds: native.FeedCover[],
): Remark[] {
  const { breaks, flexibleStart, rides } = request.native.constraints ?? {}
  const remarks = breaks ? optionalBreaks(packed, stops, request) : []
  if (rides?.timetable) remarks.push(...timetableRemarks(packed.lapses ?? [], feeds, request))
  if (flexibleStart) remarks.push(...laterStarts(stops, request))
  if (stops.length <= 2 * request.days.length) remarks.push(...farStart(request))
  for (const remark of packed.remarks ?? []) remarks.push(atStop(remark, stops))
  if (packed.earlyEnds) remarks.push(...earlyEnds(packed.earlyEnds, stops, request))
  const isDistanceBound =
    packed.longWalks ||
    packed.earlyEnds?.some((reason, at) => at % 2 === 1 && DISTANCE_BOUND.includes(reason))
  if (isDistanceBound && !rides)
    remarks.push({
      code: 'rides-would-help',
      text: `Rides would help: set transport to ${feeds.length > 0 ? 'transit' : 'mixed'}, and long legs are ridden.`,
    })
  return remarks
}

/** For a traveller's own stops, whose stays shrink where that avoids a problem. */
export function shortStays(stops: readonly Stop[], { catalog, native: query }: Request): Remark[] {
  const isShort = ({ id, kind, stayMinutes }: Stop): boolean => {
    const [place] = catalog.findPlaces(id)
    const isGiven = query.constraints?.stays?.some((stay) => stay.place === place)
    return !kind && !isGiven && stayMinutes > 0 && stayMinutes < catalog.places[place]?.stayMinutes
  }
  const names = stops.filter(isShort).map(({ name }) => name)
  const text = `To make it fit, these stays are shorter than usual: ${names.join(', ')}.`
  return names.length > 0 ? [{ code: 'short-stays', text }] : []
}

function atStop({ kind, stop, minutes }: native.Remark, stops: readonly Stop[]): Remark {
  // A day that waits at its start waits for its first ride.
  if (kind === 'long-wait' && stops[stop - 1]?.day !== stops[stop].day && stops[stop + 1]?.rides)
    return atStop({ kind: 'wait-for-ride', stop: stop + 1, minutes }, stops)
  const [[code, words], { name, day }] = [AT_A_STOP[kind], stops[stop]]
  const from = stops.findLast((earlier, at) => at < stop && !isPause(earlier))?.name ?? ''
  return { code, text: words({ name, from, day, time: duration(minutes) }), day, stop }
}

function optionalBreaks(
  { breaks = new Uint32Array() }: native.Trip,
  stops: readonly Stop[],
  request: Request,
): Remark[] {
  return (request.native.constraints?.breaks ?? []).flatMap(({ optional, spans }, index) => {
    const isTaken = (day: number): boolean =>
      breaks.some((own, at) => at % 2 === 1 && own === index && stops[breaks[at - 1]].day === day + 1)
    const missed = optional ? spans.filter(({ day }) => !isTaken(day)) : []
    return missed.map(({ day }) => missedBreak(request.breaks[index], day, request.days.length))
  })
}

/** A start in another part of the world is most likely a slip. */
function farStart({ days, catalog }: Request): Remark[] {
  const { start } = days[0]
  if (typeof start === 'number') return []
  const isNear = (place: Position): boolean => metresBetween(start, place) <= FAR_START_METRES
  const text =
    'The start is over 100 km from every place. Check that its latitude and longitude are the right way round.'
  return catalog.places.some(isOnGlobe) && !catalog.places.some(isNear) ? [{ code: 'far-start', text }] : []
}

function subject(day: number, { days }: Request): string {
  return days.length > 1 ? `Day ${day}` : 'The trip'
}

function laterStarts(stops: readonly Stop[], request: Request): Remark[] {
  return stops.flatMap(({ day, arrivalMinutes }, stop): Remark[] => {
    const text = `${subject(day, request)} starts ${duration(arrivalMinutes)} later than asked, to save waiting.`
    return stops[stop - 1]?.day !== day && arrivalMinutes >= 1
      ? [{ code: 'later-start', text, day, stop }]
      : []
  })
}

/** From a list of a day, its reason, a day, … */
function earlyEnds(ends: ArrayLike<number>, stops: readonly Stop[], request: Request): Remark[] {
  return Array.from({ length: ends.length / 2 }, (_, at) => {
    const [day, reason] = [ends[2 * at] + 1, EARLY_ENDS[ends[2 * at + 1] as native.EarlyEndKind]]
    const { arrivalMinutes, waitMinutes, stayMinutes } = stops.findLast((stop) => stop.day === day) as Stop
    const spare = duration(request.days[day - 1].budget - arrivalMinutes - waitMinutes - stayMinutes)
    return { code: 'ends-early', text: `${subject(day, request)} ends ${spare} early: ${reason}.`, day }
  })
}

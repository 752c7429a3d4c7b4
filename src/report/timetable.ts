// A trip in words, for the terminal and for the other formats.

import { creditsIn } from '../credits.js'
import { duration, money } from '../units.js'
import type { ScheduleProblem, Stop, Trip } from '../planning/types.js'
import { printable } from './escape.js'
import { byDay, isPause, isRide } from './legs.js'
import { minutesOnFoot, rideLines } from './rides.js'
import { textTable } from './tables.js'

const RIDE_INDENT = '          > '

/** To the nearest minute, what the local clock shows so many minutes after `time`. */
function localTime(time: string | undefined, minutes = 0): string | undefined {
  return (
    time &&
    new Date(Date.parse(`${time.slice(0, 19)}Z`) + (minutes + 0.5) * 60_000).toISOString().slice(11, 16)
  )
}

/** To the nearest minute: the local time if the trip has one, and else the time since the day began. */
export function clockTimes(stop: Stop): [arrival: string, departure: string] {
  const since = (minutes: number): string =>
    `${Math.floor(Math.round(minutes) / 60)}:${String(Math.round(minutes) % 60).padStart(2, '0')}`
  const departure = stop.arrivalMinutes + stop.waitMinutes + stop.stayMinutes
  return [
    localTime(stop.arrivalTime) ?? since(stop.arrivalMinutes),
    localTime(stop.departureTime) ?? since(departure),
  ]
}

export function dayHeading(stops: Stop[], dayCount: number): string {
  return [dayCount > 1 && `Day ${stops[0].day}`, stops[0].arrivalTime?.slice(0, 10)]
    .filter(Boolean)
    .join(', ')
}

function lacksAllHours({ stops }: Trip): boolean {
  const visits = stops.filter((stop) => stop.stayMinutes > 0 && stop.kind !== 'booking' && !isPause(stop))
  return visits.length > 1 && visits.every(({ hoursUnknown }) => hoursUnknown)
}

/** What the traveller should be told of the whole trip. What would be said of every stop is said here, once. */
export function notesOf(trip: Trip): string[] {
  return [
    ...(trip.problems ?? []).map(({ text }) => `Problem: ${text}`),
    ...trip.notes,
    ...(lacksAllHours(trip) ? ['The opening hours of these places are unknown.'] : []),
  ]
}

function creditOf({ attribution }: Trip): string[] {
  const [map, timetable] = creditsIn(attribution)
  return [map && `Map data ${map}.`, timetable && `${timetable}.`].filter(Boolean)
}

export function tripNotes(trip: Trip): string[] {
  return [`${summary(trip)}.`, ...notesOf(trip), ...creditOf(trip)]
}

const PROBLEM_MARKS: Partial<Record<ScheduleProblem['code'], string>> = {
  closed: 'CLOSED',
  'missed-booking': 'TOO LATE',
  'no-way': 'NO WAY HERE',
}

export function problemsAt(stop: Stop, { stops, problems }: Trip): ScheduleProblem[] {
  return (problems ?? []).filter((problem) => stops[problem.stop ?? -1] === stop)
}

/** What a booking or a break is, and any wait. */
function timingRemarks(stop: Stop, { stops }: Trip): (string | false)[] {
  const { kind, label, departureTime, waitMinutes, stayMinutes } = stop
  const [wait, begins] = [waitMinutes >= 0.5 && duration(waitMinutes), localTime(departureTime, -stayMinutes)]
  if (kind === 'booking') return [wait ? `booked for ${begins}, with ${wait} to spare` : 'booked']
  if (kind === 'break')
    return [isPause(stop) ? 'a break' : `for ${label}`, wait && `from ${begins}, after ${wait} to spare`]
  const isThis = (own: Stop): boolean => own.day === stop.day && own.arrivalMinutes === stop.arrivalMinutes
  const isForRide = stayMinutes === 0 && stops[stops.findIndex(isThis) + 1]?.rides
  return [wait && (isForRide ? `set out ${wait} later, in time for the ride` : `wait ${wait} for it to open`)]
}

/** Any problem, role or wait, a doubt about the hours, the price, the probability and the reasons. */
export function remarks(stop: Stop, trip: Trip): string {
  const { kind, hoursUnknown, price, probability, reasons = [] } = stop
  const likelihood =
    probability !== undefined && `${probability < 0.005 ? '<1' : Math.round(probability * 100)}%`
  return [
    ...problemsAt(stop, trip).map(({ code }) => PROBLEM_MARKS[code]),
    ...timingRemarks(stop, trip),
    hoursUnknown && !lacksAllHours(trip) && 'opening hours unknown',
    price && `costs ${money(price)}`,
    !kind && [likelihood, reasons.map(({ text }) => text).join(', ')].filter(Boolean).join(': '),
  ]
    .filter(Boolean)
    .join('; ')
}

/** The small sights on the way to a stop. Empty if there are none. */
export function passing({ passes = [] }: Stop): string {
  return passes.length > 0 ? `On the way: ${passes.map(({ name }) => name).join(', ')}` : ''
}

/** The words and the address of each link. A trip may come from anywhere, so only addresses on the web are taken. */
export function linksOf({ website, wikipedia }: Pick<Stop, 'website' | 'wikipedia'>): [string, string][] {
  const links: [string, string][] = [
    ['Website', website ?? ''],
    ['Wikipedia', wikipedia ?? ''],
  ]
  return links.filter(([, address]) => /^https?:\/\//i.test(address))
}

export function legHeading({ stops }: Trip): string {
  return stops.some(isRide) ? 'Travel' : 'Walk'
}

/** The leg that reaches a stop, under {@link legHeading}. Its mode needs saying only in a trip with rides. */
export function legCell(stop: Stop, { stops }: Trip): string {
  if (isPause(stop)) return ''
  const time = duration(stop.travelMinutes)
  return stops.some(isRide) ? `${time} ${stop.mode ?? 'walk'}` : time
}

export function title({ stops }: Trip): string {
  const [first, last] = [stops[0], stops.findLast((stop) => !isPause(stop)) as Stop]
  if (first === last) return `From ${first.name}`
  return first.id === last.id ? `Round trip from ${first.name}` : `${first.name} to ${last.name}`
}

const BASES: Record<Trip['basis'], string> = {
  user: "personalised from the user's trips",
  history: 'personalised from the history',
  interests: 'personalised from the interests',
  crowd: 'not personalised',
  places: 'from places alone',
}

export function summary(trip: Trip): string {
  const total = (minutes: (stop: Stop) => number): string =>
    duration(trip.stops.reduce((sum, stop) => sum + minutes(stop), 0))
  const riding = trip.stops.some(isRide)
    ? ` and ${total((stop) => stop.travelMinutes - minutesOnFoot(stop))} riding`
    : ''
  const proof = trip.problems ? 'in your own order' : trip.optimal ? 'proved optimal' : 'best found'
  // A trip is only free if none of its prices is unknown.
  const isUnknown =
    !trip.totalPrice && trip.stops.some(({ price, stayMinutes }) => price === undefined && stayMinutes > 0)
  const cost = trip.totalPrice === undefined || isUnknown ? '' : `; costs ${money(trip.totalPrice)}`
  return `${duration(trip.totalMinutes)}, of which ${total(minutesOnFoot)} walking${riding}${cost}; ${BASES[trip.basis]}; ${proof}`
}

export function tripAsText(trip: Trip): string {
  const days = byDay(trip)
  const row = (stop: Stop, index: number): string[] => [
    ...clockTimes(stop),
    index > 0 ? legCell(stop, trip) : '',
    stop.stayMinutes > 0 ? duration(stop.stayMinutes) : '',
    stop.localName ? `${stop.name} (${stop.localName})` : stop.name,
    [remarks(stop, trip), passing(stop)].filter(Boolean).join('. '),
  ]
  const table = (stops: Stop[]): string =>
    textTable(
      [
        [
          'Arrive',
          'Leave',
          legHeading(trip),
          'Stay',
          'Place',
          stops.some((stop) => remarks(stop, trip)) ? 'Why' : '',
        ],
        ...stops.map(row),
      ],
      [4, 5],
    )
      .split('\n')
      .flatMap((line, at) => [
        ...(at > 0 ? rideLines(stops[at - 1]) : []).map((own) => printable(`${RIDE_INDENT}${own}`)),
        line,
      ])
      .join('\n')
  const leftOut = (trip.leftOut ?? []).map(({ name, text }) => printable(`Left out ${name}: ${text}.`))
  return [
    [printable(title(trip)), summary(trip), ...notesOf(trip)].join('\n'),
    ...days.map((stops) => [dayHeading(stops, days.length), table(stops)].filter(Boolean).join('\n')),
    ...(leftOut.length > 0 ? [leftOut.join('\n')] : []),
    ...(trip.alternatives ?? []).map(
      (other, index) => `Alternative ${index + 1}: ${tripAsText({ ...other, attribution: undefined })}`,
    ),
    ...(trip.attribution ? [creditOf(trip).map(printable).join('\n')] : []),
  ].join('\n\n')
}

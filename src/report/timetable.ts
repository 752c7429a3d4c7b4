// A trip in words, for the terminal and for the other formats.

import { duration } from '../duration.js'
import type { Stop, Trip } from '../planning/types.js'
import { printable } from './escape.js'
import { isRide } from './legs.js'
import { textTable } from './tables.js'

/** To the nearest minute: the local time if the trip has one, and else the time since the day began. */
export function clockTimes(stop: Stop): [arrival: string, departure: string] {
  const since = (minutes: number): string =>
    `${Math.floor(Math.round(minutes) / 60)}:${String(Math.round(minutes) % 60).padStart(2, '0')}`
  const local = (time: string | undefined): string | undefined =>
    time && new Date(Date.parse(`${time.slice(0, 19)}Z`) + 30_000).toISOString().slice(11, 16)
  const departure = stop.arrivalMinutes + stop.waitMinutes + stop.stayMinutes
  return [
    local(stop.arrivalTime) ?? since(stop.arrivalMinutes),
    local(stop.departureTime) ?? since(departure),
  ]
}

export function byDay({ stops }: Trip): Stop[][] {
  const days: Stop[][] = []
  for (const stop of stops) (days[stop.day - 1] ??= []).push(stop)
  return days
}

export function dayHeading(stops: Stop[], dayCount: number): string {
  return [dayCount > 1 && `Day ${stops[0].day}`, stops[0].arrivalTime?.slice(0, 10)]
    .filter(Boolean)
    .join(', ')
}

function lacksAllHours({ stops }: Trip): boolean {
  const visits = stops.filter(({ stayMinutes }) => stayMinutes > 0)
  return visits.length > 1 && visits.every(({ hoursUnknown }) => hoursUnknown)
}

/** What would be said of every stop is said once, of the trip. */
export function hoursNotes(trip: Trip): string[] {
  return lacksAllHours(trip) ? ['The opening hours of these places are unknown.'] : []
}

/** Any wait, a doubt about the hours, the probability and the reasons. */
export function remarks({ waitMinutes, hoursUnknown, probability, reasons = [] }: Stop, trip: Trip): string {
  const doubt = hoursUnknown && !lacksAllHours(trip) && 'opening hours unknown'
  const wait = waitMinutes >= 0.5 && `wait ${duration(waitMinutes)} for it to open`
  const likelihood =
    probability !== undefined && `${probability < 0.005 ? '<1' : Math.round(probability * 100)}%`
  return [wait, doubt, [likelihood, reasons.map(({ text }) => text).join(', ')].filter(Boolean).join(': ')]
    .filter(Boolean)
    .join('; ')
}

export function legHeading({ stops }: Trip): string {
  return stops.some(isRide) ? 'Travel' : 'Walk'
}

/** The leg that reaches a stop, under {@link legHeading}. Its mode needs saying only in a trip with rides. */
export function legCell(stop: Stop, { stops }: Trip): string {
  const time = duration(stop.travelMinutes)
  return stops.some(isRide) ? `${time} ${stop.mode ?? 'walk'}` : time
}

export function title({ stops }: Trip): string {
  const [first, last] = [stops[0], stops[stops.length - 1]]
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
  const travel = (stops: Stop[]): string => duration(stops.reduce((sum, stop) => sum + stop.travelMinutes, 0))
  const [walks, rides] = [trip.stops.filter((stop) => !isRide(stop)), trip.stops.filter(isRide)]
  const riding = rides.length > 0 ? ` and ${travel(rides)} riding` : ''
  const proof = trip.optimal ? 'proved optimal' : 'best found'
  return `${duration(trip.totalMinutes)}, of which ${travel(walks)} walking${riding}; ${BASES[trip.basis]}; ${proof}`
}

export function tripAsText(trip: Trip): string {
  const days = byDay(trip)
  const row = (stop: Stop, index: number): string[] => [
    ...clockTimes(stop),
    index > 0 ? legCell(stop, trip) : '',
    stop.stayMinutes > 0 ? duration(stop.stayMinutes) : '',
    stop.name,
    remarks(stop, trip),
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
  const leftOut = (trip.leftOut ?? []).map(({ name, text }) => printable(`Left out ${name}: ${text}.`))
  return [
    [printable(title(trip)), summary(trip), ...trip.notes, ...hoursNotes(trip)].join('\n'),
    ...days.map((stops) => [dayHeading(stops, days.length), table(stops)].filter(Boolean).join('\n')),
    ...(leftOut.length > 0 ? [leftOut.join('\n')] : []),
    ...(trip.alternatives ?? []).map((other, index) => `Alternative ${index + 1}: ${tripAsText(other)}`),
  ].join('\n\n')
}

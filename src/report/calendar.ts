// iCalendar (RFC 5545): one event for each visit.

import { duration } from '../duration.js'
import { createHash } from 'node:crypto'
import { TriprecError } from '../errors.js'
import type { Stop, Trip } from '../planning/types.js'
import { printable } from './escape.js'
import { isLocated, isRide } from './legs.js'
import { hoursNotes, remarks } from './timetable.js'

const LINE_OCTETS = 75

function escapeText(text: string): string {
  return printable(text).replaceAll(/[\\;,]/g, '\\$&')
}

function fold(line: string): string {
  const parts = ['']
  for (const character of line) {
    if (Buffer.byteLength(parts[parts.length - 1] + character) > LINE_OCTETS) parts.push(' ')
    parts[parts.length - 1] += character
  }
  return parts.join('\r\n')
}

/** In UTC, which needs no time-zone definition and is never ambiguous. */
function stamp(milliseconds: number): string {
  return new Date(Math.round(milliseconds / 1000) * 1000).toISOString().replaceAll(/[-:]|\.\d+/g, '')
}

function event(stop: Stop, order: number, trip: Trip): string[] {
  if (!stop.departureTime)
    throw new TriprecError(
      'INVALID_INPUT',
      'A calendar needs dates. Give the query a startTime (--start-time).',
    )
  const leaves = Date.parse(stop.departureTime)
  const [begins, ends] = [stamp(leaves - stop.stayMinutes * 60_000), stamp(leaves)]
  const description = [
    stop.travelMinutes > 0 &&
      `${duration(stop.travelMinutes)}${isRide(stop) ? ' ride' : ''} from the last stop`,
    remarks(stop, trip),
    ...(order === 0 ? hoursNotes(trip) : []),
  ]
    .filter(Boolean)
    .join('; ')
  return [
    'BEGIN:VEVENT',
    `UID:${createHash('sha256').update(`${order} ${stop.id} ${begins}`).digest('hex').slice(0, 32)}@triprec`,
    `DTSTAMP:${stamp(Date.now())}`,
    `DTSTART:${begins}`,
    // An end must be later than its start.
    ...(ends > begins ? [`DTEND:${ends}`] : []),
    `SUMMARY:${escapeText(stop.name)}`,
    `LOCATION:${escapeText(stop.name)}`,
    ...(isLocated(stop) ? [`GEO:${stop.lat.toFixed(6)};${stop.lon.toFixed(6)}`] : []),
    ...(description ? [`DESCRIPTION:${escapeText(description)}`] : []),
    'END:VEVENT',
  ]
}

export function tripAsCalendar(trip: Trip): string {
  const lines = [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//triprec//EN',
    ...trip.stops.flatMap((stop, order) => event(stop, order, trip)),
    'END:VCALENDAR',
  ]
  return lines.map((line) => `${fold(line)}\r\n`).join('')
}

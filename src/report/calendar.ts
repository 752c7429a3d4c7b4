// iCalendar (RFC 5545): one event for each visit, and one for each leg by the timetable.

import { createHash } from 'node:crypto'
import { TriprecError } from '../errors.js'
import type { Stop, Trip } from '../planning/types.js'
import { duration } from '../units.js'
import { dayLinks, legLink } from './directions.js'
import { printable } from './escape.js'
import { byDay, isLocated, isPause, isRide } from './legs.js'
import { lineName, rideLines } from './rides.js'
import { remarks, tripNotes } from './timetable.js'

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

/** 2025-01-01, from which a SEQUENCE in seconds stays within 32 bits until 2093. */
const SEQUENCE_ORIGIN = 1_735_689_600_000

/** A calendar replaces an event that it has with one of the same UID and a higher SEQUENCE. */
function identity(key: string): string[] {
  return [
    `UID:${createHash('sha256').update(key).digest('hex').slice(0, 32)}@triprec`,
    `DTSTAMP:${stamp(Date.now())}`,
    `SEQUENCE:${Math.max(0, Math.floor((Date.now() - SEQUENCE_ORIGIN) / 1000))}`,
  ]
}

/** What each stop is, and on which date: that stays the same when other stops are added, dropped or moved. */
function keysOf(trip: Trip): string[] {
  const seen = new Map<string, number>()
  return byDay(trip).flatMap((day) =>
    day.map((stop, index) => {
      const what = stop.kind === 'break' ? `${stop.label} ${day[0].id}` : stop.id
      const key = `${day[0].arrivalTime?.slice(0, 10)} ${stop.kind ?? (index === 0 ? 'start' : 'visit')} ${what}`
      const turn = (seen.get(key) ?? 0) + 1
      seen.set(key, turn)
      return `${key} ${turn}`
    }),
  )
}

/** From leaving the stop before. */
function journeyEvent(stop: Stop, before: Stop | undefined, key: string): string[] {
  const { rides = [], name, arrivalTime = '' } = stop
  if (rides.length === 0) return []
  const [{ from, departureTime }] = rides
  return [
    'BEGIN:VEVENT',
    ...identity(`to ${key}`),
    `DTSTART:${stamp(Date.parse(before?.departureTime ?? departureTime))}`,
    `DTEND:${stamp(Date.parse(arrivalTime))}`,
    `SUMMARY:${escapeText(`${rides.map(lineName).join(', then ')} to ${name}`)}`,
    `LOCATION:${escapeText(from.name)}`,
    `GEO:${from.lat.toFixed(6)};${from.lon.toFixed(6)}`,
    `DESCRIPTION:${rideLines(stop).map(escapeText).join('\\n')}`,
    'END:VEVENT',
  ]
}

function event(stop: Stop, order: number, trip: Trip, key: string): string[] {
  if (!stop.departureTime)
    throw new TriprecError(
      'INVALID_INPUT',
      'A calendar needs dates. Give the query a startTime, which is --start-time on the command line.',
    )
  const leaves = Date.parse(stop.departureTime)
  const [begins, ends] = [stamp(leaves - stop.stayMinutes * 60_000), stamp(leaves)]
  const leg =
    stop.travelMinutes > 0 &&
    `${duration(stop.travelMinutes)}${isRide(stop) ? ' ride' : ''} from the last stop`
  const link = legLink(trip.stops, order)
  const beginsDay = trip.stops[order - 1]?.day !== stop.day
  const description = [
    [leg, remarks(stop, trip)].filter(Boolean).join('; '),
    ...(order === 0 ? tripNotes(trip) : []),
    ...(link ? [`Directions: ${link}`] : []),
    ...(beginsDay ? dayLinks(trip.stops.filter(({ day }) => day === stop.day)) : []).map(
      (own) => `The day's way: ${own}`,
    ),
  ]
    .filter(Boolean)
    .map(escapeText)
    .join('\\n')
  const place = trip.stops.findLast((other, index) => index <= order && !isPause(other)) ?? stop
  return [
    'BEGIN:VEVENT',
    ...identity(key),
    `DTSTART:${begins}`,
    // An end must be later than its start.
    ...(ends > begins ? [`DTEND:${ends}`] : []),
    `SUMMARY:${escapeText(stop.label && !isPause(stop) ? `${stop.label}: ${stop.name}` : stop.name)}`,
    `LOCATION:${escapeText(place.name)}`,
    ...(isLocated(stop) ? [`GEO:${stop.lat.toFixed(6)};${stop.lon.toFixed(6)}`] : []),
    ...(description ? [`DESCRIPTION:${description}`] : []),
    ...(link ? [`URL:${link}`] : []),
    'END:VEVENT',
  ]
}

export function tripAsCalendar(trip: Trip): string {
  const keys = keysOf(trip)
  const lines = [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//triprec//EN',
    ...trip.stops.flatMap((stop, order) => [
      ...journeyEvent(stop, trip.stops[order - 1], keys[order]),
      ...event(stop, order, trip, keys[order]),
    ]),
    'END:VCALENDAR',
  ]
  return lines.map((line) => `${fold(line)}\r\n`).join('')
}

// A day's local time, which may jump for daylight saving.

import { DateTime } from 'luxon'
import type { native } from '../addon.js'
import * as check from '../check.js'
import { zoneNamed } from './zones.js'

const MINUTE_MS = 60_000
const DAY_MINUTES = 1440
const DAY_SECONDS = 86_400

/** A date alone is valid ISO 8601, but would start the day at midnight unasked. */
export const START_TIME_PATTERN = /^\d{4}-\d\d-\d\d[T ]\d/

export const CLOCK_TIME_PATTERN = /^(([01]?\d|2[0-3]):[0-5]\d|24:00)$/

/** Minutes from midnight. */
export function parseClockTime(name: string, value: unknown): number {
  if (typeof value !== 'string' || !CLOCK_TIME_PATTERN.test(value))
    throw check.invalid(name, 'a time of day, such as "12:30"', value)
  const [hours, minutes] = value.split(':').map(Number)
  return hours * 60 + minutes
}

export function parseStartTime(name: string, value: unknown, zoneName: string): DateTime {
  const zone = zoneNamed(zoneName)
  const text = typeof value === 'string' && START_TIME_PATTERN.test(value) ? value.replace(' ', 'T') : ''
  const time = check.isDate(value) ? DateTime.fromJSDate(value, { zone }) : DateTime.fromISO(text, { zone })
  if (time.isValid && time.year >= 1970 && time.year < 9000) return time
  throw check.invalid(name, 'a date and time from 1970 on, such as "2025-06-14T09:30"', value)
}

export class DayClock {
  /** The stretches over which the offset from UTC stays the same. */
  readonly spans: native.Clock[] = []
  readonly #startMs: number
  /** The local date that was last formatted. */
  #date: { day: number; text: string } | undefined

  constructor(start: DateTime, minutes: number) {
    this.#startMs = start.toMillis()
    const offsetAt = (minute: number): number => start.zone.offset(minute * MINUTE_MS)
    const origin = this.#startMs / MINUTE_MS
    let [from, offset] = [0, start.offset]
    // Offsets change on a whole minute, and never twice in a day.
    for (let day = Math.floor(origin); day < origin + minutes; day += DAY_MINUTES) {
      let [before, after] = [day, day + DAY_MINUTES]
      if (offsetAt(after) === offset) continue
      while (after - before > 1) {
        const middle = Math.floor((before + after) / 2)
        if (offsetAt(middle) === offset) before = middle
        else after = middle
      }
      if (after - origin > minutes) break
      this.spans.push({ from, to: after - origin, local: origin + from + offset, utcOffset: offset })
      from = after - origin
      offset = offsetAt(after)
    }
    this.spans.push({ from, to: minutes, local: origin + from + offset, utcOffset: offset })
  }

  /** Minutes into the day, for an instant in milliseconds. */
  minutesTo(instant: number): number {
    return (instant - this.#startMs) / MINUTE_MS
  }

  /** Minutes into the day at which the clock first shows so many minutes from the midnight before its start. */
  minutesAt(fromMidnight: number): number {
    const local = Math.floor(this.spans[0].local / DAY_MINUTES) * DAY_MINUTES + fromMidnight
    const span =
      this.spans.find((own) => local - own.local < own.to - own.from) ?? (this.spans.at(-1) as native.Clock)
    // A time that the clock skips is when it does.
    return span.from + (span.from > 0 ? Math.max(0, local - span.local) : local - span.local)
  }

  /** ISO 8601, to the second, for so many minutes into the day. */
  format(minutes: number): string {
    const instant = Math.round((this.#startMs + minutes * MINUTE_MS) / 1000) * 1000
    const span =
      this.spans.findLast(({ from }) => this.#startMs + from * MINUTE_MS <= instant + 1) ?? this.spans[0]
    const offset = Math.round(span.local - span.from - this.#startMs / MINUTE_MS)
    const local = instant / 1000 + offset * 60
    const [day, second] = [
      Math.floor(local / DAY_SECONDS),
      ((local % DAY_SECONDS) + DAY_SECONDS) % DAY_SECONDS,
    ]
    if (this.#date?.day !== day)
      this.#date = { day, text: new Date(day * DAY_SECONDS * 1000).toISOString().slice(0, 10) }
    const time = `${hoursAndMinutes(Math.floor(second / 60))}:${twoDigits(second % 60)}`
    return `${this.#date.text}T${time}${offset < 0 ? '-' : '+'}${hoursAndMinutes(Math.abs(offset))}`
  }
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`
}

function hoursAndMinutes(minutes: number): string {
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`
}

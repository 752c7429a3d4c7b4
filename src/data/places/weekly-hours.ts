// Opening hours that are given day by day, or as an opening and a closing time, in OpenStreetMap's syntax.

import { isRecord } from '../../check.js'

const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ')
const CLOCK = /^(\d\d?)(?::(\d\d?)(?::\d\d)?|[.h]?(\d\d))? ?(?:([ap])\.?m\.?)?$/i
/** A weekday as the key of a dictionary or at the head of a line, and what follows it. */
const DAY_IN_TEXT = new RegExp(`\\b(${WEEKDAYS.join('|')})['"]? ?: ?`, 'i')

/** From 0 for Monday; −1 if the name is no weekday. */
export function weekdayOf(name: string): number {
  const text = name.toLowerCase()
  return WEEKDAYS.findIndex((day) => [day, day.slice(0, 2), day.slice(0, 3)].includes(text))
}

/** Minutes from midnight; NaN if it is no time of day. */
function minutesOf(time: unknown, half?: string): number {
  const [, hour, minute, joined, own = half] = CLOCK.exec(String(time).normalize('NFKC').trim()) ?? []
  const hours = own && +hour <= 12 ? (+hour % 12) + (own.toLowerCase() === 'p' ? 12 : 0) : +hour
  const minutes = Number(minute ?? joined ?? 0)
  return minutes < 60 && hours * 60 + minutes <= 1440 ? hours * 60 + minutes : NaN
}

/** Such as `09:00-17:00`. Equal times mean all day. Undefined if either is no time. */
export function spanOf(opens: unknown, closes: unknown): string | undefined {
  const to = minutesOf(closes)
  // In "5:00 - 10:00 PM" both are of the evening.
  const shared = minutesOf(opens, /([ap])\.?m/i.exec(String(closes))?.[1])
  const from = shared < to ? shared : minutesOf(opens)
  // "9-5" hardly runs through the night.
  const isUnclear =
    /^\d\d? \d$/.test(`${String(opens).trim()} ${String(closes).trim()}`) &&
    from <= 720 &&
    to > 0 &&
    to < from
  if (Number.isNaN(from + to) || isUnclear) return undefined
  const clock = (minutes: number): string =>
    [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':')
  return from % 1440 === to % 1440 ? '00:00-24:00' : `${clock(from % 1440)}-${clock(to || 1440)}`
}

/** One day's spans: none if it is closed, and an undefined one for what cannot be read. */
function spansOf(value: unknown, depth = 0): (string | undefined)[] {
  if (value === null || value === undefined || value === false) return []
  if (Array.isArray(value) && depth === 0) {
    const pair = value.length === 2 && spanOf(value[0], value[1])
    return pair ? [pair] : value.flatMap((span) => spansOf(span, 1))
  }
  if (Array.isArray(value)) return [spanOf(value[0], value[1])]
  if (isRecord(value))
    return [
      spanOf(
        value.open ?? value.opens ?? value.start ?? value.from,
        value.close ?? value.closes ?? value.end ?? value.to,
      ),
    ]
  const text = String(value).trim()
  if (/^(|closed|off|none|null)$/i.test(text)) return []
  if (/^(open )?(24 ?h(ours|rs)?|all day)$/i.test(text)) return ['00:00-24:00']
  return text.split(/[,;]/).map((span) => {
    const times = span.split(/[-–—]|\bto\b/)
    return times.length === 2 ? spanOf(times[0], times[1]) : undefined
  })
}

/** The days that text such as `{'Monday': '9:0-17:0'}` or `Monday: 9 AM – 5 PM, Tuesday: …` names. */
export function daysInText(text: string): Record<string, string> {
  const [lead, ...parts] = text.split(DAY_IN_TEXT)
  // In "Monday-Friday: 9-17" the last day does not stand alone.
  if (!/^[[{ ]*u?['"]?$/.test(lead)) return {}
  const bare = (hours: string): string => hours.replaceAll(/['"{}[\]]/g, '').replace(/[\s,;|]{1,9}$/, '')
  return Object.fromEntries(parts.flatMap((day, at) => (at % 2 === 0 ? [[day, bare(parts[at + 1])]] : [])))
}

/** A day that is missing is closed. Undefined unless every key is a weekday with hours that can be read. */
export function weeklyHours(byDay: Record<string, unknown>): string | undefined {
  const week = WEEKDAYS.map((): (string | undefined)[] => [])
  for (const [name, value] of Object.entries(byDay)) {
    if (weekdayOf(name) < 0) return undefined
    week[weekdayOf(name)] = spansOf(value)
  }
  if (Object.keys(byDay).length === 0 || week.flat().includes(undefined)) return undefined
  const days = week.map((spans) => spans.join(','))
  const short = (day: number): string => WEEKDAYS[day][0].toUpperCase() + WEEKDAYS[day][1]
  const rules = days.flatMap((spans, first) => {
    if (!spans || spans === days[first - 1]) return []
    let last = first
    while (days[last + 1] === spans) last++
    return `${short(first)}${last > first ? `-${short(last)}` : ''} ${spans}`
  })
  // After a semicolon, a day's rule would cut off the night before it at midnight.
  return rules.join(', ') || 'off'
}

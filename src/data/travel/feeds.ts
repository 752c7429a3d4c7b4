// Has the addon read GTFS feeds, and tells it what their clocks show.

import { IANAZone } from 'luxon'
import { type Supervision, native, runNative } from '../../addon.js'
import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import { isoDates } from '../../units.js'
import type { FileSource } from '../options.js'
import { nameOf, pathOrBytes } from '../read/bytes.js'
import type { WarningCode, Warnings } from '../warnings.js'

const DAY_MS = 86_400_000
/** Offsets are looked at from so many days before a feed's dates to as many after, and in steps of as many. */
const WEEK = 7

const WARNINGS: Record<native.FeedWarning['kind'], WarningCode> = {
  row: 'BAD_FEED_ROW',
  value: 'BAD_FEED_VALUE',
  encoding: 'FEED_ENCODING',
}

/** What is kept of one feed. */
export interface FeedSummary {
  file: string
  /** Its operators and its publisher. */
  credit: string
  stops: number
  lines: number
  trips: number
  timeZone: string
  /** The first and the last date of each span that it covers, such as `2025-06-14`. */
  dates: [first: string, last: string][]
}

export interface Timetable {
  feeds: native.Feeds
  utcOffsets: native.UtcOffset[]
  summaries: FeedSummary[]
}

export function listOfFeeds(gtfs: FileSource | readonly FileSource[] | undefined): readonly FileSource[] {
  if (check.isAbsent(gtfs)) return []
  return Array.isArray(gtfs) ? gtfs : [gtfs as FileSource]
}

function offsetsOf(feed: number, zone: IANAZone, dates: number[][]): native.UtcOffset[] {
  // No clock changes within hours of noon, so that the usual offset finds the instant.
  const atNoon = (date: number): number => {
    const inUtc = (date + 0.5) * DAY_MS
    return zone.offset(inUtc - zone.offset(inUtc) * 60_000)
  }
  const [first, last] = [(dates[0]?.[0] ?? 0) - WEEK, (dates.at(-1)?.[1] ?? 0) + WEEK]
  const offsets = [{ feed, date: first, minutes: atNoon(first) }]
  for (let week = first; week < last; week += WEEK) {
    const minutes = atNoon(week + WEEK)
    if (minutes === offsets[offsets.length - 1].minutes) continue
    let date = week + 1
    while (atNoon(date) !== minutes) date++
    offsets.push({ feed, date, minutes })
  }
  return offsets
}

function zoneOf(summary: native.FeedSummary, feed: string, cityZone: string, warnings: Warnings): string {
  const [{ timeZone, timeZoneLine: line }, file] = [summary, `${feed}/agency.txt`]
  if (timeZone === undefined)
    warnings.add('BAD_FEED_VALUE', () => `${file} gives no time zone, so its times are read in ${cityZone}`)
  else if (timeZone.length > 100 || !IANAZone.isValidZone(timeZone))
    throw new TriprecError(
      'BAD_DATA',
      `${file}, line ${line}: agency_timezone ${check.show(timeZone)} is not an IANA time zone such as "Europe/Rome".`,
      { file, line },
    )
  return timeZone ?? cityZone
}

export async function readFeeds(
  sources: readonly FileSource[],
  city: Pick<native.CityData, 'lat' | 'lon'> & { timeZone: string },
  warnings: Warnings,
  supervision: Supervision,
): Promise<Timetable> {
  const given: native.FeedSource[] = []
  for (const source of sources) {
    const name = nameOf(source, 'gtfs')
    given.push({ name, source: await pathOrBytes(source, name) })
  }
  const options = { feeds: given, lat: city.lat, lon: city.lon }
  const feeds = await runNative((control) => native.readFeeds(options, control), supervision)
  for (const { kind, file, line, cause, count } of feeds.warnings())
    warnings.add(WARNINGS[kind], () => `${file}, line ${line}: ${cause}`, count)

  const timetable: Timetable = { feeds, utcOffsets: [], summaries: [] }
  for (const [feed, summary] of feeds.summaries().entries()) {
    const [{ cover, stops, lines, trips }, file] = [summary, given[feed].name]
    const timeZone = zoneOf(summary, file, city.timeZone, warnings)
    timetable.utcOffsets.push(...offsetsOf(feed, IANAZone.create(timeZone), cover.dates))
    const dates = isoDates(cover.dates)
    timetable.summaries.push({ file, credit: cover.credit, stops, lines, trips, timeZone, dates })
  }
  return timetable
}

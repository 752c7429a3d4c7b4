// What was read of a dataset, in words.

import type { DatasetSummary } from '../data/summary.js'
import type { StaySpread } from '../evaluation/inspect.js'
import { OSM_CREDIT } from '../credits.js'
import { dateSpans, duration } from '../units.js'
import { printable } from './escape.js'

const MOST_LISTED = 12

function listed(names: string[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : ''
  return names.slice(0, MOST_LISTED).join(', ') + more
}

/** Pairs of a heading and its text. */
export function summaryRows(summary: DatasetSummary, places: number, stays: StaySpread): [string, string][] {
  const count = (value: number): string => Math.round(value).toLocaleString('en')
  const { tables, placesWith: has, timeZone, streetKilometres, feeds = [] } = summary
  const { shortest, quartiles, longest } = stays
  const rows = tables.flatMap(({ table, file, used, ignored }): [string, string][] => [
    [`Table ${table}`, file],
    [
      '  Columns used',
      Object.entries(used)
        .map(([field, names]) => (names.join() === field ? field : `${listed(names)} as ${field}`))
        .join('; '),
    ],
    ['  Columns ignored', listed(ignored) || 'none'],
  ])
  if (streetKilometres !== undefined) rows.push(['Streets', `${count(streetKilometres)} km, ${OSM_CREDIT}`])
  for (const feed of feeds)
    rows.push(
      ['Timetable', `${feed.file}${feed.credit && `, by ${feed.credit}`}`],
      ['  Kept', `${count(feed.stops)} stops, ${count(feed.lines)} lines, ${count(feed.trips)} trips`],
      ['  Covers', dateSpans(feed.dates)],
    )
  rows.push(
    [
      'Places',
      `${count(places)}: ${count(has.name)} with a name, ${count(has.category)} with a category, ${count(has.hours)} with hours, ${count(has.stay)} with a stay, ${count(has.price)} with a price`,
    ],
    ['Time zone', timeZone],
    [
      'Usual stays',
      shortest.stayMinutes === longest.stayMinutes
        ? `all ${duration(longest.stayMinutes)}`
        : `median ${duration(quartiles[1])}, from ${duration(shortest.stayMinutes)} (${shortest.name}) to ${duration(longest.stayMinutes)} (${longest.name})`,
    ],
  )
  return rows
}

export function summaryAsText(...given: Parameters<typeof summaryRows>): string {
  return summaryRows(...given)
    .map(([heading, text]) => printable(`${heading.padEnd(19)}${text}`))
    .join('\n')
}

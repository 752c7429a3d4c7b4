// What a dataset holds, in the terms that show a misread file.

import type { native } from '../addon.js'
import type { PlaceRecord } from './place.js'
import type { TableSummary } from './read/column-use.js'
import type { FeedSummary } from './travel/feeds.js'

export interface DatasetSummary {
  tables: TableSummary[]
  /** How many places have each of these. */
  placesWith: { name: number; category: number; hours: number; stay: number; price: number }
  timeZone: string
  /** With an extract: the length of the streets that may be walked. */
  streetKilometres?: number
  /** With `gtfs`. */
  feeds?: FeedSummary[]
}

export function summarise(
  tables: TableSummary[],
  places: PlaceRecord[],
  timeZone: string,
  extract: native.Extract | undefined,
  feeds: FeedSummary[] | undefined,
): DatasetSummary {
  const count = (has: (place: PlaceRecord) => unknown): number => places.filter(has).length
  return {
    tables,
    placesWith: {
      name: count(({ isNameless }) => !isNameless),
      category: count(({ category }) => category),
      hours: count(({ hours }) => hours),
      stay: count(({ stay }) => stay > 0),
      price: count(({ price }) => price >= 0),
    },
    timeZone,
    ...(extract && { streetKilometres: extract.kilometres }),
    ...(feeds && { feeds }),
  }
}

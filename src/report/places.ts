// A model's places as a table, in the columns that `overrides` reads.

import type { Place } from '../model/catalog.js'
import { csv } from './escape.js'

const COLUMNS: Record<string, (place: Place) => string | number | undefined> = {
  id: ({ id }) => id,
  name: ({ name }) => name,
  english: ({ names }) => names?.en,
  category: ({ category }) => category,
  place_kind: ({ kind }) => kind,
  visit: ({ visit }) => visit,
  popularity: ({ popularity }) => popularity,
  // A stay in a table is kept to the minute, so the usual one only informs.
  usual_minutes: ({ stayMinutes }) => stayMinutes,
  stay_minutes: () => undefined,
  opening_hours: ({ openingHours }) => openingHours,
  price: ({ price, hasFee }) => price ?? (hasFee && 'yes'),
  lat: ({ lat }) => (Number.isFinite(lat) ? lat : undefined),
  lon: ({ lon }) => (Number.isFinite(lon) ? lon : undefined),
  website: ({ website }) => website,
  wikipedia: ({ wikipedia }) => wikipedia,
  wikidata: ({ wikidata }) => wikidata,
  hide: () => undefined,
}

/** CSV that is safe to open in a spreadsheet, with the best-known places first. */
export function formatPlaces(places: readonly Place[]): string {
  const ranked = places.toSorted(
    (a, b) => (b.visitors ?? 0) - (a.visitors ?? 0) || (b.popularity ?? 0) - (a.popularity ?? 0),
  )
  return csv([
    Object.keys(COLUMNS),
    ...ranked.map((place) => Object.values(COLUMNS).map((cell) => cell(place))),
  ])
}

// Settles each place's kind: from the option `kinds`, else from its own row, else from its category's words.

import * as check from '../check.js'
import { type Kind, kindOf } from './kinds.js'
import { fold } from './names.js'
import type { GivenPlace, PlaceRecord } from './places.js'
import type { Reading } from './read/table.js'

export function withKinds(places: GivenPlace[], { options, warnings }: Reading): PlaceRecord[] {
  const entries = check.entries('kinds', options.kinds ?? {}) as [string, Kind][]
  const chosen = new Map(entries.map(([category, kind]) => [fold(category), kind]))
  const categories = [...new Set(places.map(({ category }) => category))]
  const present = new Set(categories.map(fold))
  for (const [category] of entries)
    if (!present.has(fold(category))) warnings.add('UNMATCHED_CATEGORY', () => check.show(category))

  const overrides = new Map(categories.map((category) => [category, chosen.get(fold(category))]))
  const usual = new Map(categories.map((category) => [category, kindOf(category)]))
  return places.map((place) => ({
    ...place,
    kind: overrides.get(place.category) ?? place.kind ?? usual.get(place.category) ?? 'other',
  }))
}

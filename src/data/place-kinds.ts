// Settles each place's category and kind. The kind is from the option `kinds`, else from its own row, else from its category's words.

import * as check from '../check.js'
import { itemsOf, usualSpellings } from './categories.js'
import { type Kind, kindOf } from './kinds.js'
import { fold } from './names.js'
import type { GivenPlace, PlaceRecord } from './places.js'
import type { Reading } from './read/table.js'

export function withKinds(places: GivenPlace[], { options, warnings }: Reading): PlaceRecord[] {
  const entries = check.entries('kinds', options.kinds ?? {}) as [string, Kind][]
  const chosen = new Map(entries.map(([category, kind]) => [fold(category), kind]))
  const spellings = usualSpellings(places.map(({ category }) => category))
  const categories = [...new Set(spellings.values())]
  const namesOf = (category: string): string[] => [category, ...itemsOf(category)].map(fold)
  const present = new Set(entries.length > 0 ? categories.flatMap(namesOf) : [])
  for (const [category] of entries)
    if (!present.has(fold(category))) warnings.add('UNMATCHED_CATEGORY', () => check.show(category))

  const override = (category: string): Kind | undefined =>
    entries.length > 0
      ? namesOf(category)
          .map((name) => chosen.get(name))
          .find(Boolean)
      : undefined
  const kinds = new Map(categories.map((own) => [own, { chosen: override(own), usual: kindOf(own) }]))
  return places.map((place) => {
    const category = spellings.get(place.category) ?? ''
    const kind = kinds.get(category)
    return Object.assign(place, { category, kind: kind?.chosen ?? place.kind ?? kind?.usual ?? 'other' })
  })
}

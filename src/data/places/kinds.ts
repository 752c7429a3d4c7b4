// Settles each place's category and kind. The kind is from the option `kinds`, else from its own row, else from its
// category's words, and else from its name.

import * as check from '../../check.js'
import { Pacer } from '../../pacing.js'
import { kindOf } from '../kinds/kind-of.js'
import { fold } from '../names.js'
import type { GivenPlace, Kind, PlaceRecord } from '../place.js'
import type { Reading } from '../read/table.js'
import { itemsOf, usualSpellings } from './categories.js'

/** With fewer places whose plain category is unknown, a file is English and has a few rare ones. */
const FEW = 0.05

/** For each category that the option `kinds` names. */
function chosenKinds(categories: string[], { options, warnings }: Reading): Map<string, Kind | undefined> {
  const entries = check.entries('kinds', options.kinds ?? {}) as [string, Kind][]
  if (entries.length === 0) return new Map()
  const chosen = new Map(entries.map(([category, kind]) => [fold(category), kind]))
  const namesOf = (category: string): string[] => [category, ...itemsOf(category)].map(fold)
  const present = new Set(categories.flatMap(namesOf))
  for (const [category] of entries)
    if (!present.has(fold(category))) warnings.add('UNMATCHED_CATEGORY', () => check.show(category))
  return new Map(
    categories.map((own) => [
      own,
      namesOf(own)
        .map((name) => chosen.get(name))
        .find(Boolean),
    ]),
  )
}

/** In English, for the categories that are in another language. */
async function meaningsOf(
  places: GivenPlace[],
  english: Map<string, Kind>,
  pacer: Pacer,
): Promise<Map<string, string | undefined>> {
  const isUnknown = (category: string): boolean => category !== '' && english.get(category) === 'other'
  // OpenStreetMap's and Overture's codes are English.
  const unknown = places
    .map(({ category }) => category)
    .filter((own) => isUnknown(own) && !/^[a-z\d]+_\w+$/.test(own))
  const meanings = new Map<string, string | undefined>()
  if (unknown.length < FEW * places.length && !unknown.some((own) => /[^ -~]/.test(own))) return meanings
  const { meaningOf } = await import('../kinds/other-languages.js')
  const categories = [...english.keys()].filter(Boolean)
  // There, an English word is a coincidence, as in "Musée de la Police".
  const isForeign = 2 * new Set(unknown).size >= categories.length
  for (const category of isForeign ? categories : new Set(unknown)) {
    meanings.set(category, meaningOf(category, !isForeign))
    if (pacer.isDue()) await pacer.rest()
  }
  return meanings
}

/** `places` have no kind yet. Where they are mostly museums, or the names' column says so, the rest are too. */
async function sortByNames(places: PlaceRecord[], { tables }: Reading, pacer: Pacer): Promise<void> {
  const { meaningOfName, namesAMuseum } = await import('../kinds/by-name.js')
  for (const place of places) {
    place.kind = place.isNameless ? 'other' : kindOf(meaningOfName(place.name) ?? '')
    if (pacer.isDue()) await pacer.rest()
  }
  const header = tables.find(({ table }) => table === 'pois')?.used.name?.join() ?? ''
  const isListed = namesAMuseum(header.replaceAll('_', ' '))
  if (isListed || 2 * places.filter(({ kind }) => kind === 'museum').length > places.length)
    for (const place of places) if (isListed || place.kind === 'other') place.kind = 'museum'
}

/** `areListed` is false for an extract's places, whose tags are English and say all that is known. */
export async function withKinds(
  given: GivenPlace[],
  areListed: boolean,
  reading: Reading,
): Promise<PlaceRecord[]> {
  const [spellings, pacer] = [
    usualSpellings(given.map(({ category }) => category)),
    new Pacer(reading.options.signal),
  ]
  for (const place of given) place.category = spellings.get(place.category) ?? ''
  const categories = [...new Set(spellings.values())]
  const [chosen, usual] = [
    chosenKinds(categories, reading),
    new Map(categories.map((own) => [own, kindOf(own)])),
  ]
  const meanings = areListed ? await meaningsOf(given, usual, pacer) : undefined
  for (const [category, meaning] of meanings ?? []) if (meaning) usual.set(category, kindOf(meaning))

  const unsorted: PlaceRecord[] = []
  const places = given.map((place) => {
    const [stated, meaning] = [chosen.get(place.category) ?? place.kind, meanings?.get(place.category)]
    const record = Object.assign(
      place,
      { kind: stated ?? usual.get(place.category) ?? 'other' },
      meaning && { meaning },
    )
    if (!stated && record.kind === 'other') unsorted.push(record)
    return record
  })
  if (!areListed) return places
  if (
    unsorted.some(({ isNameless }) => !isNameless) &&
    (2 * unsorted.length > places.length || meanings?.size)
  )
    await sortByNames(unsorted, reading, pacer)
  const lost = unsorted.filter(({ category, kind }) => category && kind === 'other')
  if (2 * lost.length > places.filter(({ category }) => category).length)
    reading.warnings.add('UNKNOWN_CATEGORIES', () => check.show(lost[0].category), lost.length)
  return places
}

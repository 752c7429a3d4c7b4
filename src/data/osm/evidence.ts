// What the map shows of a sight's fame. Each input is about 0 to 3, so that one penalty suits all their weights.

import type { Pacer } from '../../pacing.js'
import { Neighbourhoods } from '../neighbourhoods.js'
import { type Position, metresBetween } from '../positions.js'
import { SORT_NAMES } from './sorts.js'
import { articleOf, hasValue, nameOf, namesOf, websiteOf } from './tags.js'
import { type Thing, isAttraction } from './things.js'

export type Evidence = Record<string, number>

const NEAR_METRES = 400
const CELL = NEAR_METRES / 111_000
/** Wikidata numbered the best-known things first. Numbers beyond this say nothing. */
const LATE_ITEM = 2e7

function count(items: readonly unknown[]): number {
  return Math.log1p(items.length)
}

function ownEvidence(thing: Thing): Evidence {
  const { elements, tags, squareMetres } = thing
  const most = (key: 'stopsNamedAfter' | 'othersNamedAfter' | 'partlyNamedAfter'): number =>
    elements.reduce((known, element) => Math.max(known, element[key]), 0)
  const { sort } = elements[0]
  const item = Number(/^Q(\d+)$/.exec(tags.wikidata ?? '')?.[1] ?? LATE_ITEM)
  const isOnlyAStreet = elements.every((own) => own.tags.highway && !own.squareMetres && !own.tags.tourism)
  const attraction = Number(isAttraction(thing))
  const namesakes = Math.log(Math.max(1, most('othersNamedAfter')))
  return {
    languages: count(Object.values(namesOf(tags)).filter((name) => name !== nameOf(tags))),
    article: Number(Boolean(articleOf(tags))),
    wikidata: Number(Boolean(tags.wikidata)),
    earlyItem: Math.min(2.5, Math.max(0, Math.log10(LATE_ITEM / item))),
    attraction,
    listed: Number(Boolean(tags.heritage)),
    website: Number(Boolean(websiteOf(tags))),
    hours: Number(Boolean(tags.opening_hours ?? tags.fee)),
    tags: count(Object.keys(tags).filter((key) => !/^(name|addr|wiki|source)/.test(key))),
    size: Math.min(3.5, Math.log10(1 + squareMetres / 100)),
    point: Number(elements.every((own) => own.extentMetres === 0)),
    extent: Math.log10(1 + elements.reduce((metres, own) => Math.max(metres, own.extentMetres), 0) / 20),
    sorts: count([...new Set(elements.map((own) => own.sort))]),
    onlyAStreet: Number(isOnlyAStreet && sort === 'square'),
    stopsNamedAfter: Math.log1p(most('stopsNamedAfter')),
    othersNamedAfter: namesakes,
    // One word may be shared by chance, or be the district's.
    namedAfterAPhrase: /\s/.test(nameOf(tags)) ? namesakes : 0,
    namedAfterAnAttraction: attraction * namesakes,
    partlyNamedAfter: Math.log1p(most('partlyNamedAfter')),
    ...Object.fromEntries(
      SORT_NAMES.map((name) => [name === 'attraction' ? 'other' : name, Number(name === sort)]),
    ),
  }
}

/** For each of `sights`. `things` are all the extract's. */
export async function evidenceOf(sights: Thing[], things: Thing[], pacer: Pacer): Promise<Evidence[]> {
  const known = new Neighbourhoods<Position>(CELL)
  for (const { elements, tags } of things) {
    const [{ sort, middle }] = elements
    if (sort === 'meal') known.add(middle, middle, 'meals')
    else if (sort === 'museum' || hasValue(tags.tourism, 'attraction')) known.add(middle, middle, 'sights')
  }
  const found: Evidence[] = []
  for (const sight of sights) {
    const { middle } = sight.elements[0]
    const near = (key: string): number =>
      count(known.near(middle, key).filter((other) => metresBetween(middle, other) <= NEAR_METRES))
    found.push(
      Object.assign(ownEvidence(sight), { mealsNear: near('meals') / 2, sightsNear: near('sights') }),
    )
    if (pacer.isDue(8)) await pacer.rest()
  }
  return found
}

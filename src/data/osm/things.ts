// From an extract's features to real things. Mappers often give one thing a node, an outline and several ways.

import type { native } from '../../addon.js'
import type { Pacer } from '../../pacing.js'
import { fold } from '../names.js'
import { Neighbourhoods } from '../neighbourhoods.js'
import { type Position, metresBetween } from '../positions.js'
import { SORT_NAMES, type SortName, isMeal, sortOf } from './sorts.js'
import { type Tags, articleOf, hasValue, isOutOfBounds, nameOf, parseTags } from './tags.js'

export interface Element extends Omit<native.ExtractFeature, 'tags'> {
  /** Among the extract's features. */
  index: number
  tags: Tags
  middle: Position
  sort: SortName | 'meal'
}

export interface Thing {
  /** The first speaks for it. */
  elements: Element[]
  /** Those of them all. */
  tags: Tags
  squareMetres: number
  /** What is seen on the same visit. */
  parts: Thing[]
}

export interface Survey {
  things: Thing[]
  outOfBounds: Element[]
  offStreet: Element[]
}

const FEATURES_AT_ONCE = 256
/** Two features with one name, article or Wikidata item are one thing within this many metres of their extents. */
const SAME_THING_METRES = { sight: 300, meal: 60 }
/** Degrees. Hardly any thing is larger. */
const CELL = 0.02
const MINOR_WORDS = /^(the|of|le|la|les|el|il|der|die|das|de|del|di|d[oa]s?|st|saint|sankt)$/

export function isAttraction({ elements }: Thing): boolean {
  return elements.some((own) => hasValue(own.tags.tourism, 'attraction'))
}

/** "The Pier" and "Pier" are one name, and so are "Fort Delimara" and "Delimara Fort (north gate)". */
function nameKey(name: string): string {
  const words = name
    .replace(/ \(.*\)$/, '')
    .split(/[\s-]+/)
    .map(fold)
  const telling = words.filter((word) => !MINOR_WORDS.test(word))
  return (telling.length > 0 ? telling : words).sort().join('')
}

function keysOf({ tags, sort }: Element): string[] {
  if (sort === 'meal') return [fold(nameOf(tags)), tags.wikidata].flatMap((key) => (key ? `meal ${key}` : []))
  // An article's title is a name too: a fort's park may link to the fort's article.
  const names = [tags.name, tags['name:en'], articleOf(tags)?.replace(/^[a-z-]+:/, '')]
  const keys = names.flatMap((name) => (name ? [nameKey(name), fold(name)] : []))
  return [...new Set(tags.wikidata ? [...keys, tags.wikidata] : keys)]
}

/** The better speaker for a thing comes first. */
function byStanding(a: Element, b: Element): number {
  const rank = ({ sort }: Element): number => SORT_NAMES.indexOf(sort as SortName)
  const isLinked = ({ tags }: Element): number => Number(Boolean(tags.wikipedia ?? tags.wikidata))
  return (
    rank(a) - rank(b) ||
    isLinked(b) - isLinked(a) ||
    b.squareMetres - a.squareMetres ||
    (a.id < b.id ? -1 : 1)
  )
}

async function merged(elements: Element[], pacer: Pacer): Promise<Thing[]> {
  const [things, known] = [[] as Thing[], new Neighbourhoods<[Element, Thing]>(CELL)]
  for (const element of elements.sort(byStanding)) {
    if (pacer.isDue(8)) await pacer.rest()
    const { tags, squareMetres, middle, extentMetres, sort } = element
    const reach = SAME_THING_METRES[sort === 'meal' ? sort : 'sight'] + extentMetres / 2
    const isSame = ([other]: [Element, Thing]): boolean =>
      metresBetween(middle, other.middle) <= reach + other.extentMetres / 2
    const keys = keysOf(element)
    const same = keys.flatMap((key) => known.near(middle, key)).find(isSame)?.[1]
    const thing = same ?? { elements: [], tags, squareMetres, parts: [] }
    if (same) {
      same.tags = { ...tags, ...same.tags }
      same.squareMetres = Math.max(same.squareMetres, squareMetres)
    } else things.push(thing)
    thing.elements.push(element)
    for (const key of keys) known.add(middle, [element, thing], key)
  }
  return things
}

export async function surveyOf(extract: native.Extract, pacer: Pacer): Promise<Survey> {
  const [usable, outOfBounds, offStreet]: Element[][] = [[], [], []]
  const hasStreets = extract.kilometres > 0
  for (let from = 0, count = 1; count > 0; from += count) {
    const features = extract.features(from, FEATURES_AT_ONCE)
    count = features.length
    features.forEach((feature, at) => {
      const tags = parseTags(feature.tags)
      const sort = isMeal(tags) ? 'meal' : sortOf(tags)
      const list = isOutOfBounds(tags) ? outOfBounds : hasStreets && !feature.isOnAStreet ? offStreet : usable
      const middle = { lat: feature.middleLat, lon: feature.middleLon }
      if (sort) list.push(Object.assign(feature, { index: from + at, tags, middle, sort } as const))
    })
    if (pacer.isDue(count)) await pacer.rest()
  }
  return { things: await merged(usable, pacer), outOfBounds, offStreet }
}

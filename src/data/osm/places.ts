// From an extract's features to places: one for each real thing that a visitor might go to.

import type { native } from '../../addon.js'
import * as check from '../../check.js'
import { Pacer } from '../../pacing.js'
import { usableHours } from '../hours.js'
import { type Kind, kindOf } from '../kinds.js'
import { fold } from '../names.js'
import type { GivenPlace } from '../places.js'
import { type Position, metresBetween } from '../positions.js'
import { parsePrice } from '../prices.js'
import type { Reading } from '../read/table.js'
import { categoryOfTags } from './category.js'
import { CHAIN_COST, type Tags, expectedStay, fameOf, isMeal, isOutOfBounds, isSight } from './fame.js'

interface Thing extends Position {
  id: string
  tags: Tags
  middle: Position
  squareMetres: number
  fame: number
}

const FEATURES_AT_ONCE = 256
/** A sight below this fame is a parish hall or a plaque. It is kept only to make up this many sights. */
const LEAST_FAME = 0
const FEWEST_SIGHTS = 40
/** Two features with one name, article or Wikidata item are one thing within this many metres of their extents. */
const SAME_THING_METRES = { sight: 150, meal: 60 }
/** What is inside one of these is seen on the same visit. */
const GROUNDS = { tourism: /^(zoo|aquarium|theme_park|museum)$/, historic: /^(castle|palace|fort)$/ }
/** Degrees. No grounds are much larger. */
const CELL = 0.02

async function readThings(extract: native.Extract, pacer: Pacer): Promise<Thing[]> {
  const [things, hasStreets] = [[] as Thing[], extract.kilometres > 0]
  for (let from = 0, count = 1; count > 0; from += count) {
    const features = extract.features(from, FEATURES_AT_ONCE)
    count = features.length
    for (const { id, tags: joined, lat, lon, middleLat, middleLon, squareMetres, isOnAStreet } of features) {
      const parts = joined.normalize().split('\0')
      const tags = Object.fromEntries(
        parts.flatMap((key, at) => (at % 2 === 0 && key ? [[key, parts[at + 1]]] : [])),
      )
      if ((isOnAStreet || !hasStreets) && !isOutOfBounds(tags) && (isSight(tags) || isMeal(tags))) {
        const middle = { lat: middleLat, lon: middleLon }
        things.push({ id, tags, lat, lon, middle, squareMetres, fame: fameOf(tags, squareMetres) })
      }
    }
    if (pacer.isDue(count)) await pacer.rest()
  }
  return things
}

function radiusOf({ squareMetres }: Thing): number {
  return Math.sqrt(squareMetres / Math.PI)
}

function nameOf({ tags }: Thing): string {
  return tags.name ?? tags['name:en'] ?? ''
}

/** "The Pier" and "Pier" are one name. */
function withoutLead(name: string): string {
  return name.replace(/^(the|le|la|les|el|il|der|die|das) (?=.)/i, '')
}

/** Finds things by a key, among those in the same and the next cells of a grid. */
class Neighbourhoods {
  readonly #cells = new Map<string, Thing[]>()

  #cell(key: string, { lat, lon }: Position, north = 0, east = 0): string {
    return `${Math.floor(lat / CELL) + north} ${Math.floor(lon / CELL) + east} ${key}`
  }

  add(key: string, thing: Thing): void {
    const cell = this.#cell(key, thing.middle)
    if (!this.#cells.get(cell)?.push(thing)) this.#cells.set(cell, [thing])
  }

  near(key: string, { middle }: Thing): Thing[] {
    const steps = [-1, 0, 1]
    return steps.flatMap((north) =>
      steps.flatMap((east) => this.#cells.get(this.#cell(key, middle, north, east)) ?? []),
    )
  }
}

/** Mappers often give one thing a node and an outline. The better known takes in the other's tags and size. */
async function merged(things: Thing[], pacer: Pacer): Promise<Thing[]> {
  const [kept, known] = [[] as Thing[], new Neighbourhoods()]
  for (const thing of things.sort((a, b) => b.fame - a.fame || (a.id < b.id ? -1 : 1))) {
    if (pacer.isDue(8)) await pacer.rest()
    const sort = isMeal(thing.tags) ? 'meal' : 'sight'
    // An article's title is a name too: a fort's park may link to the fort's article.
    const { wikidata, wikipedia } = thing.tags
    const names = [nameOf(thing), wikipedia?.replace(/^[a-z-]+:/, '') ?? ''].map((name) =>
      fold(withoutLead(name)),
    )
    const keys = [...names, wikidata].flatMap((key) => (key ? `${sort} ${key}` : []))
    const isSame = (other: Thing): boolean =>
      metresBetween(thing.middle, other.middle) <= SAME_THING_METRES[sort] + radiusOf(thing) + radiusOf(other)
    const same = keys.flatMap((key) => known.near(key, thing)).find(isSame)
    for (const key of keys) known.add(key, same ?? thing)
    if (same) {
      same.tags = { ...thing.tags, ...same.tags }
      same.squareMetres = Math.max(same.squareMetres, thing.squareMetres)
      same.fame = Math.max(same.fame, fameOf(same.tags, same.squareMetres))
    } else kept.push(thing)
  }
  return kept
}

/** Leaves out the enclosures of a zoo, the towers of a castle and the like. */
function withoutParts(things: Thing[]): Thing[] {
  const grounds = new Neighbourhoods()
  for (const thing of things) {
    const { tourism = '', historic = '' } = thing.tags
    if (thing.squareMetres > 0 && (GROUNDS.tourism.test(tourism) || GROUNDS.historic.test(historic)))
      grounds.add('', thing)
  }
  const isPart = (thing: Thing): boolean =>
    grounds
      .near('', thing)
      .some(
        (whole) =>
          whole.fame > thing.fame &&
          whole.squareMetres > thing.squareMetres &&
          metresBetween(whole.middle, thing.middle) < radiusOf(whole),
      )
  return things.filter((thing) => isMeal(thing.tags) || !isPart(thing))
}

/** Older data has no brands, but a chain shows by its name too. */
function markChains(things: Thing[]): void {
  const byName = new Map<string, Thing[]>()
  for (const thing of things.filter(({ tags }) => isMeal(tags) && !tags.brand)) {
    const name = fold(nameOf(thing))
    if (!byName.get(name)?.push(thing)) byName.set(name, [thing])
  }
  for (const branches of byName.values())
    if (branches.length > 2) for (const branch of branches) branch.fame -= CHAIN_COST
}

/** Stadiums and theatres are seen from outside, and a listed house is a sight and no home. */
function kindOfThing(tags: Tags, category: string): Kind {
  const kind = kindOf(category)
  if (isMeal(tags)) return kindOf(tags.amenity ?? '')
  return ['museum', 'park', 'shop'].includes(kind) || tags.tourism === 'theme_park' ? kind : 'sight'
}

function toPlace(thing: Thing, reading: Reading): GivenPlace {
  const [{ id, tags, lat, lon, squareMetres, fame }, name] = [thing, nameOf(thing)]
  const category =
    (isMeal(tags) ? tags.amenity : categoryOfTags(tags as Record<string, string>)) || 'heritage'
  // Of "12 EUR/adult; 6 EUR/child", the first amount.
  const [charge] = (tags.charge ?? tags.fee ?? '').split(/[;/]/)
  return {
    id,
    name,
    lat,
    lon,
    category,
    kind: kindOfThing(tags, category),
    hours: usableHours(tags.opening_hours ?? '', () => `${id} (${check.show(name)})`, reading),
    stay: NaN,
    expectedStay: expectedStay(tags, squareMetres),
    popularity: Math.exp(fame),
    price: parsePrice(charge.trim(), '.'),
  }
}

export async function placesIn(extract: native.Extract, reading: Reading): Promise<GivenPlace[]> {
  const pacer = new Pacer(reading.options.signal)
  const things = withoutParts(await merged(await readThings(extract, pacer), pacer))
  markChains(things)
  things.sort((a, b) => b.fame - a.fame)
  const places: GivenPlace[] = []
  let sights = 0
  for (const thing of things) {
    if (isMeal(thing.tags) || sights++ < FEWEST_SIGHTS || thing.fame >= LEAST_FAME)
      places.push(toPlace(thing, reading))
    if (pacer.isDue()) await pacer.rest()
  }
  return places
}

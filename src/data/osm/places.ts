// From an extract's things to places: one for each that a visitor might go to, or see on the way.

import type { native } from '../../addon.js'
import * as check from '../../check.js'
import { Pacer } from '../../pacing.js'
import { kindOf } from '../kinds/kind-of.js'
import { categoryOfTags } from '../kinds/osm-tags.js'
import { fold, tally } from '../names.js'
import { type About, type GivenPlace, type Kind, type Visit, toArticle, toWebsite } from '../place.js'
import { usableHours } from '../places/hours.js'
import { parsePrice } from '../places/prices.js'
import type { Reading } from '../read/table.js'
import { evidenceOf } from './evidence.js'
import { mealFame, sightFame } from './fame.js'
import { GLANCE, type SortName, visitOf } from './sorts.js'
import { type Tags, articleOf, hasValue, nameOf, namesOf, otherNamesOf, websiteOf } from './tags.js'
import { type Element, type Thing, isAttraction, surveyOf } from './things.js'
import { withoutParts } from './wholes.js'

/** The best-known sight's popularity. */
const MOST_POPULAR = 100
/** An ordinary place to eat is as well known as the sight that this share of the sights outrank. */
const MEAL_STANDING = 0.6
/** Older data has no brands, but a name that more places have is a chain's. */
const MOST_OF_ONE_NAME = 2
/** The best-known sights: so many, or that share of a large city's. Any of the leading ones is worth a look. */
const [FOREMOST, LEADING] = [
  [15, 0.01],
  [40, 0.06],
]
/** These are only worth stopping for among the foremost, as is a statue. */
const ON_THE_WAY: readonly SortName[] = ['theatre', 'bridge']
/** Unless they lead or are signposted, these are a parish church, a suburb or a pocket park. */
const OFTEN_MINOR: readonly SortName[] = ['church', 'outskirts', 'quarter']
const SMALLEST_PARK = 4000

function isNoted(thing: Thing): boolean {
  return Boolean(articleOf(thing.tags) ?? thing.tags.wikidata ?? thing.tags.heritage) || isAttraction(thing)
}

/** A plaque, or a street that is only called a square, is not even worth a glance. */
function isTrifle(thing: Thing): boolean {
  const { tags, elements, squareMetres } = thing
  if (/^(plaque|blue_plaque|stolperstein|bench)$/.test(tags.memorial ?? tags['memorial:type'] ?? ''))
    return !articleOf(tags) && !hasValue(tags.tourism, 'attraction')
  return elements[0].sort === 'square' && !tags.place && squareMetres === 0 && !isNoted(thing)
}

/** A castle is let in to if it holds a museum, and a skyscraper if it holds a viewing deck. */
function stayAt(thing: Thing): ['enter' | 'look', number] {
  const own = ({ elements, tags, squareMetres }: Thing) =>
    visitOf(
      elements[0].sort as SortName,
      tags,
      squareMetres,
      elements.some(({ sort }) => sort === 'view'),
    )
  const [whole, { sort }] = [own(thing), thing.elements[0]]
  const takesParts =
    ['castle', 'tower', 'attraction'].includes(sort) || (sort === 'building' && !thing.tags.amenity)
  const inner = takesParts ? thing.parts.map(own).filter(([visit]) => visit === 'enter') : []
  return inner.reduce((longest, part) => (part[1] > longest[1] ? part : longest), whole)
}

function isPassed(thing: Thing, rank: number, count: number, isSurrounded: boolean): boolean {
  const [[visit, minutes], sort] = [stayAt(thing), thing.elements[0].sort as SortName]
  const isAmong = ([least, share]: number[]): boolean => rank < Math.max(least, share * count)
  if (minutes === GLANCE) return !(isAmong(FOREMOST) && isNoted(thing))
  if (visit === 'look' && sort !== 'view')
    return !isAmong(isSurrounded || ON_THE_WAY.includes(sort) ? FOREMOST : LEADING)
  const isPocketPark = sort === 'park' && thing.squareMetres > 0 && thing.squareMetres < SMALLEST_PARK
  return (OFTEN_MINOR.includes(sort) || isPocketPark) && !isAttraction(thing) && !isAmong(LEADING)
}

function categoryOf({ elements: [{ sort, tags }] }: Thing): string {
  if (sort === 'meal') return tags.amenity ?? ''
  const category = categoryOfTags(tags as Record<string, string>)
  if (sort === 'square' || (sort === 'bridge' && category !== 'pier')) return sort
  // What a listed house was built as says nothing to a visitor.
  const isOnlyItsBuild = sort === 'building' && category === tags.building && kindOf(category) !== 'sight'
  if (category && !isOnlyItsBuild) return category
  return tags.heritage ? 'heritage' : 'landmark'
}

/** Stadiums and theatres are seen from outside, and a listed house is a sight and no home. */
function kindOfThing({ sort, tags }: Element, category: string): Kind {
  const kind = kindOf(category)
  const isKept = sort === 'meal' || ['museum', 'park', 'shop'].includes(kind) || tags.tourism === 'theme_park'
  return isKept ? kind : 'sight'
}

function aboutOf({ tags, elements, parts }: Thing, visit: Visit | undefined): About {
  const name = nameOf(tags)
  const others = [...elements.slice(1), ...parts.flatMap((part) => part.elements)]
  const aliases = new Set(others.flatMap((own) => [own.id, nameOf(own.tags), own.tags['name:en'] ?? name]))
  for (const other of otherNamesOf(tags)) aliases.add(other)
  aliases.delete(name)
  const names = namesOf(tags)
  return {
    visit,
    names: Object.keys(names).length > 0 ? names : undefined,
    aliases: aliases.size > 0 ? [...aliases] : undefined,
    website: toWebsite(websiteOf(tags)),
    wikipedia: toArticle(articleOf(tags)),
    wikidata: tags.wikidata,
  }
}

function priceOf(tags: Tags): number {
  // Of "12 EUR/adult; 6 EUR/child", the first amount.
  const [charge] = (tags.charge ?? tags.fee ?? '').split(/[;/]/)
  return parsePrice(charge.trim(), '.')
}

/** `fame` is against the best-known sight's. */
function toPlace(thing: Thing, fame: number, isPassedBy: boolean, reading: Reading): GivenPlace {
  const {
    tags,
    elements: [first],
  } = thing
  const [visit, minutes] = first.sort === 'meal' ? [undefined, NaN] : stayAt(thing)
  const [name, category, price] = [nameOf(tags), categoryOf(thing), priceOf(tags)]
  // A square's outline has the doors of the houses round it.
  const { lat, lon } = first.sort === 'square' ? first.middle : first
  const [hours, hasFee] = [tags.opening_hours ?? '', Number.isNaN(price) && tags.fee === 'yes']
  return {
    id: first.id,
    name,
    lat,
    lon,
    category,
    kind: kindOfThing(first, category),
    hours: usableHours(hours, () => `${first.id} (${check.show(name)})`, reading),
    stay: NaN,
    expectedStay: minutes,
    popularity: Number((MOST_POPULAR * Math.exp(Math.min(0, fame))).toPrecision(4)),
    price,
    about: { ...aboutOf(thing, isPassedBy && !hasFee ? 'pass' : visit), hasFee: hasFee || undefined },
  }
}

function warnOfLeftOut(
  code: 'CLOSED_SIGHT' | 'UNREACHED_PLACE' | 'MINOR_SIGHT',
  elements: Element[],
  { warnings }: Reading,
): void {
  warnings.add(code, () => `${elements[0].id} (${check.show(nameOf(elements[0].tags))})`, elements.length)
}

export async function placesIn(extract: native.Extract, reading: Reading): Promise<GivenPlace[]> {
  const pacer = new Pacer(reading.options.signal)
  const { things, outOfBounds, offStreet } = await surveyOf(extract, pacer)
  const meals = things.filter(({ elements }) => elements[0].sort === 'meal')
  const sights = things.filter(({ elements }) => elements[0].sort !== 'meal')
  const evidence = await evidenceOf(sights, things, pacer)
  const fames = new Map(sights.map((sight, index) => [sight, sightFame(evidence[index])]))
  const fameOf = (sight: Thing | undefined): number => (sight && fames.get(sight)) ?? 0
  sights.sort((a, b) => fameOf(b) - fameOf(a))
  // A busy square may be mapped as nothing but streets.
  const trifles = new Set(sights.filter((sight, rank) => rank >= LEADING[0] && isTrifle(sight)))
  const { kept, districts, surrounded } = withoutParts(sights.filter((sight) => !trifles.has(sight)))
  // One closed way of a square leaves the square a place.
  const present = new Set(sights.map(({ tags }) => nameOf(tags)))
  const isLost = ({ tags }: Element): boolean => !tags.highway || !present.has(nameOf(tags))
  warnOfLeftOut('CLOSED_SIGHT', outOfBounds.filter(isLost), reading)
  warnOfLeftOut('UNREACHED_PLACE', offStreet.filter(isLost), reading)
  warnOfLeftOut(
    'MINOR_SIGHT',
    Array.from(trifles, ({ elements }) => elements[0]),
    reading,
  )

  // People who come for Museum Island go into its best museum.
  for (const [district, museum] of districts) fames.set(museum, Math.max(fameOf(museum), fameOf(district)))
  kept.sort((a, b) => fameOf(b) - fameOf(a))
  const [places, top] = [[] as GivenPlace[], fameOf(kept[0])]
  for (const [rank, sight] of kept.entries()) {
    const isPassedBy =
      districts.has(sight) || (kept.length > 1 && isPassed(sight, rank, kept.length, surrounded.has(sight)))
    places.push(toPlace(sight, fameOf(sight) - top, isPassedBy, reading))
    if (pacer.isDue(8)) await pacer.rest()
  }
  const ordinary = fameOf(kept[Math.floor(MEAL_STANDING * kept.length)]) - top - 1
  const names = meals.map(({ tags }) => fold(nameOf(tags)))
  const branches = tally(names)
  for (const [index, meal] of meals.entries()) {
    const fame = mealFame(meal.tags, (branches.get(names[index]) ?? 0) > MOST_OF_ONE_NAME)
    places.push(toPlace(meal, ordinary + fame, false, reading))
    if (pacer.isDue(8)) await pacer.rest()
  }
  return places
}

// Finds a model's places by name or position, and describes its city.

import { distance } from 'fastest-levenshtein'
import { itemsOf } from '../data/places/categories.js'
import { fold } from '../data/names.js'
import type { BoundingBox } from '../data/options.js'
import { isOnGlobe } from '../data/positions.js'
import type { Model } from '../model.js'
import type { Place } from '../model/catalog.js'
import { OSM_CREDIT } from '../credits.js'
import { Pacer } from '../pacing.js'

const ELEMENT_ID = /^(node|way|relation)\/\d+$/
/** Several searches may share one turn of the event loop. */
const SEARCH_SLICE_MS = 0.5
const MOST_CATEGORIES = 200
/** Interests are ordered by how many of the best places have them. */
const TELLING_PLACES = 200

export interface CityOverview {
  /** What a request gives as its `city`. */
  name: string
  places: number
  timeZone: string
  /** Those of the most popular places come first. */
  categories: string[]
  /** Those that some place belongs to. */
  themes: string[]
  hasRestaurants: boolean
  hasStreets: boolean
  /** One for each GTFS feed. */
  timetables: { credit: string; dates: string[][] }[]
  attribution?: string
  /** A popular place to start from. */
  start: Place
}

export interface PlaceSearch {
  text?: string
  ids?: string[]
  box?: Readonly<BoundingBox>
  /** Only places for which this holds. */
  accepts?: (place: Place) => boolean
  /** Without a text, also the places that a trip never offers unasked, such as restaurants. */
  includesAll?: boolean
  limit: number
}

function isWithin({ lat, lon }: Place, [west, south, east, north]: Readonly<BoundingBox>): boolean {
  return lat >= south && lat <= north && lon >= west && lon <= east
}

/** The most popular place from which most of the other popular ones can be walked to. */
function firstStart(model: Model, places: Place[]): Place {
  const popular = places.filter((place) => isOnGlobe(place) && place.visit !== 'pass').slice(0, 10)
  const reaches = (from: Place): number =>
    popular.filter(({ id }) => model.travelMinutes(from.id, id) < Infinity).length
  return popular.find((place) => reaches(place) > popular.length / 2) ?? popular[0] ?? places[0]
}

export class Guide {
  readonly model: Model
  readonly overview: Omit<CityOverview, 'name'>
  /** Those that a visitor is likeliest to go to come first, and those that are never offered last. */
  readonly #places: Place[]
  readonly #offered: number
  /** For each of those, all its names. */
  readonly #names: string[][] = []
  readonly #byId = new Map<string, Place>()

  private constructor(model: Model) {
    this.model = model
    for (const place of model.places) this.#byId.set(place.id, place)
    const ranked = model
      .rankPlaces({}, { limit: model.places.length })
      .map(({ id }) => this.#byId.get(id) as Place)
    this.#places = [...new Set([...ranked, ...model.places])]
    this.#offered = ranked.length
    const counts = new Map<string, number>()
    for (const [rank, { category }] of ranked.entries())
      for (const item of itemsOf(category))
        counts.set(item, (counts.get(item) ?? 0) + (rank < TELLING_PLACES ? 1 / (rank + 10) : 0))
    this.overview = {
      places: model.places.length,
      timeZone: model.timeZone,
      categories: [...counts]
        .sort((a, b) => b[1] - a[1])
        .slice(0, MOST_CATEGORIES)
        .map(([name]) => name),
      themes: model.themes,
      hasRestaurants: model.places.some(({ kind }) => kind === 'restaurant'),
      hasStreets: model.hasStreets,
      timetables: model.timetables,
      attribution: model.hasStreets ? OSM_CREDIT : undefined,
      start: firstStart(model, this.#places),
    }
  }

  static async of(model: Model): Promise<Guide> {
    const [guide, pacer] = [new Guide(model), new Pacer()]
    for (const { id, name } of guide.#places) {
      const others = model.catalog
        .otherNames(model.catalog.findPlaces(id)[0])
        .filter((own) => !ELEMENT_ID.test(own))
      guide.#names.push([...new Set([name, ...others].map(fold))])
      if (pacer.isDue()) await pacer.rest()
    }
    return guide
  }

  /** Each place with all its names, folded. */
  *namedPlaces(): Generator<[Place, string[]]> {
    for (const [index, place] of this.#places.entries()) yield [place, this.#names[index]]
  }

  async find(
    { text, ids, box, accepts, includesAll, limit }: PlaceSearch,
    signal: AbortSignal,
  ): Promise<Place[]> {
    const fits = (place: Place): boolean => (!box || isWithin(place, box)) && (!accepts || accepts(place))
    if (ids)
      return ids
        .flatMap((id) => this.#byId.get(id) ?? [])
        .filter(fits)
        .slice(0, limit)
    if (text) return (await this.#named(text, fits, limit, signal)).slice(0, limit)
    const [found, count] = [[] as Place[], includesAll ? this.#places.length : this.#offered]
    for (let at = 0; at < count && found.length < limit; at++)
      if (fits(this.#places[at])) found.push(this.#places[at])
    return found
  }

  /** The place with that id or name, and then those whose names have every word. If there are none, near names. */
  async #named(
    text: string,
    fits: (place: Place) => boolean,
    limit: number,
    signal: AbortSignal,
  ): Promise<Place[]> {
    const [typed, words] = [fold(text), text.split(/\s+/).map(fold)]
    const [pacer, slips] = [new Pacer(signal, SEARCH_SLICE_MS), Math.floor(typed.length / 4)]
    const matching = async (matches: (names: string[], place: Place) => boolean): Promise<Place[]> => {
      const found: Place[] = []
      for (let at = 0; at < this.#places.length && found.length < limit; at++) {
        const place = this.#places[at]
        if (matches(this.#names[at], place) && fits(place)) found.push(place)
        if (pacer.isDue()) await pacer.rest()
      }
      return found
    }
    const hasWords = (name: string): boolean => words.every((word) => name.includes(word))
    const isNear = (name: string): boolean =>
      [name, name.slice(0, typed.length), name.slice(-typed.length)].some(
        (part) => distance(typed, part) <= slips,
      )
    const exact = await matching((names, { id }) => id === text || names.includes(typed))
    const found = new Set([...exact, ...(await matching((names) => names.some(hasWords)))])
    return found.size > 0 || slips === 0 ? [...found] : matching((names) => names.some(isNear))
  }
}

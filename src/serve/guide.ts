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
import type { CityOverview } from './answers.js'

const ELEMENT_ID = /^(node|way|relation)\/\d+$/
const MOST_CATEGORIES = 200
/** Interests are ordered by how many of the best places have them. */
const TELLING_PLACES = 200

export interface PlaceSearch {
  text: string | undefined
  ids: string[] | undefined
  box: BoundingBox | undefined
  limit: number
}

function isWithin({ lat, lon }: Place, [west, south, east, north]: BoundingBox): boolean {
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
  static readonly #known = new WeakMap<Model, Promise<Guide>>()
  readonly overview: CityOverview
  /** Those that a visitor is likeliest to go to come first, and those that are never offered last. */
  readonly #places: Place[]
  readonly #offered: number
  /** For each of those, all its names. */
  readonly #names: string[][] = []
  readonly #byId = new Map<string, Place>()

  private constructor(model: Model) {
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

  /** Made at a model's first search. */
  static of(model: Model): Promise<Guide> {
    const make = async (): Promise<Guide> => {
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
    if (!Guide.#known.has(model)) Guide.#known.set(model, make())
    return Guide.#known.get(model) as Promise<Guide>
  }

  async find({ text, ids, box, limit }: PlaceSearch, signal: AbortSignal): Promise<Place[]> {
    const offered = (): Place[] => this.#places.slice(0, this.#offered)
    const found =
      ids?.flatMap((id) => this.#byId.get(id) ?? []) ?? (text ? await this.#named(text, signal) : offered())
    return (box ? found.filter((place) => isWithin(place, box)) : found).slice(0, limit)
  }

  /** The place with that id or name, and then those whose names have every word. If there are none, near names. */
  async #named(text: string, signal: AbortSignal): Promise<Place[]> {
    const [typed, words] = [fold(text), text.split(/\s+/).map(fold)]
    const [exact, partial, near]: Place[][] = [[], [], []]
    const [pacer, slips] = [new Pacer(signal), Math.floor(typed.length / 4)]
    for (const [index, names] of this.#names.entries()) {
      const place = this.#places[index]
      if (names.includes(typed) || place.id === text) exact.push(place)
      else if (names.some((name) => words.every((word) => name.includes(word)))) partial.push(place)
      else if (exact.length + partial.length === 0 && slips > 0) {
        const parts = names.flatMap((name) => [name, name.slice(0, typed.length), name.slice(-typed.length)])
        if (parts.some((part) => distance(typed, part) <= slips)) near.push(place)
      }
      if (pacer.isDue()) await pacer.rest()
    }
    return exact.length + partial.length > 0 ? [...exact, ...partial] : near
  }
}

// A model's places and categories, and finding them by id or name.

import { distance } from 'fastest-levenshtein'
import type { Naming, native } from '../addon.js'
import * as check from '../check.js'
import { type About, KINDS, type Kind } from '../data/place.js'
import { itemsOf } from '../data/places/categories.js'
import { fold } from '../data/names.js'
import { TriprecError } from '../errors.js'
import { Themes } from './themes.js'

export interface Place extends Omit<About, 'aliases'> {
  id: string
  name: string
  /** With a `language` in which `name` differs: the name that is used on the spot. */
  localName?: string
  /** NaN if the position is unknown. */
  lat: number
  lon: number
  /** Empty if unknown. */
  category: string
  /** A model of format 1 has neither this nor `visitors`. */
  kind?: Kind
  /** How many people have been there. */
  visitors?: number
  /** The usual stay. A trip may shorten or lengthen one that was learned. */
  stayMinutes: number
  /** In OpenStreetMap's `opening_hours` syntax; empty if unknown. */
  openingHours: string
  /** What a visit costs, if that is known. */
  price?: number
  /** As its file states it, or its map shows it. It ranks the places of a model without check-ins. */
  popularity?: number
}

/** The text that a model file holds beside the addon's numbers. */
export interface Metadata {
  ids: string[]
  names: string[]
  hours: string[]
  categories: string[]
  /** For each category, what it is in English, if it is in another language. */
  meanings?: string[]
  speedKmh: number
  timeZone: string
  /** The places lie in several cities, and no zone was given. */
  hasManyZones?: boolean
  about?: About[]
}

function byName(names: readonly string[]): Map<string, number[]> {
  const found = new Map<string, number[]>()
  names.forEach((name, index) => {
    const key = fold(name)
    if (!found.get(key)?.push(index)) found.set(key, [index])
  })
  return found
}

/** For each category that stands alone or in a list: its first spelling, and the texts that have it. */
function byItem(categories: readonly string[]): Map<string, { name: string; texts: number[] }> {
  const found = new Map<string, { name: string; texts: number[] }>()
  categories.forEach((text, index) => {
    for (const name of itemsOf(text)) {
      const item = found.get(fold(name)) ?? { name, texts: [] }
      found.set(fold(name), item)
      if (item.texts.at(-1) !== index) item.texts.push(index)
    }
  })
  return found
}

/** The three nearest names, if they are near at all. */
function nearNames(wanted: string, known: Map<string, number[]>): number[] {
  const typed = fold(wanted.slice(0, 64))
  const near: [number, number][] = []
  for (const [name, [index]] of known) {
    const contains = typed.length >= 3 && name.includes(typed)
    if (!contains && Math.abs(name.length - typed.length) > typed.length / 2) continue
    const apart = contains
      ? 0.1 + name.length / 1e4
      : distance(typed, name) / Math.max(typed.length, name.length)
    if (apart <= 0.45) near.push([apart, index])
  }
  return near
    .sort((a, b) => a[0] - b[0])
    .slice(0, 3)
    .map(([, index]) => index)
}

function isAbout({ names = {}, aliases = [], website = '', wikipedia = '' }: About): boolean {
  const isLink = (link: string): boolean => link === '' || /^https?:/i.test(link)
  return (
    [...Object.values(names), ...aliases].every((own) => typeof own === 'string') &&
    isLink(website) &&
    isLink(wikipedia)
  )
}

function parseMetadata({ metadata, category }: native.ModelSummary): Metadata {
  try {
    const parsed = JSON.parse(metadata) as Metadata
    const { ids, names, hours, categories, speedKmh, timeZone } = parsed
    const isText = [ids, names, hours, categories, [timeZone]].every((list) =>
      list.every((item) => typeof item === 'string'),
    )
    const covers =
      [ids, names, hours].every((list) => list.length === category.length) &&
      category.every((index) => index < categories.length)
    if (isText && covers && speedKmh > 0 && (parsed.about ?? []).every(isAbout)) return parsed
  } catch {
    // Refused below, as any other metadata that is not ours.
  }
  throw new TriprecError(
    'MODEL_CORRUPT',
    "The model file lacks its places' names. If it was made with triprec/native, open it there.",
  )
}

export class Catalog {
  readonly places: readonly Place[]
  /** Each once, whether it stands alone or in lists. */
  readonly categories: readonly string[]
  /** For each of those, the addon's categories that have it. The addon takes a whole list for one. */
  readonly categoryGroups: readonly number[][]
  readonly speedKmh: number
  readonly timeZone: string
  readonly hasManyZones: boolean
  readonly hasPrices: boolean
  readonly hasFees: boolean
  readonly #categoriesByKind = new Map<string, number[]>()
  readonly #byId: Map<string, number>
  readonly #categoriesByName: Map<string, number[]>
  /** Built when a name is first looked up, so that a model opens quickly. */
  #placesByName: Map<string, number[]> | undefined
  #placesByOtherName: Map<string, number[]> | undefined
  readonly #about: readonly About[]
  #themes: Themes | undefined
  readonly #readThemes: () => Themes

  constructor(summary: native.ModelSummary) {
    const {
      ids,
      names,
      hours,
      categories,
      speedKmh,
      timeZone,
      hasManyZones,
      meanings,
      about = [],
    } = parseMetadata(summary)
    const { lat, lon, category, stay, kind, visitors, price, popularity } = summary
    const aboutOf = (index: number): Omit<About, 'aliases'> => {
      const { aliases: _, ...own } = about[index]
      // Where people check in, they stop.
      return own.visit === 'pass' && visitors[index] > 0 ? { ...own, visit: 'look' } : own
    }
    this.#about = about
    const place = (id: string, index: number): Place =>
      Object.freeze({
        id,
        name: names[index],
        lat: lat[index],
        lon: lon[index],
        category: categories[category[index]],
        ...(kind.length > 0 && { kind: KINDS[kind[index]], visitors: visitors[index] }),
        stayMinutes: stay[index],
        openingHours: hours[index],
        ...(price[index] >= 0 && { price: price[index] }),
        ...(popularity[index] >= 0 && { popularity: popularity[index] }),
        ...(about[index] && aboutOf(index)),
      })
    this.places = Object.freeze(ids.map(place))
    this.#readThemes = () =>
      new Themes(
        this.places,
        category,
        categories.map((own, index) => `${own} ${meanings?.[index] ?? ''}`),
      )
    this.hasManyZones = hasManyZones === true
    this.speedKmh = speedKmh
    this.timeZone = timeZone
    this.hasPrices = price.length > 0
    this.hasFees = about.some(({ hasFee }) => hasFee)
    for (const pair of new Set(Array.from(kind, (own, index) => category[index] * KINDS.length + own))) {
      const [own, known] = [KINDS[pair % KINDS.length], Math.floor(pair / KINDS.length)]
      if (!this.#categoriesByKind.get(own)?.push(known)) this.#categoriesByKind.set(own, [known])
    }
    this.#byId = new Map(ids.map((id, index) => [id, index]))
    const items = byItem(categories)
    this.categories = Array.from(items.values(), ({ name }) => name)
    this.categoryGroups = Array.from(items.values(), ({ texts }) => texts)
    this.#categoriesByName = byName(categories)
    this.#categoriesByName.delete('')
    for (const [name, { texts }] of items) this.#categoriesByName.set(name, texts)
  }

  get #names(): Map<string, number[]> {
    return (this.#placesByName ??= byName(this.places.map(({ name }) => name)))
  }

  get #otherNames(): Map<string, number[]> {
    if (!this.#placesByOtherName) {
      const found = (this.#placesByOtherName = new Map<string, number[]>())
      this.#about.forEach((_, index) => {
        for (const key of new Set(this.otherNames(index).map(fold)))
          if (!found.get(key)?.push(index)) found.set(key, [index])
      })
    }
    return this.#placesByOtherName
  }

  /** Its names in other languages, and the names and the ids of what it has taken in. */
  otherNames(index: number): string[] {
    const { names = {}, aliases = [] } = this.#about[index] ?? {}
    return [...Object.values(names), ...aliases]
  }

  get themes(): Themes {
    return (this.#themes ??= this.#readThemes())
  }

  /** The places with this id, or else with this name, or else with it among their other names. */
  findPlaces(text: string): number[] {
    const index = this.#byId.get(text)
    if (index !== undefined) return [index]
    if (text.length > 1000) return []
    const named = this.#names.get(fold(text)) ?? this.#otherNames.get(fold(text)) ?? []
    const exact = named.filter((candidate) => this.places[candidate].name === text)
    // A place without a name goes by its id, and ids are never matched loosely.
    return exact.length > 0
      ? exact
      : named.filter(
          (candidate) => this.places[candidate].name !== this.places[candidate].id || !/\d/.test(text),
        )
  }

  findCategories(text: string): number[] {
    return (text.length <= 1000 && this.#categoriesByName.get(fold(text))) || []
  }

  /** The one place that `value`, given as the option `name`, stands for. */
  readonly place = (name: string, value: unknown): number => {
    const text = check.id(name, value)
    const found = this.findPlaces(text)
    if (found.length === 1) return found[0]
    if (found.length === 0) throw this.unknownPlace(name, text)
    const ids = found.slice(0, 10).map((index) => this.places[index].id)
    throw new TriprecError(
      'UNKNOWN_PLACE',
      `${name}: ${found.length} places are called ${check.show(text)}. Give an id: ${ids.join(', ')}.`,
      { suggestions: ids },
    )
  }

  /** The places that the list `value` stands for, each once. */
  distinctPlaces(name: string, value: unknown): number[] {
    return [...new Set(check.list(name, value, this.place))]
  }

  /** The addon's categories that `value` stands for. */
  readonly category = (name: string, value: unknown): number[] => {
    const found = this.findCategories(check.text(name, value))
    if (found.length > 0) return found
    const near = this.nearCategories(value as string)
    const suggestions = near.length > 0 ? near : this.categories.slice(0, 12)
    const hint =
      suggestions.length > 0 ? `Try ${suggestions.map(check.show).join(', ')}.` : 'The places have none.'
    throw new TriprecError(
      'UNKNOWN_CATEGORY',
      `${name}: there is no category ${check.show(value)}. ${hint}`,
      { suggestions },
    )
  }

  /** As {@link category}; or if no category has that name, the categories of the kind that has. */
  readonly categoryOrKind = (name: string, value: unknown): number[] => {
    const text = check.text(name, value)
    const ofKind = this.findCategories(text).length === 0 && this.#categoriesByKind.get(text.toLowerCase())
    return ofKind || this.category(name, value)
  }

  unknownPlace(name: string, text: string, what: 'place' | 'place or category' = 'place'): TriprecError {
    const near = [
      ...new Set([this.#names, this.#otherNames].flatMap((known) => nearNames(text, known))),
    ].slice(0, 3)
    const categories = what === 'place' ? [] : this.nearCategories(text)
    const meant = [...categories.map(check.show), ...near.map((index) => this.describe(index))]
    const hint =
      meant.length > 0
        ? `Did you mean ${meant.join(' or ')}?`
        : `Give an id or a name, such as ${this.describe(0)}.`
    const suggestions = [...near.map((index) => this.places[index].name), ...categories]
    return new TriprecError('UNKNOWN_PLACE', `${name}: there is no ${what} ${check.show(text)}. ${hint}`, {
      suggestions,
    })
  }

  /** `others` are further names to choose among. */
  nearCategories(text: string, others: readonly string[] = []): string[] {
    const names = [...this.categories, ...others]
    return nearNames(text, byName(names)).map((index) => names[index])
  }

  describe(index: number): string {
    const { id, name } = this.places[index]
    return name === id ? check.show(id) : `${check.show(name)} (id ${id})`
  }

  /** For the addon's errors in a traveller's terms: places by name, and budgets in minutes. */
  readonly naming: Naming = {
    id: (place) => this.places[place].id,
    place: (place) => this.describe(place),
    time: (minutes, isLeast) => `${isLeast ? Math.ceil(minutes - 1e-11) : minutes} minutes`,
  }
}

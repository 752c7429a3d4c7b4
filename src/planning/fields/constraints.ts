// The fields that say which stops a trip may have, and how long its stays take.

import type { native } from '../../addon.js'
import * as check from '../../check.js'
import { LIMITS } from '../../limits.js'
import type { Catalog } from '../../model/catalog.js'
import { dayField, field } from './field.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

const PACES = ['full', 'typical'] as const
const MOST_MONEY = 1e100

export const CONSTRAINT_FIELDS = {
  /** `full`, the default, uses the time. `typical` leaves out stops that this traveller is unlikely to make. */
  pace: field<'full' | 'typical'>({
    schema: schema.oneOf(PACES),
    flag: { usage: '--pace <pace>', help: 'use the time, or leave out unlikely stops', choices: PACES },
    encode(name, value, { native }) {
      native.pace = check.oneOf(name, value, PACES)
    },
  }),

  /** Exactly this many stops, not counting the endpoints. */
  stopCount: field<number>({
    schema: schema.whole(),
    flag: {
      usage: '--stops <n>',
      help: 'exactly this many stops between the endpoints',
      parse: parse.number,
    },
    encode(name, value, { constraints }) {
      constraints.stopCount = check.whole(name, value)
    },
  }),

  /** Places that the trip must stop at, unless they are `visited`. A day's own come on that day. */
  mustVisit: dayField<readonly string[]>({
    schema: schema.list(schema.text),
    flag: { usage: '--must-visit <place>', help: 'repeatable', parse: parse.repeated },
    encode(name, value, { constraints, catalog, traveller: { visited } }) {
      constraints.mustVisit = catalog.distinctPlaces(name, value).filter((place) => !visited?.includes(place))
    },
    day: {
      encode(name, value, day, { catalog }) {
        day.native.mustVisit = catalog.distinctPlaces(name, value)
      },
    },
  }),

  /** The places in `mustVisit` come in its order; or if only the days have one, in each day's. */
  keepOrder: field<boolean>({
    schema: schema.boolean,
    flag: { usage: '--keep-order', help: 'visit those in the order given, and fill the gaps' },
    encode(name, value, { constraints }) {
      constraints.keepOrder = check.flag(name, value)
    },
  }),

  /** Places or categories to leave out, unless they are endpoints. A day's own are left out on that day. */
  avoid: dayField<readonly string[]>({
    schema: schema.list(schema.text),
    flag: { usage: '--avoid <place or category>', help: 'repeatable', parse: parse.repeated },
    encode(name, value, { constraints, catalog }) {
      Object.assign(constraints, avoided(name, value, catalog))
    },
    day: {
      encode(name, value, day, { catalog }) {
        Object.assign(day.native, avoided(name, value, catalog))
      },
    },
  }),

  /** The most that the prices of the trip's places may come to. A place without a price counts as free. */
  maxSpend: field<number>({
    schema: schema.number(0, MOST_MONEY),
    flag: {
      usage: '--max-spend <amount>',
      help: "the most that the places' prices come to",
      parse: parse.number,
    },
    encode(name, value, { constraints, catalog, remarks }) {
      if (value !== Infinity) constraints.maxSpend = check.number(name, value, 0, MOST_MONEY)
      if (!catalog.hasPrices && !catalog.hasFees)
        remarks.push({ code: 'no-prices', text: 'This model has no prices, so maxSpend rules nothing out.' })
    },
  }),

  /** The most stops in any one category, or in each of those named, as in `{ Museum: 1 }`. */
  maxPerCategory: field<number | Readonly<Record<string, number>>>({
    schema: schema.either(schema.whole(), schema.record(schema.whole())),
    flag: {
      usage: '--max-per-category <[category=]n>',
      help: 'for every category, or for one; repeatable',
      parse(text, earlier) {
        if (!text.includes('=')) return parse.number(text)
        const [category, most] = parse.assignment(text, 'CATEGORY=N')
        return { ...(typeof earlier === 'object' ? earlier : {}), [category]: parse.number(most) }
      },
    },
    encode(name, value, { constraints, catalog }) {
      constraints.categoryCaps = categoryCaps(name, value, catalog)
    },
  }),

  /** Minutes to stay, as `{ place: minutes }`. They are kept exactly. */
  stays: field<Readonly<Record<string, number>>>({
    schema: schema.record(schema.number(0, LIMITS.stayMinutes)),
    flag: {
      usage: '--stay <place=time>',
      help: 'repeatable',
      parse(text, earlier) {
        const [place, time] = parse.assignment(text, 'PLACE=TIME')
        return { ...earlier, [place]: parse.minutes(time) }
      },
    },
    encode(name, value, { constraints, catalog }) {
      constraints.stays = check.entries(name, value).map(([place, minutes]) => ({
        place: catalog.place(name, place),
        minutes: check.number(`${name}.${place}`, minutes, 0, LIMITS.stayMinutes),
      }))
    },
  }),

  /** A place needs this many distinct visitors to be chosen. Default 0. */
  minVisitors: field<number>({
    schema: schema.whole(),
    flag: {
      usage: '--min-visitors <n>',
      help: 'choose only places that so many people have been to',
      parse: parse.number,
    },
    encode(name, value, { constraints }) {
      constraints.minVisitors = check.whole(name, value)
    },
  }),

  /** Whether the start and the end are visited, with their stays and opening hours. Default true. */
  visitEndpoints: field<boolean>({
    schema: schema.boolean,
    flag: { usage: '--no-visit-endpoints', help: 'spend no time at the start and the end' },
    encode(name, value, { native }) {
      native.visitEndpoints = check.flag(name, value)
    },
  }),
}

function avoided(name: string, value: unknown, catalog: Catalog): native.Avoided {
  const found = check.list(name, value, (itemName, item) => placesOrCategories(itemName, item, catalog))
  return {
    avoid: found.flatMap(({ places }) => places),
    avoidCategories: found.flatMap(({ categories }) => categories),
  }
}

function placesOrCategories(
  name: string,
  value: unknown,
  catalog: Catalog,
): { places: number[]; categories: number[] } {
  const text = check.id(name, value)
  const [places, categories] = [catalog.findPlaces(text), catalog.findCategories(text)]
  if (places.length + categories.length === 0) throw catalog.unknownPlace(name, text, 'place or category')
  // An id names one place, even if a category happens to be spelt alike.
  return { places, categories: places.some((place) => catalog.places[place].id === text) ? [] : categories }
}

function categoryCaps(name: string, value: unknown, catalog: Catalog): native.CategoryCap[] {
  const cap = ([category, ...alike]: number[], most: number): native.CategoryCap => ({
    category,
    alike,
    most,
  })
  if (typeof value !== 'object') {
    const most = check.whole(name, value)
    return catalog.categoryGroups.map((group) => cap(group, most))
  }
  return check
    .entries(name, value)
    .map(([category, most]) =>
      cap(catalog.category(name, category), check.whole(`${name}.${category}`, most)),
    )
}

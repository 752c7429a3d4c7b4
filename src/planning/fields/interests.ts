// The fields that say what a traveller would like to see.

import type { native } from '../../addon.js'
import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { Catalog } from '../../model/catalog.js'
import { LIKEABLE_KINDS, THEMES, themeOrKind } from '../../model/themes.js'
import { field } from './field.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

type Interests = readonly string[] | Readonly<Record<string, number>>

const STRONGEST = 2

function isList(interests: Interests): interests is readonly string[] {
  return Array.isArray(interests)
}

/** Each interest with the name that an error gives it, and its weight. */
function entriesOf(name: string, value: unknown): [name: string, text: string, weight: number][] {
  if (Array.isArray(value)) return check.list(name, value, (item, text) => [item, check.text(item, text), 1])
  if (!check.isRecord(value))
    throw check.invalid(name, 'an array of themes or categories, or an object with their weights', value)
  const entries = Object.entries(check.object(name, value)).filter(([, weight]) => !check.isAbsent(weight))
  check.atMost(name, entries.length, LIMITS.listLength)
  return entries.map(([text, weight]) => [
    name,
    text,
    check.number(`${name}[${check.show(text)}]`, weight, -STRONGEST, STRONGEST),
  ])
}

function unknownInterest(name: string, text: string, catalog: Catalog): TriprecError {
  const near = catalog.nearCategories(text, [...THEMES, ...LIKEABLE_KINDS])
  const suggestions = near.length > 0 ? near : [...THEMES]
  const message = `${name}: there is no category ${check.show(text)}, and no such theme. Try ${suggestions.map(check.show).join(', ')}.`
  return new TriprecError('UNKNOWN_CATEGORY', message, { suggestions })
}

/** A word stands for its theme or kind, and for the category of that name too. Empty if the city has no such place. */
function toNative(name: string, text: string, weight: number, catalog: Catalog): native.Interest[] {
  const [categories, general] = [catalog.findCategories(text), themeOrKind(text)]
  if (categories.length === 0 && !general) throw unknownInterest(name, text, catalog)
  const [wholly, partly] = general ? catalog.themes.membersOf(general) : []
  const interests =
    categories.length > 0 ? [{ set: { categories: Uint32Array.from(categories) }, weight }] : []
  return [
    ...interests,
    ...(wholly ? [{ set: wholly, weight }] : []),
    ...(partly ? [{ set: partly, weight: weight / 2 }] : []),
  ]
}

/** For each set, its strongest like and its strongest dislike. A theme may have thousands of places, and as many spellings. */
function strongest(interests: readonly native.Interest[]): native.Interest[] {
  return [1, -1].flatMap((sign) => {
    const weights = new Map<native.PlaceSet, number>()
    for (const { set, weight } of interests)
      if (sign * weight > sign * (weights.get(set) ?? 0)) weights.set(set, weight)
    return Array.from(weights, ([set, weight]) => ({ set, weight }))
  })
}

export const INTEREST_FIELDS = {
  /**
   * Themes, kinds or categories of place that the traveller likes. With weights, from -2 to 2, one below zero asks
   * for less. In a list each has the weight 1.
   */
  interests: field<Interests>({
    schema: schema.either(schema.list(schema.text), schema.record(schema.number(-STRONGEST, STRONGEST))),
    flag: {
      usage: '--interest <name[=weight]>',
      help: `a category, a kind, or one of ${THEMES.join(', ')}; a weight is from -2 to 2, and below 0 asks for less; repeatable`,
      parse(given, earlier = []) {
        const [, text = given, weight] = /^(.+)=([-+]?[\d.]+)$/s.exec(given) ?? []
        if (isList(earlier) && weight === undefined) return [...earlier, text]
        const weights = isList(earlier) ? Object.fromEntries(earlier.map((own) => [own, 1])) : earlier
        return { ...weights, [text]: parse.number(weight ?? '1') }
      },
    },
    encode(name, value, { traveller, catalog, remarks }) {
      const lacking = new Set<string>()
      const found = entriesOf(name, value).flatMap(([item, text, weight]) => {
        const own = toNative(item, text, weight, catalog)
        if (own.length === 0 && weight !== 0) lacking.add(themeOrKind(text) ?? text)
        return own
      })
      traveller.weightedInterests = strongest(found)
      for (const theme of lacking)
        remarks.push({
          code: 'missing-theme',
          text: `No place here is known for "${theme}", so that interest changes nothing.`,
        })
    },
  }),

  /** From 0, the default, which favours the famous sights, to 1, which favours the little known. */
  offbeat: field<number>({
    schema: schema.number(0, 1),
    flag: {
      usage: '--offbeat <0..1>',
      help: 'from 0, the famous sights, to 1, the little known',
      parse: parse.number,
    },
    encode(name, value, { traveller }) {
      traveller.offbeat = check.number(name, value, 0, 1)
    },
  }),
}

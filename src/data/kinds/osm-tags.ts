// One category from an OpenStreetMap object's tags.

import type { Kind } from '../place.js'
import { kindOf } from './kind-of.js'

/** The keys that say what a thing is, most telling first. */
export const CATEGORY_KEYS = [
  'tourism',
  'historic',
  'leisure',
  'amenity',
  'man_made',
  'natural',
  'shop',
  'healthcare',
  'office',
  'craft',
  'aeroway',
  'railway',
  'waterway',
  'place',
  'landuse',
  'building',
] as const

type Key = (typeof CATEGORY_KEYS)[number]

/** Values that say only that the key applies. */
const VAGUE = new Set(['yes', 'attraction', 'building', 'heritage', 'other', 'user_defined'])
/** What a bare `KEY=yes` still says. */
const WHEN_VAGUE: Partial<Record<Key, string>> = { tourism: 'attraction', historic: 'historic' }
/** The values of these keys are too many for the vocabulary of kinds, so the key joins one that misleads or is unknown. */
const SUFFIXED: Partial<Record<Key, Kind[]>> = {
  shop: ['shop', 'cafe', 'service'],
  office: ['private'],
  healthcare: ['service'],
  historic: ['sight', 'museum', 'park'],
}
/** A use that brings visitors in says more than the age of its house: a church is a place of worship first. */
const USES: Kind[] = ['sight', 'museum', 'entertainment', 'restaurant', 'cafe', 'nightlife']
/** An attraction is one whatever else it is, so a famous bank or house is not called that. */
const NO_STOPS: Kind[] = ['private', 'lodging', 'service', 'other']

function valueOf(tags: Readonly<Record<string, string>>, key: Key): string {
  const value = typeof tags[key] === 'string' ? tags[key].split(';', 1)[0].trim() : ''
  return value === 'no' ? '' : value
}

function named(key: Key, value: string): string {
  if (SUFFIXED[key]?.includes(kindOf(value)) ?? true) return value
  if (key !== 'historic') return `${value}_${key}`
  return kindOf(`historic_${value}`) === 'sight' ? `historic_${value}` : 'historic'
}

/** The most telling value, such as `castle`, `museum` or `place_of_worship`. Empty if the tags have none. */
export function categoryOfTags(tags: Readonly<Record<string, string>>): string {
  const given = CATEGORY_KEYS.map((key) => ({ key, value: valueOf(tags, key) })).filter(({ value }) => value)
  const vague = given.find(({ key, value }) => VAGUE.has(value) && key in WHEN_VAGUE)
  const isAttraction = vague?.key === 'tourism'
  const specific = given
    .filter(({ value }) => !VAGUE.has(value))
    .map(({ key, value }) => ({ key, category: named(key, value) }))
    .filter(({ key, category }) =>
      isAttraction || (vague && key === 'building') ? !NO_STOPS.includes(kindOf(category)) : true,
    )
  const [first] = specific
  const use = specific.find(({ key, category }) => key === 'amenity' && USES.includes(kindOf(category)))
  if (first)
    return (first.key === 'historic' && first.category !== 'castle' ? (use ?? first) : first).category
  if (vague) return WHEN_VAGUE[vague.key] ?? ''
  return given.find(({ key }) => key === 'shop' || key === 'office')?.key ?? ''
}

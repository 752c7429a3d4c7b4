// The sorts of sight: the tags that make each, and what there is to do at one.

import type { native } from '../../addon.js'
import { categoryOfTags } from '../kinds/osm-tags.js'
import { type Tags, articleOf, hasExhibits, hasValue } from './tags.js'

export interface Sort {
  /** Keys, each with its values. */
  tags: Record<string, string>
  /** The minutes of a visit to one of the usual size; and for a larger one to take longer, that size in square metres. */
  minutes: number
  usualSize?: number
  /** Without a sign that it lets people in, it is only looked at. */
  visit: 'enter' | 'enter if open' | 'look'
}

/** The minutes of a look at a front or a square, and at a statue or a fountain. */
export const [LOOK, GLANCE] = [15, 10]

/** Where several elements are one thing, the earliest sort speaks for it. */
export const SORTS = {
  zoo: { tags: { tourism: 'zoo aquarium theme_park' }, visit: 'enter', minutes: 80, usualSize: 8000 },
  castle: {
    tags: { historic: 'palace castle fort fortress', building: 'palace castle' },
    visit: 'enter if open',
    minutes: 55,
    usualSize: 3000,
  },
  museum: {
    tags: { tourism: 'museum', amenity: 'planetarium' },
    visit: 'enter',
    minutes: 60,
    usualSize: 1000,
  },
  cathedral: { tags: { building: 'cathedral basilica' }, visit: 'enter', minutes: 35 },
  site: {
    tags: {
      historic: 'archaeological_site monastery ruins ship manor',
      amenity: 'monastery',
      natural: 'cave_entrance',
    },
    visit: 'enter',
    minutes: 25,
    usualSize: 2000,
  },
  church: {
    tags: { amenity: 'place_of_worship', historic: 'church' },
    visit: 'enter',
    minutes: 15,
    usualSize: 600,
  },
  market: { tags: { amenity: 'marketplace' }, visit: 'enter', minutes: 30, usualSize: 3000 },
  gallery: {
    tags: { tourism: 'gallery', amenity: 'arts_centre casino', man_made: 'observatory' },
    visit: 'enter',
    minutes: 30,
  },
  theatre: { tags: { amenity: 'theatre', leisure: 'stadium' }, visit: 'look', minutes: LOOK },
  park: {
    tags: { leisure: 'park garden', natural: 'beach' },
    visit: 'enter',
    minutes: 25,
    usualSize: 10_000,
  },
  outskirts: {
    tags: { leisure: 'nature_reserve', landuse: 'cemetery', natural: 'peak' },
    visit: 'enter',
    minutes: 25,
    usualSize: 50_000,
  },
  tower: {
    tags: { man_made: 'tower communications_tower campanile lighthouse windmill', historic: 'tower' },
    visit: 'enter if open',
    minutes: 35,
  },
  gate: { tags: { historic: 'city_gate' }, visit: 'look', minutes: GLANCE },
  monument: {
    tags: { historic: 'monument citywalls aqueduct', man_made: 'obelisk' },
    visit: 'look',
    minutes: LOOK,
  },
  bridge: { tags: { man_made: 'bridge pier' }, visit: 'look', minutes: LOOK },
  square: { tags: { place: 'square' }, visit: 'look', minutes: LOOK },
  view: { tags: { tourism: 'viewpoint', natural: 'waterfall' }, visit: 'look', minutes: LOOK },
  statue: {
    tags: { tourism: 'artwork', historic: 'memorial tomb', amenity: 'fountain' },
    visit: 'look',
    minutes: GLANCE,
  },
  attraction: { tags: { tourism: 'attraction' }, visit: 'enter if open', minutes: 40 },
  quarter: { tags: { historic: 'district', place: 'quarter neighbourhood' }, visit: 'enter', minutes: 30 },
  building: { tags: { historic: 'building', amenity: 'townhall library' }, visit: 'look', minutes: LOOK },
} satisfies Record<string, Sort>

export type SortName = keyof typeof SORTS
export const SORT_NAMES = Object.keys(SORTS) as SortName[]

const MEALS = ['restaurant', 'cafe', 'ice_cream', 'food_court', 'pub', 'biergarten', 'fast_food']
/** Many a cathedral is tagged as any church is, and many a square or a bridge as any street. Only its name tells. */
const CATHEDRAL = /\b([ck]ath?[eé]dra|cattedrale|duomo|dom\b|domkirk|domkyrk|bas[ií]li[cq]|minster)|собор/i
const SQUARES =
  `platz markt square plaza piazza praça plaça place plass torg torv plein plac náměstí námestie tér trg
  piața meydan aukio aikštė laukums väljak misraħ pjazza площад площа πλατεία 広場 广场 광장`.split(/\s+/)
const SQUARE = new RegExp(`(^|\\s)(${SQUARES.join('|')})\\s|(${SQUARES.join('|')})(e[nt]|[ıь])?$`, 'i')
const BRIDGE = /bridge|brücke|\bp(o|ue)nte?\b|brug\b|br(o|u)(a|e?n)?\b|\bmost\b|híd|köprü|мост|橋|桥/i
/** A house, a shop or a school may be listed or written of too, but is no place to send a visitor to. */
const OTHER_USES = [
  'amenity',
  'shop',
  'office',
  'tourism',
  'railway',
  'public_transport',
  'highway',
  'leisure',
]
const LINKS = ['wikipedia', 'wikidata']

const TAGGED = SORT_NAMES.flatMap((sort) =>
  Object.entries(SORTS[sort].tags).map(([key, values]) => ({ sort, key, values: values.split(' ') })),
)

/** The tags that the addon is to look for. */
export const WANTED_TAGS: native.WantedTag[] = [
  ...TAGGED.map(({ key, values }) => ({ key, values })),
  { key: 'amenity', values: MEALS },
  { key: 'heritage' },
  { key: 'highway', values: ['pedestrian'] },
  {
    key: 'highway',
    values: ['primary', 'secondary', 'tertiary', 'residential', 'living_street', 'unclassified', 'footway'],
    named: SQUARES,
  },
  { key: 'bridge', beside: LINKS },
  { key: 'building', beside: LINKS },
]

/** A museum with a café in its tags is a museum. */
export function isMeal(tags: Tags): boolean {
  return MEALS.includes(tags.amenity ?? '') && !hasExhibits(tags)
}

function untaggedSort(tags: Tags): SortName | undefined {
  const { highway, bridge = 'no', name = '' } = tags
  const isLinked = Boolean(articleOf(tags) ?? tags.wikidata)
  if (bridge !== 'no' && BRIDGE.test(name) && (isLinked || tags.tourism)) return 'bridge'
  const isOpenSpace = highway === 'pedestrian' && (tags.area === 'yes' || tags.type === 'multipolygon')
  if (highway && (isOpenSpace || SQUARE.test(name))) return 'square'
  const isNoted = tags.heritage || (tags.building && isLinked)
  return isNoted && !tags.boundary && !OTHER_USES.some((key) => tags[key]) ? 'building' : undefined
}

/** The sort of its category, or else of its other tags. Undefined for what is no sight. */
export function sortOf(tags: Tags): SortName | undefined {
  const category = categoryOfTags(tags as Record<string, string>)
  const own = TAGGED.filter(
    ({ key, values }) => tags[key] && values.some((value) => hasValue(tags[key], value)),
  )
  const sort = (own.find(({ values }) => category !== 'attraction' && values.includes(category)) ?? own[0])
    ?.sort
  if (sort === 'church' && (own[0].sort === 'cathedral' || CATHEDRAL.test(tags.name ?? '')))
    return 'cathedral'
  if (sort !== 'attraction') return sort ?? untaggedSort(tags)
  // A famous station or ministry is seen from the street.
  return untaggedSort(tags) ?? (tags.building && category !== 'attraction' ? 'building' : sort)
}

/** How far a stay may shrink and grow with the size, and by which power of it. */
const BY_SIZE = { least: 0.7, most: 2, power: 0.2 }
/** A collection that has an article holds this many times as much. */
const NOTED_COLLECTION = 1.25
const CHURCH_AS_MUSEUM = 45
/** Open grounds of this many square metres take a walk round, whether or not anything is let in to. */
const GROUNDS = 10_000

/** What there is to do there, and its usual minutes. */
export function visitOf(
  name: SortName,
  tags: Tags,
  squareMetres: number,
  hasView: boolean,
): ['enter' | 'look', number] {
  const { visit, minutes, usualSize }: Sort = SORTS[name]
  const isOpen =
    (tags.opening_hours && tags.opening_hours !== '24/7') ||
    (tags.fee ?? 'no') !== 'no' ||
    tags.tourism === 'museum' ||
    (name === 'tower' && (hasView || tags.tourism === 'viewpoint' || tags['tower:type'] === 'observation'))
  if (visit === 'look') return ['look', minutes]
  if (visit === 'enter if open' && !isOpen)
    return squareMetres >= GROUNDS && !tags.building ? ['enter', 2 * LOOK] : ['look', LOOK]
  // A church that sells tickets is no larger a collection for its nave.
  if (name === 'museum' && /church|cathedral|chapel/.test(tags.building ?? ''))
    return ['enter', CHURCH_AS_MUSEUM]
  const size = usualSize && squareMetres ? (squareMetres / usualSize) ** BY_SIZE.power : 1
  const holdings = name === 'museum' && articleOf(tags) ? NOTED_COLLECTION : 1
  const usual = minutes * holdings * Math.max(BY_SIZE.least, Math.min(BY_SIZE.most, size))
  return ['enter', Math.max(LOOK, Math.round(usual))]
}

// What an element's tags show of its worth to a visitor. Scores add up, and each point is a factor of e in visitors.

export type Tags = Readonly<Record<string, string | undefined>>

/** For each tag that makes a sight: what it is worth alone, and the minutes of a visit to an ordinary one. */
const SIGHTS: Record<string, Record<string, [worth: number, minutes: number]>> = {
  tourism: {
    aquarium: [2.6, 90],
    zoo: [1.8, 75],
    theme_park: [1.6, 120],
    museum: [1.8, 60],
    gallery: [0.3, 30],
    viewpoint: [0.7, 15],
    artwork: [-0.6, 10],
    attraction: [0.2, 25],
  },
  historic: {
    palace: [2, 50],
    castle: [1.9, 45],
    fort: [1.4, 45],
    monastery: [1.2, 35],
    archaeological_site: [0.9, 30],
    ruins: [0.8, 25],
    ship: [1, 30],
    city_gate: [0.7, 10],
    citywalls: [0.5, 15],
    aqueduct: [0.6, 15],
    monument: [0.4, 15],
    tower: [0.5, 20],
    manor: [0.3, 25],
    church: [0.2, 20],
    tomb: [-0.5, 10],
    memorial: [-0.5, 10],
    building: [-0.6, 15],
    district: [0.6, 40],
  },
  building: { cathedral: [1.7, 30], basilica: [1.2, 25], palace: [0.8, 30], castle: [1.2, 40] },
  amenity: {
    planetarium: [1.2, 60],
    marketplace: [0.7, 30],
    casino: [0.3, 40],
    monastery: [0.2, 25],
    arts_centre: [-0.1, 30],
    place_of_worship: [-0.8, 15],
    fountain: [-0.4, 10],
    theatre: [-0.9, 15],
    townhall: [-1.2, 15],
    library: [-1.6, 25],
  },
  leisure: { garden: [0.1, 25], park: [0, 25], nature_reserve: [-0.3, 45], stadium: [-1.6, 20] },
  natural: { beach: [0.5, 45], waterfall: [0.7, 20], cave_entrance: [-0.2, 20], peak: [-0.6, 20] },
  man_made: {
    lighthouse: [0.5, 15],
    observatory: [0, 30],
    windmill: [0.2, 15],
    obelisk: [0.2, 10],
    tower: [-1.4, 20],
    bridge: [-1.6, 10],
    pier: [-1.4, 15],
  },
  place: { square: [0.1, 15] },
  landuse: { cemetery: [-2.2, 30] },
}
/** Many a cathedral is tagged as any church is, and only its name tells. */
const CATHEDRAL = /\b([ck]ath?[eé]dra|cattedrale|duomo|dom\b|domkirk|domkyrk|bas[ií]li[cq]|minster)/i
const MEALS = ['restaurant', 'cafe', 'ice_cream', 'food_court', 'pub', 'biergarten', 'fast_food']
const MEAL_WORTH = -1.5
/** A listed building with no other tag is seen from the street. */
const LISTED: [number, number] = [-1.3, 10]
/** A house, a shop or a school may be listed too, but is no place to send a visitor to. */
const OTHER_USES = [
  'amenity',
  'shop',
  'office',
  'tourism',
  'railway',
  'public_transport',
  'highway',
  'boundary',
  'leisure',
]
/** The worth of a size is this much for each factor of ten from the usual one, within the bounds. */
const SIZE = { aFactorOfTen: 0.6, usualIndoors: 800, usualOutdoors: 8000, least: -0.8, most: 1.2 }

/** The tags that the addon is to look for. */
export const WANTED_TAGS = [
  ...Object.entries(SIGHTS).map(([key, values]) => ({
    key,
    values: [...Object.keys(values), ...(key === 'amenity' ? MEALS : [])],
  })),
  { key: 'heritage' },
]

export function isMeal({ amenity = '' }: Tags): boolean {
  return MEALS.includes(amenity)
}

/** The worth and the minutes of the tag that is worth most. Undefined for what is no sight. */
function asSight(tags: Tags): [number, number] | undefined {
  const own = Object.entries(SIGHTS).flatMap(([key, values]) =>
    (tags[key] ?? '').split(';').flatMap((value) => (Object.hasOwn(values, value) ? [values[value]] : [])),
  )
  if (tags.amenity === 'place_of_worship' && CATHEDRAL.test(tags.name ?? ''))
    own.push(SIGHTS.building.basilica)
  if (own.length === 0 && tags.heritage && !OTHER_USES.some((key) => tags[key])) return LISTED
  return own.sort((a, b) => b[0] - a[0])[0]
}

export function isSight(tags: Tags): boolean {
  return asSight(tags) !== undefined
}

/** What the world has written of it. A brand's links are the chain's, and are not counted. */
function renown(tags: Tags): number {
  const keys = Object.keys(tags)
  const languages = keys.filter(
    (key) => /^name:[a-z]{2,3}(-\w+)?$/.test(key) && tags[key] !== tags.name,
  ).length
  const hasArticle = keys.some((key) => /^wikipedia(:[a-z-]+)?$/.test(key))
  const links = hasArticle ? 1.5 + (tags.wikidata ? 0.2 : 0) : tags.wikidata ? 0.7 : 0
  const heritage = tags.heritage === '1' || tags['ref:whc'] ? 1.5 : tags.heritage ? 0.5 : 0
  return links + heritage + 0.8 * Math.log1p(languages) + (tags.wikimedia_commons || tags.image ? 0.2 : 0)
}

/** Signs that people go there: somebody has taken the trouble to map them. */
function care(tags: Tags): number {
  const signs = [tags.website ?? tags['contact:website'], tags.opening_hours, tags.cuisine ?? tags.fee]
  return 0.15 * signs.filter(Boolean).length
}

function sizeWorth(tags: Tags, squareMetres: number): number {
  if (squareMetres === 0) return 0
  const usual = tags.building || tags.amenity ? SIZE.usualIndoors : SIZE.usualOutdoors
  return Math.max(SIZE.least, Math.min(SIZE.most, SIZE.aFactorOfTen * Math.log10(squareMetres / usual)))
}

/** A place to eat is worth this much less if it is one of a chain. */
export const CHAIN_COST = 1.5

export function fameOf(tags: Tags, squareMetres: number): number {
  const sight = asSight(tags)
  if (isMeal(tags) || !sight) {
    const isChain = Boolean(tags.brand ?? tags['brand:wikidata']) || tags.amenity === 'fast_food'
    return MEAL_WORTH + (isChain ? -CHAIN_COST : 0.5 * renown(tags)) + care(tags)
  }
  const isSignposted = tags.tourism?.split(';').includes('attraction') ? 1 : 0
  const isPlaque = /^(plaque|blue_plaque|stolperstein|bench)$/.test(
    tags.memorial ?? tags['memorial:type'] ?? '',
  )
  return (
    sight[0] + isSignposted + renown(tags) + care(tags) + sizeWorth(tags, squareMetres) - (isPlaque ? 2 : 0)
  )
}

/** A visit's minutes, which grow with fame and size. NaN for a meal, whose kind says enough. */
export function expectedStay(tags: Tags, squareMetres: number): number {
  const sight = asSight(tags)
  if (isMeal(tags) || !sight) return NaN
  const growth = 0.15 * Math.min(renown(tags), 4) + 0.4 * sizeWorth(tags, squareMetres)
  return Math.max(15, Math.round(sight[1] * Math.exp(growth)))
}

/** Whether the tags say that it is shut for good, or not for the public. */
export function isOutOfBounds(tags: Tags): boolean {
  const isGone = ['disused', 'abandoned', 'demolished', 'proposed'].some((key) => tags[key] === 'yes')
  const isPrivate =
    /^(private|no|military|members)$/.test(tags.access ?? '') || tags['garden:type'] === 'residential'
  // An old fort is worth seeing because it is abandoned.
  return isPrivate || (isGone && !tags.historic) || /^(closed|off)$/.test(tags.opening_hours ?? '')
}

// The small sights along a trip's walks.

import { Neighbourhoods } from '../data/neighbourhoods.js'
import type { Catalog, Place } from '../model/catalog.js'
import { type Language, inLanguage } from '../model/language.js'
import type { Position, Stop } from './types.js'

/** A sight this near to the path is passed. */
const NEAR_METRES = 30
const MOST_ON_A_LEG = 5
const METRES_A_DEGREE = 111_195
/** A cell is wider than a step along the path and the reach to either side. */
const [STEP_METRES, CELL] = [100, 150 / METRES_A_DEGREE]
/** No longer straight line is a walk along streets. */
const LONGEST_SIDE = 5000

const indices = new WeakMap<Catalog, Neighbourhoods<Place>>()

function smallSights(catalog: Catalog): Neighbourhoods<Place> {
  let index = indices.get(catalog)
  if (!index) {
    indices.set(catalog, (index = new Neighbourhoods(CELL)))
    for (const place of catalog.places) if (place.visit && place.visit !== 'enter') index.add(place, place)
  }
  return index
}

/** In the order in which they are passed. */
function along(path: Position[], index: Neighbourhoods<Place>): Place[] {
  const found = new Map<Place, number>()
  path.slice(1).forEach(([toLon, toLat], side) => {
    const [lon, lat] = path[side]
    const squeeze = METRES_A_DEGREE * Math.cos((lat * Math.PI) / 180)
    const [east, north] = [(toLon - lon) * squeeze, (toLat - lat) * METRES_A_DEGREE]
    const metres = Math.hypot(east, north)
    for (let gone = 0; gone < metres && metres < LONGEST_SIDE; gone += STEP_METRES) {
      const here = { lon: lon + ((toLon - lon) * gone) / metres, lat: lat + ((toLat - lat) * gone) / metres }
      for (const place of index.near(here)) {
        const [x, y] = [(place.lon - lon) * squeeze, (place.lat - lat) * METRES_A_DEGREE]
        const share = Math.max(0, Math.min(1, (x * east + y * north) / metres ** 2))
        if (!found.has(place) && Math.hypot(x - share * east, y - share * north) <= NEAR_METRES)
          found.set(place, side + share)
      }
    }
  })
  return [...found].sort((a, b) => a[1] - b[1]).map(([place]) => place)
}

/** Gives each stop with a path its `passes`: the best known that the trip neither stops at nor has passed before. */
export function addPasses(stops: Stop[], catalog: Catalog, language: Language | undefined): void {
  const seen = new Set(stops.map(({ id }) => id))
  for (const stop of stops) {
    if (!stop.path) continue
    const near =
      stop.mode === 'ride' ? [] : along(stop.path, smallSights(catalog)).filter(({ id }) => !seen.has(id))
    const best = near.toSorted((a, b) => (b.popularity ?? 0) - (a.popularity ?? 0)).slice(0, MOST_ON_A_LEG)
    stop.passes = near
      .filter((place) => best.includes(place))
      .map((place) => {
        const { id, name, localName } = inLanguage(place, language)
        seen.add(id)
        return { id, name, ...(localName && { localName }) }
      })
  }
}

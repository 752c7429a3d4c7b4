// Places for tests on OpenStreetMap's Monaco.

import { dataFile } from './public-data.js'

export const MONACO = dataFile('osm/monaco.osm.pbf')

export const place = (id, lat, lon) => ({ id, lat, lon, stay: 15 })

export const SIGHTS = [
  place('palace', 43.7313, 7.4207),
  place('cathedral', 43.7303, 7.4226),
  place('museum', 43.7308, 7.4253),
  place('market', 43.7329, 7.4188),
  place('chapel', 43.7375, 7.4209),
  place('casino', 43.7394, 7.4275),
  place('garden', 43.7421, 7.4307),
]

/** In the harbour, within reach of a quay. */
export const ON_THE_WATER = place('yacht', 43.7352, 7.425)
export const AT_SEA = place('at sea', 43.7, 7.48)

// Tells whether the places lie in several cities.

import { type Position, isOnGlobe, metresBetween } from '../positions.js'

/** Places within this distance of a city's first place are of that city. */
const CITY_METRES = 150_000
/** Fewer places than both of these are strays with wrong coordinates. */
const FEWEST = { places: 2, share: 0.02 }
const CELL_DEGREES = 0.25
/** A log of the whole world has more, but is known for what it is by then. */
const MOST_CITIES = 200

/** One place of each city, the largest first. A region that is too wide for one city counts as several. */
export function citiesOf<Place extends Position>(places: readonly Place[]): Place[] {
  const cells = new Map<string, { place: Place; count: number }>()
  for (const place of places.filter(isOnGlobe)) {
    const key = `${Math.floor(place.lat / CELL_DEGREES)} ${Math.floor(place.lon / CELL_DEGREES)}`
    const cell = cells.get(key) ?? { place, count: 0 }
    cells.set(key, cell)
    cell.count++
  }
  const cities: { place: Place; count: number }[] = []
  for (const cell of [...cells.values()].sort((a, b) => b.count - a.count).slice(0, 10 * MOST_CITIES)) {
    const city = cities.find(({ place }) => metresBetween(place, cell.place) <= CITY_METRES)
    if (city) city.count += cell.count
    else if (cities.length < MOST_CITIES) cities.push(cell)
  }
  cities.sort((a, b) => b.count - a.count)
  const fewest = Math.max(FEWEST.places, FEWEST.share * (cities[0]?.count ?? 0))
  return cities.filter(({ count }) => count >= fewest).map(({ place }) => place)
}

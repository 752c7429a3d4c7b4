// Simulated cities with known answers.

import { createDataset, loadDataset, train } from 'triprec'
import { seededRandom } from '../../dist/evaluation/statistics.js'
import { ROME } from './files.js'

export { seededRandom }

export const DAY = 86_400
export const EPOCH = 1_700_000_000

export const trainRome = async (options) => train(await loadDataset(ROME), options)

/** Check-ins for trips given as `[user, places]`: ten minutes at each place, and twenty to the next. */
export function checkinsOf(trips) {
  return trips.flatMap(([user, places], trip) =>
    places.map((poi, stop) => {
      const start = EPOCH + trip * DAY + stop * 1800
      return { user, poi, trip, start, end: start + 600 }
    }),
  )
}

/** Twelve places close together. `art` users go to museums m0 to m3, `green` ones to parks p0 to p3; nobody goes to x0 and x1. */
export function plantedRows(tripCount = 240, seed = 1) {
  const random = seededRandom(seed)
  const categories = { g: 'Gate', m: 'Museum', p: 'Park', x: 'Shop' }
  const pois = 'g0 g1 m0 m1 m2 m3 p0 p1 p2 p3 x0 x1'.split(' ').map((id) => ({
    id,
    name: `Place ${id}`,
    category: categories[id[0]],
    lat: 48.85 + random() * 0.003,
    lon: 2.35 + random() * 0.004,
  }))
  const trips = Array.from({ length: tripCount }, (_, trip) => {
    const [taste, kind] = trip % 2 ? ['art', 'm'] : ['green', 'p']
    const stops = new Set([0, 1].map(() => kind + Math.floor(random() ** 1.5 * 4)))
    return [`${taste}${(trip >> 1) % 12}`, ['g0', ...stops, 'g1']]
  })
  return { pois, trips }
}

export function plantedCity(tripCount, seed) {
  const { pois, trips } = plantedRows(tripCount, seed)
  return createDataset({ pois, checkins: checkinsOf(trips) })
}

/** A problem that no exact solver finishes. */
export function hardProblem(size = 120) {
  const random = seededRandom(5)
  const points = Array.from({ length: size }, () => [random() * 100, random() * 100])
  const travel = points.map((a) => points.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1])))
  return { travel, profit: points.map(() => 1 + random()), start: 0, end: 0, budget: 450 }
}

export const innerIds = (trip) => trip.stops.slice(1, -1).map(({ id }) => id)

// Test trips, and the query that each protocol makes of one.

import type { TripLog } from '../data/checkins/trips.js'
import type { Planner } from '../planning/planner.js'
import type { Query } from '../planning/types.js'

export const PROTOCOLS = ['elapsed', 'paper', 'length', 'real', 'new-places'] as const
export type Protocol = (typeof PROTOCOLS)[number]

export interface TestTrip {
  /** The trip's number in the dataset. */
  trip: number
  user: string
  places: number[]
  /** From leaving the first place to reaching the last. */
  elapsedMinutes: number
  /** Under `new-places`: those of the user's earlier trips. `places` then has the start, and the new ones alone. */
  seen?: number[]
}

/** A returning user has been to at least this many places, and is offered this many new ones. */
const LEAST_SEEN = 3
const NEW_STOPS = 5

/** The trip's visits, without the returns to a place. */
export function firstVisits({ tripStarts, visitPlace }: TripLog, trip: number): number[] {
  const first = new Map<number, number>()
  for (let visit = tripStarts[trip]; visit < tripStarts[trip + 1]; visit++) {
    if (!first.has(visitPlace[visit])) first.set(visitPlace[visit], visit)
  }
  return [...first.values()]
}

/** The trips with three or more distinct places. */
export function testTrips(log: TripLog): TestTrip[] {
  const found: TestTrip[] = []
  log.tripUser.forEach((user, trip) => {
    const visits = firstVisits(log, trip)
    if (visits.length < 3) return
    const elapsedMinutes = (log.visitArrival[visits[visits.length - 1]] - log.visitDeparture[visits[0]]) / 60
    found.push({
      trip,
      user: log.userIds[user],
      places: visits.map((visit) => log.visitPlace[visit]),
      elapsedMinutes,
    })
  })
  return found
}

/** The last trip of each returning user, if it goes on to some place that is new to them. */
export function lastTrips(log: TripLog, isLocated: (place: number) => boolean): TestTrip[] {
  const found: TestTrip[] = []
  let seen = new Set<number>()
  log.tripUser.forEach((user, trip) => {
    const places = firstVisits(log, trip).map((visit) => log.visitPlace[visit])
    if (log.tripUser[trip + 1] === user) return places.forEach((place) => seen.add(place))
    const [start, fresh] = [places[0], places.slice(1).filter((place) => !seen.has(place))]
    if (seen.size >= LEAST_SEEN && fresh.length > 0 && isLocated(start))
      found.push({
        trip,
        user: log.userIds[user],
        places: [start, ...fresh],
        elapsedMinutes: NaN,
        seen: [...seen],
      })
    seen = new Set()
  })
  return found
}

/** `planner` has the model of the trip's fold, so the stays in a budget come from the training side. */
export function queryFor(
  protocol: Protocol,
  { user, places, elapsedMinutes, seen = [] }: TestTrip,
  { catalog, model }: Planner,
): Query {
  const [first, last] = [places[0], places[places.length - 1]]
  const query = { user, start: catalog.places[first].id, end: catalog.places[last].id }
  if (protocol === 'new-places') {
    const avoid = seen.filter((place) => place !== first).map((place) => catalog.places[place].id)
    return { user, start: query.start, stopCount: NEW_STOPS, transport: 'mixed', avoid }
  }
  if (protocol === 'length') return { ...query, stopCount: places.length - 2 }
  if (protocol === 'elapsed' || protocol === 'real') {
    return {
      ...query,
      budgetMinutes: Math.max(elapsedMinutes, model.travelMinutes(first, last)),
      visitEndpoints: false,
      transport: protocol === 'real' ? 'mixed' : undefined,
    }
  }
  const leg = (index: number): number =>
    index > 0 ? model.travelMinutes(places[index - 1], places[index]) : 0
  return {
    ...query,
    budgetMinutes: Math.ceil(
      places.reduce((cost, place, index) => cost + leg(index) + catalog.places[place].stayMinutes, 0),
    ),
  }
}

// One split and one measure of ranking quality, for our embedding and for a peer's.

import type { TripLog } from '../src/data/checkins/trips.js'
import { firstVisits } from '../src/evaluation/protocols.js'
import { mean, seededRandom, shuffled } from '../src/evaluation/statistics.js'

export interface UserTrip {
  trip: number
  user: number
  places: number[]
}

export interface Split {
  training: UserTrip[]
  /** At most one trip for each user. */
  heldOut: UserTrip[]
}

/** Holds out one random trip of each user who has several, up to `most` of them, so that every tested user is known. */
export function splitTrips(log: TripLog, most: number): Split {
  const trips = Array.from(log.tripUser, (user, trip) => ({
    trip,
    user,
    places: firstVisits(log, trip).map((visit) => log.visitPlace[visit]),
  }))
  const byUser = new Map<number, UserTrip[]>()
  for (const trip of trips) byUser.set(trip.user, [...(byUser.get(trip.user) ?? []), trip])
  const random = seededRandom(0)
  const candidates = [...byUser.values()]
    .filter((own) => own.length > 1)
    .map((own) => shuffled(own, random)[0])
  const heldOut = new Set(shuffled(candidates, random).slice(0, most))
  return { training: trips.filter((trip) => !heldOut.has(trip)), heldOut: [...heldOut] }
}

/** The AUC: the chance that a place of the trip scores above a place that is not on it. A tie counts half. */
export function areaUnderCurve(scores: ArrayLike<number>, places: number[]): number {
  const win = (place: number, other: number): number => (1 + Math.sign(scores[place] - scores[other])) / 2
  let wins = 0
  for (const place of places) {
    for (let other = 0; other < scores.length; other++) wins += win(place, other)
    for (const other of places) wins -= win(place, other)
  }
  return wins / (places.length * (scores.length - places.length))
}

/** The mean AUC of the held-out trips. `scoresFor` gives one score for each place of the city. */
export function rankingQuality(
  { heldOut }: Split,
  scoresFor: (user: number, index: number) => ArrayLike<number>,
): number {
  return mean(heldOut.map(({ user, places }, index) => areaUnderCurve(scoresFor(user, index), places)))
}

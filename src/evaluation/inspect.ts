import { runNative } from '../addon.js'
import * as check from '../check.js'
import { Dataset, type DatasetStats } from '../data/dataset.js'
import type { DatasetSummary } from '../data/summary.js'
import type { Warning } from '../data/warnings.js'
import { LEARNING_HOMES, keyed } from '../keys.js'
import { Pacer } from '../pacing.js'
import { firstVisits } from './protocols.js'
import { mean, quantile, seededRandom, shuffled, twoSampleChiSquare } from './statistics.js'

const RESAMPLES = 100
const SIGNIFICANCE = 0.05
/** In a larger city, co-occurrence is tested among this many of the most visited places. */
const MOST_PLACES = 60
/** Of a larger log, the analyses use a random sample of users with about this many trips. */
const MOST_TRIPS = 50_000

/** A share, over the resamples. */
export interface Spread {
  mean: number
  quartiles: [number, number, number]
  samples: number[]
}

interface PlaceStay {
  name: string
  stayMinutes: number
}

export interface StaySpread {
  shortest: PlaceStay
  /** Minutes. */
  quartiles: [number, number, number]
  longest: PlaceStay
}

export function spreadOfStays(places: readonly PlaceStay[]): StaySpread {
  const sorted = places.toSorted((a, b) => a.stayMinutes - b.stayMinutes)
  const at = (share: number): PlaceStay => {
    const { name, stayMinutes } = sorted[Math.round(share * (sorted.length - 1))]
    return { name, stayMinutes }
  }
  return {
    shortest: at(0),
    quartiles: [at(0.25).stayMinutes, at(0.5).stayMinutes, at(0.75).stayMinutes],
    longest: at(1),
  }
}

export interface Inspection {
  stats: DatasetStats
  summary: DatasetSummary
  /** Of the stays that a model would plan. */
  usualStays: StaySpread
  warnings: Warning[]
  visitedPois: number
  /** Trips with three or more distinct places: those that evaluation can test on. */
  testTrips: number
  /** Table 1's "POIs per trip". */
  checkinsPerTrip: number
  visitsPerTrip: number
  /** The share of visits that last no time, which pulls the stays of Eq. 2 down. */
  instantVisits: number
  /** §3: the share of pairs of places whose co-occurrence distributions differ, in random halves of the trips. */
  distinctPairs: Spread
  /** §3: the share of one half of the users whose places rank above the middle in the other half's visits. */
  popularityDrawnUsers: Spread
}

export interface InspectOptions {
  seed?: number
  signal?: AbortSignal
}

/** Each user's trips, each as its distinct places. */
type Users = number[][][]

/** The dataset's statistics, the two analyses of §3, and what looks wrong in it. */
export async function inspect(dataset: Dataset, options?: InspectOptions): Promise<Inspection> {
  const { city, log, places } = Dataset.open(dataset)
  const { seed, signal } = keyed('The options', options ?? {}, ['seed', 'signal'], LEARNING_HOMES)
  const random = seededRandom(check.whole('seed', seed ?? 0))
  const pacer = new Pacer(check.optional(check.signal, 'signal', signal))
  const { stats, summary, warnings } = dataset
  const stays = await runNative(() => city.usualStays(), { signal })

  const sampled = log.userIds.map((): number[][] | undefined =>
    random() * stats.trips < MOST_TRIPS ? [] : undefined,
  )
  let testTrips = 0
  for (let trip = 0; trip < stats.trips; trip++) {
    const visits = firstVisits(log, trip)
    if (visits.length >= 3) testTrips++
    sampled[log.tripUser[trip]]?.push(visits.map((visit) => log.visitPlace[visit]))
    if (pacer.isDue()) await pacer.rest()
  }
  const users = sampled.filter((trips) => trips !== undefined)
  const ranked = byVisits(users, places.length)
  const resample = async (share: () => number): Promise<Spread> => {
    const samples: number[] = []
    while (samples.length < RESAMPLES) {
      samples.push(share())
      await pacer.rest()
    }
    return {
      mean: mean(samples),
      quartiles: [quantile(samples, 0.25), quantile(samples, 0.5), quantile(samples, 0.75)],
      samples,
    }
  }
  const per = (count: number, whole: number): number => (whole > 0 ? count / whole : 0)
  return {
    stats,
    summary,
    usualStays: spreadOfStays(places.map(({ name }, place) => ({ name, stayMinutes: stays[place] }))),
    warnings,
    visitedPois: new Set(log.visitPlace).size,
    testTrips,
    checkinsPerTrip: per(stats.checkins, stats.trips),
    visitsPerTrip: per(stats.visits, stats.trips),
    instantVisits: per(
      log.visitArrival.reduce(
        (count, arrival, visit) => count + Number(arrival === log.visitDeparture[visit]),
        0,
      ),
      stats.visits,
    ),
    distinctPairs: await resample(() =>
      distinctPairShare(half(users.flat(), random)[0], ranked.slice(0, MOST_PLACES)),
    ),
    popularityDrawnUsers: await resample(() => drawnUserShare(...half(users, random), ranked)),
  }
}

function half<T>(items: T[], random: () => number): [T[], T[]] {
  const mixed = shuffled(items, random)
  return [mixed.splice(items.length >> 1), mixed]
}

/** The visited places, most visited first. */
function byVisits(users: Users, places: number): number[] {
  const visits = new Uint32Array(places)
  for (const trips of users) for (const trip of trips) for (const place of trip) visits[place]++
  return [...visits.keys()].filter((place) => visits[place] > 0).sort((a, b) => visits[b] - visits[a])
}

function distinctPairShare(trips: number[][], places: number[]): number {
  const rows = new Map(places.map((place, row) => [place, row]))
  const together = places.map(() => new Uint32Array(places.length))
  for (const trip of trips) {
    const known = trip.flatMap((place) => rows.get(place) ?? [])
    for (const a of known) for (const b of known) if (a !== b) together[a][b]++
  }
  return mean(
    together.flatMap((first, row) =>
      together.slice(0, row).map((second) => Number(twoSampleChiSquare(first, second) < SIGNIFICANCE)),
    ),
  )
}

function drawnUserShare(history: Users, tested: Users, places: number[]): number {
  const ranked = byVisits(
    history,
    places.reduce((most, place) => Math.max(most, place + 1), 0),
  )
  const ranks = new Map(ranked.map((place, index) => [place, index + 1]))
  const rank = (place: number): number => ranks.get(place) ?? (ranked.length + 1 + places.length) / 2
  return mean(tested.map((trips) => Number(mean(trips.flat().map(rank)) < places.length / 2)))
}

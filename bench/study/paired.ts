// Paired differences in F1 over several cities.

import { type Interval, mean, stratifiedBootstrap } from '../../src/evaluation/statistics.js'
import { fixed, range } from '../../src/report/study-tables.js'
import { CHECK_CITIES } from '../cities.js'

/** The F1 of each test trip, by city. */
export type Scores = Record<string, number[]>

export interface Lead {
  f1: number
  interval: Interval
}

/** How far `first` is ahead of `second` on the same trips, with each city or each trip counting alike. */
export async function pairedLead(first: Scores, second: Scores, weigh: 'cities' | 'trips'): Promise<Lead> {
  const gaps = Object.entries(first).map(([city, scores]) => {
    if (!CHECK_CITIES.includes(city)) throw new Error(`${city} is development data, and may not be pooled.`)
    if (second[city]?.length !== scores.length) throw new Error(`The trips of ${city} are not paired.`)
    return scores.map((f1, trip) => f1 - second[city][trip])
  })
  const groups = weigh === 'cities' ? gaps : [gaps.flat()]
  return { f1: mean(groups.map(mean)), interval: await stratifiedBootstrap(groups, 0) }
}

export function isSignificant({ interval: [low, high] }: Lead): boolean {
  return low > 0 || high < 0
}

export function formatLead({ f1, interval }: Lead): string {
  return `${fixed(f1)} (${range(interval)})`
}

// From the queries' results to means, intervals and paired differences.

import type { Pacer } from '../pacing.js'
import type { MethodName } from './methods.js'
import { METRICS, type Metrics } from './metrics.js'
import { type Interval, bootstrap, mean, quantile } from './statistics.js'

/** One method's answer for one test trip. */
export interface QueryResult extends Metrics {
  method: MethodName
  /** The trip's number in the dataset. */
  trip: number
  fold: number
  user: string
  /** Place ids, with the endpoints. `route` is empty if the query failed. */
  truth: string[]
  route: string[]
  /** From the ranker, for the route's places between the endpoints. */
  probabilities?: number[]
  budgetMinutes?: number
  totalMinutes?: number
  optimal: boolean
  ms: number
  /** The error's code, or `TIMEOUT`. */
  error?: string
}

/** Means over all queries, failed ones included. */
export interface MethodResult extends Metrics {
  method: MethodName
  queries: number
  failed: number
  /** Queries whose route is proved optimal for the method's own score. */
  proved: number
  /** Not counting the endpoints. */
  meanStops: number
  meanMs: number
  medianMs: number
  /** 95% bootstrap intervals. */
  intervals: Record<'f1' | 'f1Star' | 'pairsF1', Interval>
}

/** The mean of `method`'s F1 less `versus`'s, query by query. */
export interface Difference {
  method: MethodName
  versus: MethodName
  f1: number
  interval: Interval
}

export async function summarise(
  byMethod: QueryResult[][],
  endpoints: number,
  seed: number,
  pacer: Pacer,
): Promise<{ results: MethodResult[]; differences: Difference[] }> {
  const results: MethodResult[] = []
  const differences: Difference[] = []
  for (const [index, queries] of byMethod.entries()) {
    const { method } = queries[0]
    const column = (name: keyof Metrics | 'ms'): number[] => queries.map((query) => query[name])
    const interval = (name: keyof Metrics): Promise<Interval> => bootstrap(column(name), seed, pacer)
    results.push({
      method,
      queries: queries.length,
      failed: queries.filter(({ error }) => error).length,
      proved: queries.filter(({ optimal }) => optimal).length,
      ...(Object.fromEntries(METRICS.map((name) => [name, mean(column(name))])) as Record<
        keyof Metrics,
        number
      >),
      meanStops: mean(queries.map(({ route }) => Math.max(0, route.length - endpoints))),
      meanMs: mean(column('ms')),
      medianMs: quantile(column('ms'), 0.5),
      intervals: {
        f1: await interval('f1'),
        f1Star: await interval('f1Star'),
        pairsF1: await interval('pairsF1'),
      },
    })
    for (const others of byMethod.slice(index + 1)) {
      const gaps = queries.map(({ f1 }, position) => f1 - others[position].f1)
      differences.push({
        method,
        versus: others[0].method,
        f1: mean(gaps),
        interval: await bootstrap(gaps, seed, pacer),
      })
    }
  }
  return { results, differences }
}

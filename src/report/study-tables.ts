// The rows of the evaluation's and the inspection's tables.

import type { Evaluation } from '../evaluation/evaluate.js'
import type { Inspection, Spread } from '../evaluation/inspect.js'
import type { Interval } from '../evaluation/statistics.js'
import { summaryRows } from './dataset.js'

export function fixed(value: number): string {
  return value.toFixed(3)
}

export function range([low, high]: Interval): string {
  return `${fixed(low)} to ${fixed(high)}`
}

export function evaluationHeading({ protocol, folds, results }: Evaluation): string {
  return `Protocol ${protocol}, ${folds === 'loo' ? 'leave-one-out' : `${folds} folds`}, ${results[0].queries} test trips`
}

export function evaluationCaveats({ protocol }: Evaluation): string[] {
  const leak =
    "This protocol's budget is the true trip's own cost, which gives the answer away (see cost-match). Judge quality by real or elapsed."
  return protocol === 'paper' ? [leak] : []
}

export function resultRows({ results }: Evaluation): string[][] {
  return [
    [
      'Method',
      'Recall',
      'Precision',
      'F1',
      '95% interval',
      'Recall*',
      'Precision*',
      'F1*',
      'Pairs-F1',
      'Stops',
      'ms',
      'Proved',
      'Failed',
    ],
    ...results.map((result) => [
      result.method,
      ...[result.recall, result.precision, result.f1].map(fixed),
      range(result.intervals.f1),
      ...[result.recallStar, result.precisionStar, result.f1Star, result.pairsF1].map(fixed),
      result.meanStops.toFixed(1),
      result.meanMs.toFixed(2),
      String(result.proved),
      String(result.failed),
    ]),
  ]
}

/** The first method against each other one. */
export function differenceRows({ differences, results }: Evaluation): string[][] {
  const own = differences.filter(({ method }) => method === results[0].method)
  return [
    ['Paired difference', 'F1', '95% interval'],
    ...own.map(({ method, versus, f1, interval }) => [`${method} − ${versus}`, fixed(f1), range(interval)]),
  ]
}

export function inspectionRows(inspection: Inspection): string[][] {
  const { stats } = inspection
  const count = (value: number): string => value.toLocaleString('en')
  const percent = (share: number): string => `${(share * 100).toFixed(1)}%`
  const spread = ({ mean, quartiles }: Spread): string =>
    stats.trips === 0
      ? 'no trips'
      : `${percent(mean)} (quartiles ${percent(quartiles[0])} to ${percent(quartiles[2])})`
  return [
    ['Statistic', 'Value'],
    ['Users', count(stats.users)],
    ['Places listed / visited', `${count(stats.pois)} / ${count(inspection.visitedPois)}`],
    ['Check-ins', count(stats.checkins)],
    ['Visits', count(stats.visits)],
    ['Trips', count(stats.trips)],
    ['Trips with 3 or more places', count(inspection.testTrips)],
    ['Check-ins a trip', inspection.checkinsPerTrip.toFixed(2)],
    ['Visits a trip', inspection.visitsPerTrip.toFixed(2)],
    ['Visits that last no time', percent(inspection.instantVisits)],
    ['Pairs of places with different company', spread(inspection.distinctPairs)],
    ['Users drawn to popular places', spread(inspection.popularityDrawnUsers)],
  ]
}

/** An inspection that the first release saved has none. */
export function readingRows({ summary, stats, usualStays }: Inspection): string[][] {
  const rows = summary ? summaryRows(summary, stats.pois, usualStays) : []
  return rows.map(([heading, text]) => [heading.trim(), text])
}

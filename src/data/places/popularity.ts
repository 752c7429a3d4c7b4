// One measure of popularity from the counts and the ratings in a place file.

import { median } from '../growable.js'
import type { PlaceField } from '../options.js'
import { parseCount, parseDecimal } from '../read/numbers.js'
import type { Row } from '../read/row.js'

/** What a row says of its place; NaN where unknown. */
export interface Acclaim {
  count: number
  rating: number
}

const MOST_DEVIATIONS = 3
/** Beside a count, a rating multiplies it by exp(RATING_WEIGHT × z): from 0.64 to 1.57. */
const RATING_WEIGHT = 0.15
/** Anything larger is no count or rating, and would overflow the sums. */
const LARGEST = 1e15

function usable(value: number): number {
  return value >= 0 && value <= LARGEST ? value : NaN
}

export function readAcclaim(row: Row<PlaceField>, decimal: string): Acclaim {
  return {
    count: usable(parseCount(row.value('popularity'), decimal)),
    rating: usable(parseDecimal(row.value('rating'))),
  }
}

/** In ascending order, so that their sums do not depend on the order of the rows. */
function known(values: number[]): number[] {
  return values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b)
}

function zScores(ratings: number[]): number[] {
  const rated = known(ratings)
  const mean = rated.reduce((sum, rating) => sum + rating, 0) / rated.length
  const deviation = Math.sqrt(rated.reduce((sum, rating) => sum + (rating - mean) ** 2, 0) / rated.length)
  // Equal ratings leave only rounding in the deviation.
  const scale = rated[0] === rated.at(-1) ? 0 : 1 / deviation
  return ratings.map((rating) =>
    Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, (rating - mean) * scale)),
  )
}

/** For each place, a number above zero, or NaN if it has neither a count nor a rating. */
export function popularities(places: Acclaim[]): number[] {
  const scores = zScores(places.map(({ rating }) => rating))
  const counts = known(places.map(({ count }) => count))
  const least = counts.find((count) => count > 0)
  if (least === undefined) return scores.map(Math.exp)
  const usual = median(counts)
  return places.map(({ count }, index) => {
    if (Number.isNaN(count) && Number.isNaN(scores[index])) return NaN
    const base = (Number.isNaN(count) ? usual : count) || least / 2
    return base * Math.exp(RATING_WEIGHT * (scores[index] || 0))
  })
}

/** Fewer places than this do not show how two scales compare. */
const FEWEST_TO_COMPARE = 20

/**
 * The `measured` values, which are NaN for some places. Each of those gets the measure at the rank that its `estimated`
 * value has among the measured places' estimates.
 */
export function onScaleOf(estimated: number[], measured: number[]): number[] {
  const measures = known(measured)
  const estimates = known(estimated.filter((_, index) => measured[index] >= 0))
  const converted = (estimate: number): number => {
    if (estimates.length < FEWEST_TO_COMPARE || Number.isNaN(estimate)) return estimate
    const above = estimates.findIndex((other) => other >= estimate)
    const at = above < 0 ? estimates.length - 1 : above
    // Below that rank's measure, and still in the order of the estimates.
    const [low, high] = [at - 1, at].map(
      (rank) => measures[Math.floor((rank * measures.length) / estimates.length)] ?? 0,
    )
    return low + ((high - low) * estimate) / (estimate + estimates[at])
  }
  return measured.map((value, index) => (value >= 0 ? value : converted(estimated[index])))
}

// Seeded resampling, and the chi-square test.

import type { Pacer } from '../pacing.js'

/** The ends of a 95% interval. */
export type Interval = [low: number, high: number]

const RESAMPLES = 2000

/** Uniform numbers in [0, 1) from a 32-bit SplitMix generator. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed, 0x85ebca6b)
  return () => {
    state = (state + 0x9e3779b9) | 0
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad)
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97)
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32
  }
}

export function shuffled<T>(items: readonly T[], random: () => number): T[] {
  const result = [...items]
  for (let index = result.length - 1; index > 0; index--) {
    const other = Math.floor(random() * (index + 1))
    ;[result[index], result[other]] = [result[other], result[index]]
  }
  return result
}

export function mean(values: readonly number[]): number {
  return values.length === 0 ? 0 : values.reduce((sum, value) => sum + value, 0) / values.length
}

/** Interpolates between the two nearest values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort()
  const position = share * (sorted.length - 1)
  const [below, above] = [sorted[Math.floor(position)] ?? 0, sorted[Math.ceil(position)] ?? 0]
  return below + (above - below) * (position % 1)
}

/** The percentile bootstrap interval of the mean. */
export function bootstrap(values: readonly number[], seed: number, pacer?: Pacer): Promise<Interval> {
  return stratifiedBootstrap([values], seed, pacer)
}

/** The same for the mean of the groups' means. Each group is resampled apart, and keeps its size. */
export async function stratifiedBootstrap(
  groups: readonly (readonly number[])[],
  seed: number,
  pacer?: Pacer,
): Promise<Interval> {
  const random = seededRandom(seed)
  const means = new Float64Array(RESAMPLES)
  for (let resample = 0; resample < RESAMPLES; resample++) {
    for (const values of groups) {
      for (let draw = 0; draw < values.length; draw++)
        means[resample] += values[Math.floor(random() * values.length)] / (values.length * groups.length)
      if (pacer?.isDue(values.length)) await pacer.rest()
    }
  }
  return [quantile(means, 0.025), quantile(means, 0.975)]
}

/** The chance of a chi-square statistic this large or larger, from the series for the incomplete gamma function. */
export function chiSquareTail(statistic: number, freedom: number): number {
  if (statistic > 10 * freedom + 100) return 0
  const [shape, x] = [freedom / 2, statistic / 2]
  let logGamma = freedom % 2 ? Math.log(Math.PI) / 2 : 0
  for (let factor = shape; factor > 0; factor--) logGamma += Math.log(factor)
  let [term, logScale, sum] = [1, shape * Math.log(x) - x - logGamma, 1]
  for (let step = 1; term > sum * 1e-14; step++) {
    sum += term *= x / (shape + step)
    if (sum > 1e100) [term, sum, logScale] = [term / sum, 1, logScale + Math.log(sum)]
  }
  return Math.max(0, 1 - sum * Math.exp(logScale))
}

/** The p-value of the two-sample chi-square test on two rows of counts. 1 if there is nothing to compare. */
export function twoSampleChiSquare(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let [firstTotal, secondTotal, bins, statistic] = [0, 0, 0, 0]
  for (let bin = 0; bin < first.length; bin++) {
    firstTotal += first[bin]
    secondTotal += second[bin]
  }
  const ratio = Math.sqrt(secondTotal / firstTotal)
  for (let bin = 0; bin < first.length; bin++) {
    if (first[bin] + second[bin] === 0) continue
    statistic += (first[bin] * ratio - second[bin] / ratio) ** 2 / (first[bin] + second[bin])
    bins++
  }
  return firstTotal === 0 || secondTotal === 0 || bins < 2 ? 1 : chiSquareTail(statistic, bins - 1)
}

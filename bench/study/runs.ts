// Evaluations over several cities, and their figures.

import { type EvaluateOptions, type Evaluation, type MethodName, type MethodResult, evaluate } from 'triprec'
import { loadCity } from '../cities.js'
import { inTurn, mean, timed } from '../measure.js'

export { fixed } from '../../src/report/study-tables.js'

export function evaluateCities(cities: string[], options: EvaluateOptions): Promise<Evaluation[]> {
  return inTurn(cities, async (city) => {
    const { ms, value } = await timed(async () => evaluate(await loadCity(city), options))
    console.error(`${city}, ${options.protocol}: ${Math.round(ms / 1000)} s`)
    return value
  })
}

/** One method's result in each city. */
export function resultsOf(evaluations: Evaluation[], name: MethodName): MethodResult[] {
  return evaluations.flatMap(({ results }) => results.filter(({ method }) => method === name))
}

export function meanOf(results: MethodResult[], metric: 'f1' | 'f1Star' | 'pairsF1' | 'meanStops'): number {
  return mean(results.map((result) => result[metric]))
}

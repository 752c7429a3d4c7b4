// How near a solver's answers come to the published scores.

import { digits, mean, percent } from '../measure.js'
import { type RatedInstance, checkRoutes } from './instance.js'
import type { Answer } from './solvers.js'

export interface Summary {
  share: number
  isValid: boolean
  text: string
}

/** Each run answers every instance, and an instance's best answer counts. */
export function summarise(instances: RatedInstance[], runs: Answer[][]): Summary {
  const checks = instances.map((instance, index) =>
    runs.map((run) => checkRoutes(instance, run[index].routes)),
  )
  const share = mean(
    instances.map(({ reference }, index) => Math.max(...checks[index].map(({ score }) => score)) / reference),
  )
  const invalid = checks.flat().filter(({ isValid }) => !isValid).length
  const faults = invalid > 0 ? `; ${invalid} of ${checks.flat().length} answers broke a rule` : ''
  return {
    share,
    isValid: invalid === 0,
    text: `${percent(share, 2)} (took ${digits(mean(runs.flat().map(({ ms }) => ms)))} ms${faults})`,
  }
}

import type { native } from '../addon.js'
import * as check from '../check.js'
import { keyed } from '../keys.js'
import { LIMITS } from '../limits.js'
import { PLANNING_HOMES } from './keys.js'
import type { SolveOptions, Solver } from './types.js'

export const SOLVERS = ['auto', 'alns', 'ilp', 'exact'] as const

/** Checked options. With `ilp`, the addon's part is the ALNS warm start. */
export interface Search {
  solver: Solver
  native: native.SearchOptions
  signal?: AbortSignal
  paths?: boolean
  /** The options as the caller gave them. */
  given?: object
}

/** `question` is the call's query or problem. */
export function toSearch(options: SolveOptions, keys: readonly string[], question: unknown): Search {
  keyed('The options', options, keys, PLANNING_HOMES, question)
  const solver = check.oneOf('solver', options.solver ?? 'auto', SOLVERS)
  return {
    solver,
    given: options,
    signal: check.optional(check.signal, 'signal', options.signal),
    native: {
      solver: solver === 'ilp' ? 'alns' : solver,
      seed: check.optional(check.whole, 'seed', options.seed),
      timeLimitMs: check.optional(check.number, 'timeLimitMs', options.timeLimitMs, 0, LIMITS.timeLimitMs),
      effort: check.optional(check.number, 'effort', options.effort, 0.01, 10_000),
      preset: check.optional(check.oneOf<'tuned' | 'paper'>, 'preset', options.preset, ['tuned', 'paper']),
    },
  }
}

/** The same search with at most this much time. One without a limit stays without. */
export function withTime(search: Search, change: (limitMs: number) => number): Search {
  const { timeLimitMs } = search.native
  return timeLimitMs === undefined
    ? search
    : { ...search, native: { ...search.native, timeLimitMs: change(timeLimitMs) } }
}

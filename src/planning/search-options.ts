import type { native } from '../addon.js'
import * as check from '../check.js'
import { LIMITS } from '../limits.js'
import type { SolveOptions, Solver } from './types.js'

export const SOLVERS = ['auto', 'alns', 'ilp', 'exact'] as const
const KEYS = ['solver', 'scorer', 'seed', 'timeLimitMs', 'effort', 'preset', 'signal']

/** Checked options. With `ilp`, the addon's part is the ALNS warm start. */
export interface Search {
  solver: Solver
  native: native.SearchOptions
  signal?: AbortSignal
}

export function toSearch(options: SolveOptions): Search {
  check.object('The options', options, KEYS)
  const solver = check.oneOf('solver', options.solver ?? 'auto', SOLVERS)
  return {
    solver,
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

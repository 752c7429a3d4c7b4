// Each method of the study is a scorer with a solver.

import type { native } from '../addon.js'
import type { Query } from '../planning/types.js'

export interface Method {
  scorer: string
  solver: NonNullable<native.SearchOptions['solver']> | 'ilp'
  pace?: Query['pace']
  /** It is trained on the places alone, as in a city without check-ins. */
  isCold?: boolean
  /** It is not told who the user is. */
  isAnonymous?: boolean
}

export const METHODS = {
  ranker: { scorer: 'ranker', solver: 'auto', pace: 'typical' },
  'ranker-full': { scorer: 'ranker', solver: 'auto' },
  'ranker-full-anonymous': { scorer: 'ranker', solver: 'auto', isAnonymous: true },
  'ranker-cold': { scorer: 'ranker', solver: 'auto', pace: 'typical', isCold: true },
  'ranker-cold-full': { scorer: 'ranker', solver: 'auto', isCold: true },
  'c-alns': { scorer: 'ctq', solver: 'alns' },
  'c-alns-typical': { scorer: 'ctq', solver: 'alns', pace: 'typical' },
  'c-alns-anonymous': { scorer: 'ctq', solver: 'alns', isAnonymous: true },
  'c-ilp': { scorer: 'ctq', solver: 'ilp' },
  random: { scorer: 'random', solver: 'greedy' },
  pop: { scorer: 'pop', solver: 'greedy' },
  mf: { scorer: 'mf', solver: 'greedy' },
  perstour: { scorer: 'perstour', solver: 'auto' },
  poirank: { scorer: 'poirank', solver: 'auto' },
  'm-poirank': { scorer: 'm-poirank', solver: 'auto' },
  'c-ilp-pop': { scorer: 'ctq-pop', solver: 'ilp' },
  'c-ilp-pref': { scorer: 'ctq-pref', solver: 'ilp' },
  'c-ilp-sep': { scorer: 'ctq-sep', solver: 'ilp' },
  'pop-optimal': { scorer: 'pop', solver: 'auto' },
  'cost-match': { scorer: 'random', solver: 'cost-match' },
} as const satisfies Record<string, Method>

export type MethodName = keyof typeof METHODS
export const METHOD_NAMES = Object.keys(METHODS) as MethodName[]

export function defaultMethods(protocol: string): MethodName[] {
  return protocol === 'new-places'
    ? ['ranker-full', 'ranker-full-anonymous', 'c-alns', 'c-alns-anonymous']
    : ['ranker', 'ranker-full', 'c-alns', 'pop-optimal']
}

/** The addon's training options that fit these methods' scorers, and no more. */
export function trainingFor(methods: readonly MethodName[]): native.TrainOptions {
  const scorers = [...new Set<string>(methods.map((name) => METHODS[name].scorer))]
  const needsEmbedding = scorers.some((scorer) => scorer === 'ranker' || scorer.startsWith('ctq'))
  return {
    ranker: scorers.includes('ranker'),
    baselines: scorers.filter((scorer) => scorer !== 'ranker' && scorer !== 'ctq'),
    ...(needsEmbedding ? {} : { epochs: 1 }),
  }
}

import { type Supervision, native } from '../addon.js'
import * as check from '../check.js'
import { Dataset, type DatasetStats } from '../data/dataset.js'
import { isOnGlobe } from '../data/positions.js'
import { TriprecError, throwIfAborted } from '../errors.js'
import { EMBEDDING_KEYS, EVALUATE_KEYS, LEARNING_HOMES, keyed } from '../keys.js'
import { LIMITS } from '../limits.js'
import { type EmbeddingSettings, checkEmbeddingSettings, checkSupervision, fit } from '../model/fit.js'
import { Pacer } from '../pacing.js'
import { Planner } from '../planning/planner.js'
import type { Search } from '../planning/search-options.js'
import {
  METHODS,
  METHOD_NAMES,
  type Method,
  type MethodName,
  defaultMethods,
  trainingFor,
} from './methods.js'
import { compareTrips } from './metrics.js'
import { PROTOCOLS, type Protocol, type TestTrip, lastTrips, queryFor, testTrips } from './protocols.js'
import { seededRandom, shuffled } from './statistics.js'
import { type Difference, type MethodResult, type QueryResult, summarise } from './summary.js'

export const INPUT_GROUPS = [
  'popularity',
  'geography',
  'time',
  'company',
  'history',
  'taste',
  'embedding',
] as const

export interface EvaluateOptions extends Supervision {
  /** Default `elapsed`. `docs/evaluation.md` defines them. */
  protocol?: Protocol
  /** Default: `ranker`, `ranker-full`, `c-alns` and `pop-optimal`; under `new-places`, `ranker-full` and `c-alns` with and without the user. */
  methods?: readonly MethodName[]
  /** How many folds the test trips are dealt into, or `'loo'` to retrain for each. Default 10. */
  folds?: number | 'loo'
  seed?: number
  /** For each ILP solve. At the limit its best route so far is scored. Default 2,000. */
  timeLimitMs?: number
  /** A query that takes longer is stopped, and scores zero. Default 60,000. */
  timeoutMs?: number
  embedding?: EmbeddingSettings
  /** Groups of inputs that the ranker goes without, for an ablation. */
  rankerWithout?: readonly (typeof INPUT_GROUPS)[number][]
}

export interface Evaluation {
  protocol: Protocol
  folds: number | 'loo'
  seed: number
  stats: DatasetStats
  results: MethodResult[]
  /** For every pair of methods. */
  differences: Difference[]
  /** By method, and then by trip. */
  perQuery: QueryResult[]
}

const KEYS = [...EVALUATE_KEYS, 'seed', 'signal', 'onProgress']

const EMBEDDING_HOMES = new Map([...LEARNING_HOMES, ['seed', 'the options of evaluate']])

type Study = Required<Omit<EvaluateOptions, keyof Supervision>> & Supervision

function toStudy(options: EvaluateOptions): Study {
  keyed('The options', options, KEYS, LEARNING_HOMES)
  const protocol = check.oneOf('protocol', options.protocol ?? 'elapsed', PROTOCOLS)
  const methods = check.list('methods', options.methods ?? defaultMethods(protocol), (name, value) =>
    check.oneOf(name, value, METHOD_NAMES),
  )
  check.whole('The number of methods', methods.length, 1)
  return {
    protocol,
    methods: [...new Set(methods)],
    folds:
      options.folds === 'loo' ? 'loo' : check.whole('folds, unless it is "loo",', options.folds ?? 10, 2),
    seed: check.whole('seed', options.seed ?? 0),
    timeLimitMs: check.number('timeLimitMs', options.timeLimitMs ?? 2000, 0, LIMITS.timeLimitMs),
    timeoutMs: check.number('timeoutMs', options.timeoutMs ?? 60_000, 0, LIMITS.timeLimitMs),
    embedding: checkEmbeddingSettings(
      keyed('embedding', options.embedding ?? {}, EMBEDDING_KEYS, EMBEDDING_HOMES, options),
    ),
    rankerWithout: check.list('rankerWithout', options.rankerWithout ?? [], (name, value) =>
      check.oneOf(name, value, INPUT_GROUPS),
    ),
    ...checkSupervision(options),
  }
}

function testsOf({ log, places }: ReturnType<typeof Dataset.open>, protocol: Protocol): TestTrip[] {
  const [tests, lack] =
    protocol === 'new-places'
      ? [
          lastTrips(log, (place) => isOnGlobe(places[place])),
          'No user with three places behind them goes on to a new one in their last trip',
        ]
      : [testTrips(log), 'No trip has three or more distinct places']
  if (tests.length === 0) throw new TriprecError('BAD_DATA', `${lack}, so there is nothing to test on.`)
  return tests
}

/** Holds trips out, trains on the rest, and scores each method's recommendations against what people did. */
export async function evaluate(dataset: Dataset, options?: EvaluateOptions): Promise<Evaluation> {
  const contents = Dataset.open(dataset)
  const study = toStudy(options ?? {})
  const [{ log }, { protocol, methods, folds, seed, signal, onProgress }] = [contents, study]
  const tests = testsOf(contents, protocol)
  const count = folds === 'loo' ? tests.length : Math.min(folds, tests.length)
  const dealt = shuffled(tests, seededRandom(seed))
  const byMethod: QueryResult[][] = methods.map(() => [])
  // A query's time limit should not run while it waits for the one CBC process.
  let ilpTurn: Promise<unknown> = Promise.resolve()
  let [nextFold, done] = [0, 0]

  const plannerFor = async (own: MethodName[], heldOut: number[]): Promise<Planner> => {
    const training = {
      ...trainingFor(own),
      heldOut,
      nonZeroStays: protocol === 'paper',
      realDays: protocol === 'real' || protocol === 'new-places',
      rankerWithout: study.rankerWithout,
    }
    return new Planner(await fit(dataset, { ...study.embedding, seed, signal }, training))
  }
  const isCold = (method: MethodName): boolean => (METHODS[method] as Method).isCold === true
  const [coldMethods, warmMethods] = [methods.filter(isCold), methods.filter((method) => !isCold(method))]
  const coldPlanner =
    coldMethods.length > 0 ? await plannerFor(coldMethods, [...log.tripUser.keys()]) : undefined

  const runFold = async (fold: number): Promise<void> => {
    const own = Array.from(
      { length: Math.ceil((dealt.length - fold) / count) },
      (_, index) => dealt[fold + index * count],
    )
    const planner =
      warmMethods.length > 0
        ? await plannerFor(
            warmMethods,
            own.map(({ trip }) => trip),
          )
        : undefined
    for (const test of own) {
      for (const [index, method] of methods.entries()) {
        const run = (): Promise<QueryResult> =>
          runQuery((isCold(method) ? coldPlanner : planner) as Planner, method, test, fold, study)
        byMethod[index].push(
          await (METHODS[method].solver === 'ilp'
            ? ((ilpTurn = ilpTurn.then(run)) as Promise<QueryResult>)
            : run()),
        )
      }
      onProgress?.({ done: ++done, total: tests.length })
    }
  }
  const work = async (): Promise<void> => {
    try {
      while (nextFold < count) await runFold(nextFold++)
    } finally {
      nextFold = count
    }
  }
  await Promise.all(Array.from({ length: native.threadCount() }, work))

  for (const queries of byMethod) queries.sort((a, b) => a.trip - b.trip)
  return {
    protocol,
    folds,
    seed,
    stats: dataset.stats,
    ...(await summarise(byMethod, protocol === 'new-places' ? 1 : 2, seed, new Pacer(signal))),
    perQuery: byMethod.flat(),
  }
}

async function runQuery(
  planner: Planner,
  method: MethodName,
  test: TestTrip,
  fold: number,
  study: Study,
): Promise<QueryResult> {
  throwIfAborted(study.signal)
  const { scorer, solver, pace, isAnonymous }: Method = METHODS[method]
  const query = { ...queryFor(study.protocol, test, planner), pace, ...(isAnonymous && { user: undefined }) }
  const controller = new AbortController()
  const stop = (): void => controller.abort()
  const [seed, signal] = [(study.seed + test.trip) % 2 ** 32, controller.signal]
  const search: Search =
    solver === 'ilp'
      ? { solver, signal, native: { solver: 'alns', seed, timeLimitMs: study.timeLimitMs } }
      : { solver: 'auto', signal, native: { solver, seed } }

  const timer = setTimeout(stop, study.timeoutMs)
  study.signal?.addEventListener('abort', stop)
  const began = performance.now()
  const answer = await planner.plan(query, scorer, search).catch((error: TriprecError) => error)
  const ms = performance.now() - began
  clearTimeout(timer)
  study.signal?.removeEventListener('abort', stop)
  throwIfAborted(study.signal)

  const truth = test.places.map((place) => planner.catalog.places[place].id)
  const common = {
    method,
    trip: test.trip,
    fold,
    user: test.user,
    truth,
    budgetMinutes: query.budgetMinutes,
    ms,
  }
  if (answer instanceof Error || ms > study.timeoutMs) {
    const error = answer instanceof Error && answer.code !== 'ABORTED' ? answer.code : 'TIMEOUT'
    return { ...common, route: [], optimal: false, error, ...compareTrips(truth, []) }
  }
  const route = answer.stops.map(({ id }) => id)
  const probabilities =
    scorer === 'ranker' ? answer.stops.flatMap(({ probability }) => probability ?? []) : undefined
  return {
    ...common,
    route,
    probabilities,
    totalMinutes: answer.totalMinutes,
    optimal: answer.optimal,
    ...compareTrips(truth, route, query.end !== undefined),
  }
}

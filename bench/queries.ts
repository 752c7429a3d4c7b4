// The four cities' `paper` queries: speed against the literal ILP and an empty call, and how often the optimum is found.

import type { RecommendOptions, Trip } from 'triprec'
import { ping, solveIlp } from 'triprec/native'
import { FOUR_CITIES, type Workload, workload } from './cities.js'
import { type Row, digits, inTurn, mean, percent, quantile, timed } from './measure.js'
import { wholeProblems } from './native-model.js'

/** CBC solves every so-manyth query. Stopping it at its limit only makes it look quicker. */
const CBC_STRIDE = 15
const CBC_LIMIT_MS = 10_000
const PROOF_LIMIT_MS = 10_000

export async function answerAll(
  cities: Workload[],
  options: RecommendOptions,
): Promise<{ ms: number; value: Trip }[]> {
  return (
    await inTurn(cities, ({ model, queries }) =>
      inTurn(queries, (query) => timed(() => model.recommend(query, options))),
    )
  ).flat()
}

export function times(runs: { ms: number }[]): number[] {
  return runs.map(({ ms }) => ms)
}

/** Each solver's times for one sample of a city's queries, so that their ratios are over the same queries. */
async function timesOfSample(city: Workload): Promise<Record<'auto' | 'alns' | 'literal', number[]>> {
  const sample = { ...city, queries: city.queries.filter((_, index) => index % CBC_STRIDE === 0) }
  const ours = async (solver: 'auto' | 'alns'): Promise<number[]> =>
    times(await answerAll([sample], { scorer: 'ctq', solver }))
  const [auto, alns] = [await ours('auto'), await ours('alns')]
  const literal = await inTurn(await wholeProblems(sample), (problem) =>
    timed(() => solveIlp(problem, { literal: true, timeLimitMs: CBC_LIMIT_MS }).catch(() => {})),
  )
  return { auto, alns, literal: times(literal) }
}

async function againstLiteral(cities: Workload[]): Promise<Row[]> {
  const samples = await inTurn(cities, timesOfSample)
  const auto = samples.flatMap((sample) => sample.auto)
  const literal = samples.flatMap((sample) => sample.literal)
  const toronto = samples[FOUR_CITIES.indexOf('Toro')]
  const faster = (what: string, ours: number[], theirs: number[], target: number): Row => [
    `ctq: mean ${what}, against literal Eq. 21, on the same ${ours.length}`,
    `${digits(mean(theirs) / mean(ours))}× (${digits(mean(ours))} against ${digits(mean(theirs))} ms)`,
    `${digits(target)}×`,
    mean(theirs) >= target * mean(ours),
  ]
  const ratios = literal.map((ms, index) => ms / auto[index])
  return [
    faster('`auto` query', auto, literal, 1000),
    // A few slow solves carry the means.
    ['ctq: the median of that ratio, query by query', `${digits(quantile(ratios, 0.5))}×`],
    faster('`alns` query in Toronto', toronto.alns, toronto.literal, 100),
  ]
}

async function ofScorer(
  cities: Workload[],
  scorer: 'ctq' | 'ranker',
): Promise<{ rows: Row[]; meanMs: number }> {
  await answerAll(cities, { scorer })
  // Each empty call follows a query, so that both meet the threads in the same state.
  const pairs = await inTurn(cities, ({ model, queries }) =>
    inTurn(
      queries,
      async (query) => [await timed(() => model.recommend(query, { scorer })), await timed(ping)] as const,
    ),
  )
  const auto = pairs.flat().map(([run]) => run)
  const [median, empty] = [
    quantile(times(auto), 0.5),
    quantile(times(pairs.flat().map(([, call]) => call)), 0.5),
  ]
  const exact = await answerAll(cities, { scorer, solver: 'exact', timeLimitMs: PROOF_LIMIT_MS })
  const share = (runs: typeof auto, holds: (trip: Trip, best: Trip) => boolean): number =>
    mean(runs.map(({ value }, index) => Number(holds(value, exact[index].value))))
  // Where no optimum is proved, the query counts as a miss.
  const isOptimum = (trip: Trip, best: Trip): boolean => best.optimal && trip.score >= best.score * (1 - 1e-9)
  const atLeast = (what: string, value: number, target: number): Row => [
    `${scorer}: ${what}`,
    percent(value),
    percent(target),
    value >= target,
  ]
  const rows: Row[] = [
    [
      `${scorer}: median \`auto\` query, against an empty round trip`,
      `${digits(median / empty)}× (${digits(median)} against ${digits(empty)} ms)`,
      'at most 5×',
      median <= 5 * empty,
    ],
    atLeast(
      '`auto` proves its trip optimal',
      share(auto, (trip) => trip.optimal),
      0.95,
    ),
    atLeast('`auto` finds the optimum', share(auto, isOptimum), 0.995),
    atLeast(
      '`alns` finds the optimum',
      share(await answerAll(cities, { scorer, solver: 'alns' }), isOptimum),
      0.99,
    ),
    [`${scorer}: optimum known, from \`exact\` within 10 s`, percent(share(exact, (trip) => trip.optimal))],
  ]
  return { rows, meanMs: mean(times(auto)) }
}

export async function queries(): Promise<Row[]> {
  const cities = await inTurn(FOUR_CITIES, (city) => workload(city, 'paper'))
  const [ctq, ranker] = [await ofScorer(cities, 'ctq'), await ofScorer(cities, 'ranker')]
  return [
    ...(await againstLiteral(cities)),
    ...ctq.rows,
    ...ranker.rows,
    [
      'Mean query with the ranker, against with ctq',
      `${digits(ranker.meanMs / ctq.meanMs)}× (${digits(ranker.meanMs)} ms)`,
      'at most 3×',
      ranker.meanMs <= 3 * ctq.meanMs,
    ],
  ]
}

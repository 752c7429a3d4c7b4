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

async function literalMs(city: Workload): Promise<number[]> {
  const problems = await wholeProblems({
    ...city,
    queries: city.queries.filter((_, index) => index % CBC_STRIDE === 0),
  })
  return times(
    await inTurn(problems, (problem) =>
      timed(() => solveIlp(problem, { literal: true, timeLimitMs: CBC_LIMIT_MS }).catch(() => {})),
    ),
  )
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
  const literal = await inTurn(cities, literalMs)
  const toronto = FOUR_CITIES.indexOf('Toro')
  const alns = mean(times(await answerAll([cities[toronto]], { scorer: 'ctq', solver: 'alns' })))
  const faster = (what: string, ours: number, theirs: number, target: number): Row => [
    what,
    `${digits(theirs / ours)}× (${digits(ours)} against ${digits(theirs)} ms)`,
    `${digits(target)}×`,
    theirs >= target * ours,
  ]
  return [
    faster(
      `ctq: mean \`auto\` query, against literal Eq. 21 on ${literal.flat().length} of them`,
      ctq.meanMs,
      mean(literal.flat()),
      1000,
    ),
    faster(
      `ctq: mean \`alns\` query in Toronto, against literal Eq. 21 on ${literal[toronto].length}`,
      alns,
      mean(literal[toronto]),
      100,
    ),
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

// One-day queries on this build and on the released one, in turn, so that noise hits both alike.
//
// The released build trains each model, and both open that file; only for "own defaults" does each train its own.
// A query runs twice on each build, and the quicker run counts. The targets allow for noise.

import { join } from 'node:path'
import * as current from 'triprec'
import type { Model, Query, RecommendOptions, SolveOptions } from 'triprec'
import { type Build, FOUR_CITIES, loadCity, workload } from './cities.js'
import { type Row, digits, inTurn, mean, percent, quantile, timed } from './measure.js'
import { inTemporaryFolder } from './native-model.js'
import type { RatedInstance } from './orienteering/instance.js'
import { readOplib } from './orienteering/sets.js'
import { askTriprec } from './orienteering/solvers.js'
import { summarise } from './orienteering/summary.js'
import { FIRST, importRelease, whyNoRelease } from './released-build.js'
import { fourHourQueries, simulate } from './simulated-city.js'

/** What this build alone is given. When a default changes, add here what asks for the released meaning. */
const AS_RELEASED: { query: Partial<Query>; recommend: RecommendOptions; solve: SolveOptions } = {
  query: {},
  recommend: {},
  solve: {},
}

const TIME_NOISE = 0.05
/** In shares of EA4OP's score. A search that the clock ends does not repeat itself exactly. */
const SHARE_NOISE = 0.002
const WARM_UP_QUERIES = 20
/** An odd stride takes both budgets. */
const LONG_STRIDE = 7
const OWN_STRIDE = 3
const LARGE_CITY = { places: 20_000, users: 20_000, epochs: 5, queries: 200 }

interface Both<T> {
  ours: T
  theirs: T
}

interface SharedCity {
  models: Both<Model>
  queries: Query[]
}

interface Outcome {
  ms: number
  score: number
  optimal: boolean
}

const STATISTICS = {
  median: (times: number[]) => quantile(times, 0.5),
  mean,
  '99th percentile': (times: number[]) => quantile(times, 0.99),
}

async function runBoth<T>(work: Both<() => Promise<T>>, oursFirst: boolean): Promise<Both<T>> {
  if (oursFirst) return { ours: await work.ours(), theirs: await work.theirs() }
  return { theirs: await work.theirs(), ours: await work.ours() }
}

/** Both builds open one file, so that they have the same model and stays. */
function openInBoth(build: Build, model: Model): Promise<Both<Model>> {
  return inTemporaryFolder(async (folder) => {
    const file = join(folder, 'model')
    await model.save(file)
    return { ours: await current.loadModel(file), theirs: await build.loadModel(file) }
  })
}

function realCities(
  build: Build,
  names: string[],
  budgets: 'paper' | number[],
  stride = 1,
): Promise<SharedCity[]> {
  return inTurn(names, async (name) => {
    const { model, queries } = await workload(name, budgets, build)
    return {
      models: await openInBoth(build, model),
      queries: queries.filter((_, index) => index % stride === 0),
    }
  })
}

/** Each build trains its own model, so that ours plans real days. */
function withOwnDefaults(build: Build, names: string[], minutes: number): Promise<SharedCity[]> {
  return inTurn(names, async (name) => {
    const { model, queries } = await workload(name, [minutes], build)
    const ours = await current.train(await loadCity(name))
    return {
      models: { ours, theirs: model },
      queries: queries.filter((_, index) => index % OWN_STRIDE === 0),
    }
  })
}

/** The two builds plan different days here, so only their times compare. */
async function ownDefaultsRows(name: string, cities: SharedCity[]): Promise<Row[]> {
  return (await queryRows(name, cities, 'ranker', ['median', '99th percentile']))
    .slice(0, 2)
    .map((row, index) => (index === 0 ? [row[0], row[1]] : row))
}

function largeCity(build: Build): Promise<SharedCity> {
  const { places, users, epochs, queries } = LARGE_CITY
  return inTemporaryFolder(async (folder) => {
    const model = await build.train(await build.loadDataset(await simulate(folder, places, users)), {
      epochs,
    })
    return { models: await openInBoth(build, model), queries: fourHourQueries(places, queries) }
  })
}

/** Each query runs twice on each build, once first and once second, and the quicker run counts. */
async function race({ models, queries }: SharedCity, scorer: 'ranker' | 'ctq'): Promise<Both<Outcome>[]> {
  const ask = async (model: Model, query: Query, options: RecommendOptions): Promise<Outcome> => {
    const { ms, value } = await timed(() => model.recommend(query, options))
    return { ms, score: value.score, optimal: value.optimal }
  }
  const pass = (some: Query[], parity: number): Promise<Both<Outcome>[]> =>
    inTurn([...some.entries()], ([index, query]) =>
      runBoth(
        {
          ours: () =>
            ask(models.ours, { ...query, ...AS_RELEASED.query }, { scorer, ...AS_RELEASED.recommend }),
          theirs: () => ask(models.theirs, query, { scorer }),
        },
        index % 2 === parity,
      ),
    )
  await pass(queries.slice(0, WARM_UP_QUERIES), 0)
  const [first, second] = [await pass(queries, 0), await pass(queries, 1)]
  const quicker = (a: Outcome, b: Outcome): Outcome => (a.ms <= b.ms ? a : b)
  return first.map(({ ours, theirs }, index) => ({
    ours: quicker(ours, second[index].ours),
    theirs: quicker(theirs, second[index].theirs),
  }))
}

async function queryRows(
  name: string,
  cities: SharedCity[],
  scorer: 'ranker' | 'ctq',
  statistics: (keyof typeof STATISTICS)[],
): Promise<Row[]> {
  const runs = (await inTurn(cities, (city) => race(city, scorer))).flat()
  const ofBoth = (figure: (outcomes: Outcome[]) => number): number[] => [
    figure(runs.map(({ ours }) => ours)),
    figure(runs.map(({ theirs }) => theirs)),
  ]
  const timeRow = (statistic: keyof typeof STATISTICS): Row => {
    const [ours, theirs] = ofBoth((outcomes) => STATISTICS[statistic](outcomes.map(({ ms }) => ms)))
    return [
      `${name}, ${scorer}: ${statistic} time`,
      `${digits(ours / theirs)}× (${digits(ours)} against ${digits(theirs)} ms)`,
      `at most ${1 + TIME_NOISE}×`,
      ours <= (1 + TIME_NOISE) * theirs,
    ]
  }
  const [ourProofs, theirProofs] = ofBoth((outcomes) => outcomes.filter(({ optimal }) => optimal).length)
  const scored = runs.filter(({ theirs }) => theirs.score > 0)
  return [
    ...statistics.map(timeRow),
    [
      `${name}, ${scorer}: proved, of ${runs.length.toLocaleString('en')}`,
      `${percent(ourProofs / runs.length)} against ${percent(theirProofs / runs.length)}`,
      'no fewer',
      ourProofs >= theirProofs,
    ],
    [
      `${name}, ${scorer}: mean score ratio`,
      percent(mean(scored.map(({ ours, theirs }) => ours.score / theirs.score)), 2),
    ],
  ]
}

async function oplibRow(build: Build, timeLimitMs: number, passes: number): Promise<Row> {
  const instances = Array<RatedInstance[]>(passes).fill(readOplib()).flat()
  const runs = await inTurn([...instances.entries()], ([index, instance]) =>
    runBoth(
      {
        ours: () => askTriprec(instance, { timeLimitMs, ...AS_RELEASED.solve }),
        theirs: () => askTriprec(instance, { timeLimitMs }, build.solve),
      },
      index % 2 === 0,
    ),
  )
  const ours = summarise(instances, [runs.map((run) => run.ours)])
  const theirs = summarise(instances, [runs.map((run) => run.theirs)])
  return [
    `OPLib at ${timeLimitMs} ms: share of EA4OP`,
    `${ours.text} against ${theirs.text}`,
    `at most ${digits(100 * SHARE_NOISE)} points less`,
    ours.isValid && ours.share >= theirs.share - SHARE_NOISE,
  ]
}

export async function released(): Promise<Row[]> {
  const missing = whyNoRelease(FIRST)
  if (missing) return [missing]
  const build = await importRelease(FIRST)
  const paper = await realCities(build, FOUR_CITIES, 'paper')
  const long = await realCities(build, [...FOUR_CITIES, 'Melb'], [240, 480], LONG_STRIDE)
  return [
    ...(await queryRows('`paper`', paper, 'ranker', ['median', 'mean'])),
    ...(await queryRows('`paper`', paper, 'ctq', ['median', 'mean'])),
    ...(await queryRows('4 and 8 hours', long, 'ranker', ['median', '99th percentile'])),
    ...(await queryRows('4 and 8 hours', long, 'ctq', ['median', '99th percentile'])),
    ...(await ownDefaultsRows(
      '8 hours, own defaults',
      await withOwnDefaults(build, [...FOUR_CITIES, 'Melb'], 480),
    )),
    ...(await ownDefaultsRows('The same in Tokyo', await withOwnDefaults(build, ['Tokyo'], 480))),
    ...(await queryRows('Large city', [await largeCity(build)], 'ranker', ['median'])),
    // One brief pause spoils a run of 10 ms, so those are repeated.
    await oplibRow(build, 10, 4),
    await oplibRow(build, 100, 1),
  ]
}

// The tables and the plot of docs/ranker.md, with 10 folds.

import { writeFile } from 'node:fs/promises'
import type { Evaluation, MethodName } from 'triprec'
import { INPUT_GROUPS } from '../../src/evaluation/evaluate.js'
import { bootstrap } from '../../src/evaluation/statistics.js'
import { FOUR_CITIES } from '../cities.js'
import { markdownTable, writeSection } from '../markdown.js'
import { inTurn, mean } from '../measure.js'
import { calibrationPlot } from './calibration.js'
import { evaluateCities, fixed, meanOf, range, resultsOf } from './runs.js'

const CITIES = [...FOUR_CITIES, 'Melb', 'Tokyo']

function scores(evaluations: Evaluation[], method: MethodName): number[] {
  return evaluations.flatMap(({ perQuery }) =>
    perQuery.filter((query) => query.method === method).map(({ f1 }) => f1),
  )
}

async function pooledDifference(first: number[], second: number[]): Promise<string> {
  const gaps = first.map((f1, index) => f1 - second[index])
  return `${fixed(mean(gaps))} (${range(await bootstrap(gaps, 0))})`
}

function rows(evaluations: Evaluation[]): string[][] {
  return evaluations[0].results.map(({ method }) => {
    const results = resultsOf(evaluations, method)
    const cities = results.map(({ f1 }) => fixed(f1))
    return [
      evaluations[0].protocol,
      `\`${method}\``,
      ...cities.slice(0, 4),
      `**${fixed(meanOf(results.slice(0, 4), 'f1'))}**`,
      ...cities.slice(4),
    ]
  })
}

export async function rankerStudy(): Promise<void> {
  const elapsed = await evaluateCities(CITIES, {
    protocol: 'elapsed',
    methods: ['ranker', 'ranker-full', 'c-alns', 'pop-optimal'],
  })
  const length = await evaluateCities(CITIES, {
    protocol: 'length',
    methods: ['ranker', 'c-alns', 'pop-optimal'],
  })
  const queries = elapsed.flatMap(({ perQuery }) => perQuery)
  const lead = (method: MethodName): Promise<string> =>
    pooledDifference(scores(elapsed, method), scores(elapsed, 'c-alns'))
  const summary =
    `Under \`elapsed\`, pooled over all ${scores(elapsed, 'ranker').length.toLocaleString('en')} test trips, the paired lead over \`c-alns\` with its 95% interval is ` +
    `${await lead('ranker')} for \`ranker\` and ${await lead('ranker-full')} for \`ranker-full\`. Failed queries: ${queries.filter(({ error }) => error).length}. ` +
    `Trips over their budget: ${queries.filter(({ totalMinutes = 0, budgetMinutes = 0 }) => totalMinutes > budgetMinutes).length}.`
  const header = ['Protocol', 'Method', ...FOUR_CITIES, 'Mean', 'Melb', 'Tokyo']
  await writeSection(
    'ranker.md',
    'results',
    `${markdownTable([header, ...rows(elapsed), ...rows(length)])}\n\n${summary}`,
  )

  const four = elapsed.slice(0, 4)
  const full = four.flatMap(({ perQuery }) => perQuery.filter(({ method }) => method === 'ranker-full'))
  await writeFile(new URL('../../docs/calibration.svg', import.meta.url), calibrationPlot(full))

  const ablations = await inTurn(INPUT_GROUPS, async (group) => {
    const without = await evaluateCities([...FOUR_CITIES, 'Tokyo'], {
      protocol: 'elapsed',
      methods: ['ranker'],
      rankerWithout: [group],
    })
    const [small, tokyo] = [without.slice(0, 4), without.slice(4)]
    const changes = [
      await pooledDifference(scores(small, 'ranker'), scores(four, 'ranker')),
      await pooledDifference(scores(tokyo, 'ranker'), scores(elapsed.slice(5), 'ranker')),
    ]
    return [group, fixed(meanOf(resultsOf(small, 'ranker'), 'f1')), ...changes]
  })
  await writeSection(
    'ranker.md',
    'ablation',
    markdownTable([
      ['Without', 'Four-city mean F1', 'Change, pooled over the four', 'Change in Tokyo'],
      ...ablations,
    ]),
  )
}

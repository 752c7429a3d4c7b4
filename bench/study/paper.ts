// The paper's study by leave-one-out, under each protocol.

import type { Evaluation, MethodName, Protocol } from 'triprec'
import { FOUR_CITIES } from '../cities.js'
import { markdownTable, printSection, writeSection } from '../../scripts/markdown.js'
import { mean, percent, timed } from '../measure.js'
import { type Published, TABLE_3, TABLE_4, f1ByCity } from './published.js'
import { evaluateCities, fixed, meanOf, resultsOf } from './runs.js'

type PapersProtocol = Exclude<Protocol, 'real' | 'new-places'>

const PAPERS_METHODS = Object.keys(TABLE_3) as MethodName[]
const FURTHER_METHODS: Record<PapersProtocol, MethodName[]> = {
  paper: ['c-ilp-pop', 'c-ilp-pref', 'c-ilp-sep', 'pop-optimal', 'cost-match'],
  elapsed: ['pop-optimal', 'cost-match'],
  length: ['pop-optimal'],
}
const ILP_LIMIT_MS = 1000

function besidePublished(evaluations: Evaluation[], published: Published, star: '' | 'Star'): string {
  const row = (label: string, cities: number[][]): string[] => [
    label,
    ...cities.map((triple) => triple.map(fixed).join(' ')),
    fixed(mean(cities.map((triple) => triple[2]))),
  ]
  const rows = (Object.entries(published) as [MethodName, number[]][]).flatMap(([method, values]) => [
    row(
      `\`${method}\``,
      resultsOf(evaluations, method).map((result) => [
        result[`recall${star}`],
        result[`precision${star}`],
        result[`f1${star}`],
      ]),
    ),
    row(
      '_published_',
      FOUR_CITIES.map((_, city) => values.slice(3 * city, 3 * city + 3)),
    ),
  ])
  return markdownTable([['Method', ...FOUR_CITIES, `Mean F1${star && '\\*'}`], ...rows])
}

function f1BesidePublished(evaluations: Evaluation[]): string {
  const rows = (Object.entries(TABLE_3) as [MethodName, number[]][]).map(([method, values]) => {
    const ours = resultsOf(evaluations, method).map(({ f1 }) => f1)
    const theirs = f1ByCity(values)
    const cell = (own: number, published: number): string => `${fixed(own)} (${fixed(published)})`
    return [
      `\`${method}\``,
      ...ours.map((f1, city) => cell(f1, theirs[city])),
      cell(mean(ours), mean(theirs)),
    ]
  })
  return markdownTable([['Method', ...FOUR_CITIES, 'Mean F1'], ...rows])
}

function byCity(evaluations: Evaluation[], methods: MethodName[]): string {
  const rows = methods.map((method) => {
    const results = resultsOf(evaluations, method)
    const means = (['f1', 'f1Star', 'pairsF1'] as const).map((metric) => fixed(meanOf(results, metric)))
    return [
      `\`${method}\``,
      ...results.map(({ f1 }) => fixed(f1)),
      ...means,
      meanOf(results, 'meanStops').toFixed(1),
    ]
  })
  return markdownTable([['Method', ...FOUR_CITIES, 'Mean F1', 'F1\\*', 'Pairs-F1', 'Stops'], ...rows])
}

function footnote(evaluations: Evaluation[]): string {
  const queries = evaluations.flatMap(({ perQuery }) => perQuery)
  const proved = mean(
    queries.filter(({ method }) => method === 'c-ilp').map(({ optimal }) => Number(optimal)),
  )
  const margins = resultsOf(evaluations, 'c-alns').map(
    ({ intervals }) => `±${fixed((intervals.f1[1] - intervals.f1[0]) / 2)}`,
  )
  const failed = queries.filter(({ error }) => error).length
  return `Failed queries: ${failed}. \`c-ilp\` proved ${percent(proved)} of its routes in time. The 95% intervals of \`c-alns\` are ${margins.join(', ')}.`
}

export async function underProtocol(protocol: PapersProtocol): Promise<void> {
  const further = FURTHER_METHODS[protocol]
  const methods = [...PAPERS_METHODS, ...further]
  const evaluations = await evaluateCities(FOUR_CITIES, {
    protocol,
    methods,
    folds: 'loo',
    timeLimitMs: ILP_LIMIT_MS,
  })
  if (protocol === 'paper') {
    await writeSection('evaluation.md', 'table-3', f1BesidePublished(evaluations))
    printSection('table-3', besidePublished(evaluations, TABLE_3, ''))
    printSection('table-4', besidePublished(evaluations, TABLE_4, 'Star'))
  }
  printSection(
    protocol,
    `${byCity(evaluations, protocol === 'paper' ? further : methods)}\n\n${footnote(evaluations)}`,
  )
}

export async function leaveOneOutTime(): Promise<void> {
  const { ms } = await timed(() =>
    evaluateCities(FOUR_CITIES, { protocol: 'paper', methods: ['c-alns'], folds: 'loo' }),
  )
  printSection(
    'time',
    `Leave-one-out for \`c-alns\` on all four cities takes ${Math.round(ms / 1000)} s on two cores.`,
  )
}

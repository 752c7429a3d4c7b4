// The tables and the plot of docs/ranker.md, with 10 folds.

import { writeFile } from 'node:fs/promises'
import type { EvaluateOptions, Evaluation, MethodName } from 'triprec'
import { INPUT_GROUPS } from '../../src/evaluation/evaluate.js'
import { METHODS, type Method } from '../../src/evaluation/methods.js'
import { CHECK_CITIES, FOUR_CITIES } from '../cities.js'
import { markdownTable, printSection, writeSection } from '../../scripts/markdown.js'
import { inTurn } from '../measure.js'
import { calibrationPlot } from './calibration.js'
import { type Lead, type Scores, formatLead, isSignificant, pairedLead } from './paired.js'
import { evaluateCities, fixed, meanOf, resultsOf } from './runs.js'

/** Evaluations come in this order, with the development city last. */
const CITIES = [...CHECK_CITIES, 'Melb']

const AT_EQUAL_PACE: [pace: string, ranker: MethodName, ctq: MethodName][] = [
  ['`full`', 'ranker-full', 'c-alns'],
  ['`typical`', 'ranker', 'c-alns-typical'],
]

function scores(evaluations: Evaluation[], name: MethodName, cities: string[]): Scores {
  const ofCity = (city: string): number[] =>
    evaluations[CITIES.indexOf(city)].perQuery.filter(({ method }) => method === name).map(({ f1 }) => f1)
  return Object.fromEntries(cities.map((city) => [city, ofCity(city)]))
}

function fourCityMean(evaluations: Evaluation[], method: MethodName): string {
  return fixed(meanOf(resultsOf(evaluations.slice(0, FOUR_CITIES.length), method), 'f1'))
}

function resultRows(evaluations: Evaluation[]): string[][] {
  const { protocol, results } = evaluations[0]
  return results.map(({ method }) => {
    const cities = resultsOf(evaluations, method).map(({ f1 }) => fixed(f1))
    const pace = `\`${(METHODS[method] as Method).pace ?? 'full'}\``
    return [
      protocol,
      `\`${method}\``,
      protocol === 'length' ? '' : pace,
      ...cities.toSpliced(FOUR_CITIES.length, 0, `**${fourCityMean(evaluations, method)}**`),
    ]
  })
}

function verdict(lead: Lead): string {
  return `${formatLead(lead)}, ${isSignificant(lead) ? 'significant' : 'not significant'}`
}

async function leadRow(
  label: string,
  evaluations: Evaluation[],
  ranker: MethodName,
  ctq: MethodName,
): Promise<string[]> {
  const lead = async (cities: string[], weigh: 'cities' | 'trips'): Promise<string> =>
    verdict(await pairedLead(scores(evaluations, ranker, cities), scores(evaluations, ctq, cities), weigh))
  return [
    label,
    await lead(FOUR_CITIES, 'cities'),
    await lead(FOUR_CITIES, 'trips'),
    await lead(['Tokyo'], 'trips'),
  ]
}

export async function rankerResults(): Promise<void> {
  const paired = AT_EQUAL_PACE.flatMap(([, ...methods]) => methods)
  const real = await evaluateCities(CITIES, {
    protocol: 'real',
    methods: [...paired, 'pop-optimal', 'ranker-cold-full', 'ranker-cold'],
  })
  const elapsed = await evaluateCities(CITIES, { protocol: 'elapsed', methods: [...paired, 'pop-optimal'] })
  const length = await evaluateCities(CITIES, {
    protocol: 'length',
    methods: ['ranker', 'c-alns', 'pop-optimal'],
  })
  const queries = [...real, ...elapsed, ...length].flatMap(({ perQuery }) => perQuery)
  const faults =
    `Failed queries: ${queries.filter(({ error }) => error).length}. ` +
    `Trips over their budget: ${queries.filter(({ totalMinutes = 0, budgetMinutes = Infinity }) => totalMinutes > budgetMinutes).length}.`
  const header = ['Protocol', 'Method', 'Pace', ...FOUR_CITIES, 'Mean', 'Tokyo', 'Melb']
  await writeSection(
    'ranker.md',
    'results',
    `${markdownTable([header, ...resultRows(real), ...resultRows(elapsed), ...resultRows(length)])}\n\n${faults}`,
  )

  printSection(
    'leads',
    markdownTable([
      ["The ranker's lead", 'Mean of the four cities', 'Their trips, pooled', 'Tokyo'],
      ...(await inTurn(AT_EQUAL_PACE, ([pace, ...methods]) =>
        leadRow(`Under \`real\`, at ${pace}`, real, ...methods),
      )),
      ...(await inTurn(AT_EQUAL_PACE, ([pace, ...methods]) =>
        leadRow(`Under \`elapsed\`, at ${pace}`, elapsed, ...methods),
      )),
      await leadRow('Under `length`', length, 'ranker', 'c-alns'),
    ]),
  )

  const full = real
    .slice(0, FOUR_CITIES.length)
    .flatMap(({ perQuery }) => perQuery.filter(({ method }) => method === 'ranker-full'))
  await writeFile(new URL('../../docs/calibration.svg', import.meta.url), calibrationPlot(full))
}

export async function rankerAblation(): Promise<void> {
  const run = (rankerWithout: EvaluateOptions['rankerWithout']): Promise<Evaluation[]> =>
    evaluateCities(CHECK_CITIES, { protocol: 'real', methods: ['ranker'], rankerWithout })
  const whole = await run([])
  const rows = await inTurn(INPUT_GROUPS, async (group) => {
    const without = await run([group])
    const change = async (cities: string[]): Promise<string> =>
      formatLead(
        await pairedLead(scores(without, 'ranker', cities), scores(whole, 'ranker', cities), 'trips'),
      )
    return [group, fourCityMean(without, 'ranker'), await change(FOUR_CITIES), await change(['Tokyo'])]
  })
  printSection(
    'ablation',
    markdownTable([
      ['Without', 'Four-city mean F1', 'Change, pooled over the four', 'Change in Tokyo'],
      ...rows,
    ]),
  )
}

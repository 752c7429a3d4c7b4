// Whether knowing a returning user helps to find the places that are new to them: a table of docs/taste.md.

import type { Evaluation, MethodName } from 'triprec'
import { mean, stratifiedBootstrap } from '../../src/evaluation/statistics.js'
import { range } from '../../src/report/study-tables.js'
import { markdownTable, writeSection } from '../../scripts/markdown.js'
import { inTurn } from '../measure.js'
import { evaluateCities, fixed } from './runs.js'

const CITIES = ['Petaling Jaya', 'New York 2012', 'Florence', 'Melb', 'Edin', 'Toro', 'Tokyo']

/** The recall without the user, and what the user adds to it. */
async function cells({ perQuery }: Evaluation, method: 'ranker-full' | 'c-alns'): Promise<string[]> {
  const recalls = (name: MethodName): number[] =>
    perQuery.filter((query) => query.method === name).map(({ recall }) => recall)
  const without = recalls(`${method}-anonymous`)
  const gains = recalls(method).map((recall, index) => recall - without[index])
  return [fixed(mean(without)), `${fixed(mean(gains))} (${range(await stratifiedBootstrap([gains], 0))})`]
}

export async function newPlaces(): Promise<void> {
  const evaluations = await evaluateCities(CITIES, { protocol: 'new-places' })
  const rows = await inTurn([...evaluations.entries()], async ([index, evaluation]) => [
    CITIES[index],
    evaluation.results[0].queries.toLocaleString('en'),
    ...(await cells(evaluation, 'ranker-full')),
    ...(await cells(evaluation, 'c-alns')),
  ])
  const header = [
    'City',
    'Users',
    'Ours, without the user',
    'The user adds',
    'CTQ, without the user',
    'The user adds',
  ]
  const failed = evaluations.flatMap(({ perQuery }) => perQuery).filter(({ error }) => error).length
  await writeSection(
    'taste.md',
    'new-places',
    `${markdownTable([header, ...rows])}\n\nFailed queries, which count as finding nothing: ${failed}.`,
  )
}

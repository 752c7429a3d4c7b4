// Round trips of several days in Tokyo: their time against one day's, and what that speed costs in score.

import { type Dataset, type Model, type Query, type Trip, train } from 'triprec'
import { seededRandom, shuffled } from '../src/evaluation/statistics.js'
import { loadCity } from './cities.js'
import { type Row, digits, inTurn, mean, percent, timed } from './measure.js'
import { internalsOf } from './native-model.js'

const MUCH_VISITED = 200
const STARTS = 20
const TIMED_PASSES = 2
const LONG_EFFORT = 25
/** The long search is slow, so it runs from the first few starts only. */
const LONG_STARTS = 5
/** A trip of `days` may take `target` times as long to plan as one day. */
const LENGTHS = [
  { days: 3, target: 5 },
  { days: 7, target: 12 },
]

function chooseStarts(dataset: Dataset, model: Model): string[] {
  const places = model.places.map(({ id }) => ({ id, visits: 0 }))
  for (const place of internalsOf(dataset).log.visitPlace) places[place].visits++
  const busiest = places.sort((a, b) => b.visits - a.visits).slice(0, MUCH_VISITED)
  return shuffled(busiest, seededRandom(1))
    .slice(0, STARTS)
    .map(({ id }) => id)
}

function roundTrip(start: string, days: number): Query {
  return { start, end: start, budgetMinutes: 480, ...(days > 1 && { days }) }
}

function emptyDays({ stops }: Trip, days: number): number {
  return days - new Set(stops.filter(({ id }) => id !== stops[0].id).map(({ day }) => day)).size
}

async function ofScorer(model: Model, starts: string[], scorer: 'ranker' | 'ctq'): Promise<Row[]> {
  // Each start's trips follow one another, so that noise hits every length alike.
  const pass = (): Promise<Map<number, { ms: number; value: Trip }>[]> =>
    inTurn(starts, async (start) => {
      const runs = new Map<number, { ms: number; value: Trip }>()
      for (const days of [1, ...LENGTHS.map((length) => length.days)])
        runs.set(days, await timed(() => model.recommend(roundTrip(start, days), { scorer })))
      return runs
    })
  const warmUp = await pass()
  const runs = (await inTurn(Array.from({ length: TIMED_PASSES }), pass)).flat()
  const meanMs = (days: number): number => mean(runs.map((run) => run.get(days)!.ms))

  const rows = await inTurn(LENGTHS, async ({ days, target }): Promise<Row[]> => {
    const ratio = meanMs(days) / meanMs(1)
    const what = `${scorer}: ${days} days, against one`
    const figure = `${digits(ratio)}× (${digits(meanMs(days))} against ${digits(meanMs(1))} ms)`
    const trips = warmUp.map((run) => run.get(days)!.value)
    const long = await inTurn(starts.slice(0, LONG_STARTS), (start) =>
      model.recommend(roundTrip(start, days), { scorer, effort: LONG_EFFORT }),
    )
    const empty = trips.reduce((sum, trip) => sum + emptyDays(trip, days), 0)
    return [
      scorer === 'ranker' ? [what, figure, `at most ${target}×`, ratio <= target] : [what, figure],
      [
        `${scorer}: ${days} days' score, against \`effort: ${LONG_EFFORT}\`, on ${long.length}`,
        percent(mean(long.map(({ score }, index) => trips[index].score / score)), 2),
      ],
      [
        `${scorer}: empty days in trips of ${days}`,
        `${empty} of ${days * trips.length}`,
        'none',
        empty === 0,
      ],
    ]
  })
  return rows.flat()
}

export async function days(): Promise<Row[]> {
  const dataset = await loadCity('Tokyo')
  const model = await train(dataset)
  const starts = chooseStarts(dataset, model)
  return [...(await ofScorer(model, starts, 'ranker')), ...(await ofScorer(model, starts, 'ctq'))]
}

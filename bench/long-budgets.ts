// Budgets of 4 and 8 hours, where proofs give out and ALNS answers.

import { FOUR_CITIES, type Workload, workload } from './cities.js'
import { type Row, digits, inTurn, mean, percent, quantile } from './measure.js'
import { answerAll, times } from './queries.js'

/** The long search runs on every so-manyth query. An odd stride takes both budgets. */
const STRIDE = 17

export async function longBudgets(): Promise<Row[]> {
  const cities = await inTurn([...FOUR_CITIES, 'Melb'], (city) => workload(city, [240, 480]))
  const sample = cities.map((city): Workload => ({
    ...city,
    queries: city.queries.filter((_, index) => index % STRIDE === 0),
  }))
  const rows = await inTurn(['ranker', 'ctq'] as const, async (scorer): Promise<Row[]> => {
    const usual = await answerAll(sample, { scorer })
    const long = await answerAll(sample, { scorer, effort: 250 })
    const gap = mean(
      usual.map(({ value }, index) =>
        long[index].value.score > 0 ? 1 - value.score / long[index].value.score : 0,
      ),
    )
    const unproved = (runs: typeof usual): number =>
      mean(times(runs.filter((_, index) => !long[index].value.optimal)))
    const all = times(await answerAll(cities, { scorer }))
    const slow = quantile(all, 0.99)
    return [
      [
        `${scorer}: 99th percentile of ${all.length.toLocaleString('en')} queries`,
        `${digits(slow)} ms (median ${digits(quantile(all, 0.5))})`,
        'under 10 ms',
        slow < 10,
      ],
      [
        `${scorer}: mean gap to a search ${digits(unproved(long) / unproved(usual))} times as long, on ${usual.length}`,
        percent(gap, 3),
        'at most 0.2%',
        gap <= 0.002,
      ],
    ]
  })
  return rows.flat()
}

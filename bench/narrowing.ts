// What a default query in Tokyo loses by giving the solver only some of the city's places.
//
// The loss is against 500 ms over at least 1,000 candidates, for the users and endpoints of 20 real trips. A query
// on which the default wins counts as no loss, and none as more than 100%.

import { seededRandom, shuffled } from '../src/evaluation/statistics.js'
import { workload } from './cities.js'
import { type Row, inTurn, mean, percent } from './measure.js'
import { nativeModel } from './native-model.js'

const PAIRS = 20
const HOURS = [4, 8]
const WIDE_SEARCH = { candidates: 1000, timeLimitMs: 500 }

export async function narrowing(): Promise<Row[]> {
  const { model, queries } = await workload('Tokyo', [60 * Math.min(...HOURS)])
  const distinct = new Map(queries.map((query) => [`${query.start} ${query.end}`, query]))
  const sample = shuffled([...distinct.values()], seededRandom(1)).slice(0, PAIRS)
  const addon = await nativeModel(model)
  const index = (id: string): number => model.places.findIndex((place) => place.id === id)

  const rows: Row[] = []
  for (const scorer of ['ranker', 'ctq']) {
    for (const hours of HOURS) {
      const losses = await inTurn(sample, async ({ user, start, end }) => {
        const days = [{ start: index(start), end: index(end), budget: 60 * hours }]
        // Both searches get this one query, so that their scores mean the same.
        const query = { days, traveller: { user }, scorer }
        const [usual, wide] = [await addon.recommend(query), await addon.recommend(query, WIDE_SEARCH)]
        // A long walk that the wide search avoids costs more than any trip is worth.
        return usual.score >= wide.score ? 0 : Math.min(1, (wide.score - usual.score) / Math.abs(wide.score))
      })
      rows.push([
        `${scorer}, ${hours} hours: mean loss on ${losses.length} queries`,
        `${percent(mean(losses), 2)} (worst ${percent(Math.max(...losses))})`,
        'under 1%',
        mean(losses) < 0.01,
      ])
    }
  }
  return rows
}

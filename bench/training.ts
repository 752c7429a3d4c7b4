// Training: against the literal algorithm, against implicit's BPR, and with the ranker against without.

import { existsSync } from 'node:fs'
import { train } from 'triprec'
import { FOUR_CITIES, loadCity } from './cities.js'
import { PYTHON, type Row, digits, inChild, inTurn, quantile, timed, typicalMs } from './measure.js'
import { internalsOf } from './native-model.js'

export async function training(): Promise<Row[]> {
  const { city } = internalsOf(await loadCity('Toro'))
  const fast = await typicalMs(() => city.train({ ranker: false }))
  const literal = await typicalMs(() => city.train({ ranker: false, literal: true }), 3)
  const rows: Row[] = [
    [
      'Toro: embedding, against the literal Algorithm 1',
      `${digits(literal / fast)}× (${digits(fast)} against ${digits(literal)} ms)`,
      '10×',
      literal >= 10 * fast,
    ],
  ]
  if (existsSync(PYTHON)) rows.push(...(await inChild<Row[]>('bpr-child.ts', [], { RAYON_NUM_THREADS: '1' })))
  else rows.push(['implicit', 'not run: `npm run bench:peers` installs it'])
  for (const name of [...FOUR_CITIES, 'Melb', 'Tokyo']) {
    const dataset = await loadCity(name)
    // In turns, so that a drift in the machine's speed meets both alike.
    const times = await inTurn([0, 1, 2, 3, 4, 5, 6], () =>
      inTurn([false, true], async (ranker) => (await timed(() => train(dataset, { ranker }))).ms),
    )
    const [alone, both] = [0, 1].map((column) =>
      quantile(
        times.map((pair) => pair[column]),
        0.5,
      ),
    )
    rows.push([
      `${name}: training with the ranker, against without`,
      `${digits(both / alone)}× (${digits(both)} ms)`,
      'at most 3×',
      both <= 3 * alone,
    ])
  }
  return rows
}

// recommendMany on one thread and on two. The thread count is fixed at start-up, so each runs in its own process.

import { type Row, digits, inChild, inTurn, quantile } from './measure.js'

export async function batch(): Promise<Row[]> {
  const rate = (threads: number): Promise<number> =>
    inChild('batch-child.ts', [], { RAYON_NUM_THREADS: String(threads) })
  const rounds = await inTurn([0, 1, 2], async () => [await rate(1), await rate(2)])
  const [one, two] = [0, 1].map((column) =>
    quantile(
      rounds.map((round) => round[column]),
      0.5,
    ),
  )
  return [
    [
      'Edinburgh `paper` queries, two cores against one',
      `${digits(two / one)}× (${digits(two)} against ${digits(one)} a second)`,
      '1.8×',
      two >= 1.8 * one,
    ],
  ]
}

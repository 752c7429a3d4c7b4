// Loading a million simulated check-ins from CSV, on this build and on the released one in turn.

import { open, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { type Row, digits, inChild, inTurn, quantile } from './measure.js'
import { inTemporaryFolder } from './native-model.js'
import { FIRST, entryOf, whyNoRelease } from './released-build.js'
import { simulate } from './simulated-city.js'

const [PLACES, USERS, RUNS] = [20_000, 50_000, 3]
const OWN_ENTRY = join(import.meta.dirname, '../dist/index.js')

type Line = (cells: string[], row: number) => string

/** The same log in the shapes of published ones: its header, and each row from the user, the place and the time. */
const SHAPES: Record<string, [header: string, line: Line]> = {
  'user, place and Unix time': ['user,poi,time', (cells) => cells.join()],
  'quoted, with ids of photos and trips': [
    '"photoID";"userID";"dateTaken";"poiID";"seqID"',
    ([user, poi, time], row) => `${1e9 + row};"${user}@N00";${time};"${poi}";${Math.floor(row / 5)}`,
  ],
  'with ISO 8601 times': [
    'user,poi,time',
    ([user, poi, time]) => `${user},${poi},${new Date(1000 * Number(time)).toISOString().slice(0, 19)}Z`,
  ],
}

export function loading(): Promise<Row[]> {
  return inTemporaryFolder(async (folder) => {
    const missing = whyNoRelease(FIRST)
    if (missing) return [missing]
    const { checkins: plain, pois } = await simulate(folder, PLACES, USERS)
    const rows = (await readFile(plain, 'utf8')).trimEnd().split('\n').slice(1)
    return inTurn(Object.entries(SHAPES), async ([name, [header, line]]): Promise<Row> => {
      const checkins = join(folder, 'shaped.csv')
      const file = await open(checkins, 'w')
      await file.writeFile([header, ...rows.map((row, index) => line(row.split(','), index)), ''].join('\n'))
      await file.close()
      const runs = await inTurn(Array.from({ length: RUNS }), () =>
        inTurn([OWN_ENTRY, entryOf(FIRST)], (entry) =>
          inChild<{ ms: number; stats: string }>('loading-child.ts', [entry, checkins, pois]),
        ),
      )
      const [ours, theirs] = [0, 1].map((build) =>
        quantile(
          runs.map((run) => run[build].ms),
          0.5,
        ),
      )
      const isSame = runs.every(([a, b]) => a.stats === b.stats)
      return [
        `A million check-ins: ${name}`,
        `${digits(theirs / ours)}× as fast (${digits(ours)} ms against ${digits(theirs)})${isSame ? '' : ', with other counts'}`,
        'at least 3×',
        isSame && theirs >= 3 * ours,
      ]
    })
  })
}

// Training: against the literal algorithm, against implicit's BPR, and against the released build.

import { existsSync } from 'node:fs'
import * as current from 'triprec'
import { loadCity } from './cities.js'
import { PYTHON, type Row, digits, inChild, inTurn, typicalMs } from './measure.js'
import { internalsOf } from './native-model.js'
import { LATEST, importRelease, whyNoRelease } from './released-build.js'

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
  const missing = whyNoRelease(LATEST)
  if (missing) return [...rows, missing]
  const builds = [current, await importRelease(LATEST)]
  for (const name of ['Toro', 'Tokyo', 'Petaling Jaya']) {
    const [ours, theirs] = await inTurn(builds, async (build) => {
      const dataset = await loadCity(name, build)
      return typicalMs(() => build.train(dataset))
    })
    rows.push([
      `${name}: all of training, against ${LATEST}`,
      `${digits(theirs / ours)} times as fast (${digits(ours)} ms)`,
    ])
  }
  return rows
}

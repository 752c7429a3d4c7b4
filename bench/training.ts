// Training: against the literal algorithm, against implicit's BPR, and against the released build.
//
// One trip each of up to 500 users is held out, and both sides rank all places from the user alone, on one thread
// and with 12 dimensions. Quality is the AUC over three seeds. implicit's time is that of the first of 16 epoch
// counts that reaches ours. It draws negatives by popularity, which takes that out of its scores, so it is also
// run with ln(1 + visits) added. Its rate and regularisation were searched in Melbourne, and ours were not.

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

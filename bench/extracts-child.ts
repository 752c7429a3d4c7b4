// Builds a model from one extract in a process of its own, so that its peak memory is its own.

import { stat } from 'node:fs/promises'
import { timed } from './measure.js'
import { importRelease } from './released-build.js'

export interface Build {
  seconds: number
  /** Beyond what the process had before it began. */
  peakBytes: number
  modelBytes: number
  openMs: number
  places: number
}

const [osm, out, commit] = process.argv.slice(2)
const { loadDataset, loadModel, train } = await (commit ? importRelease(commit) : import('triprec'))
const before = process.memoryUsage().rss
const { ms } = await timed(async () => (await train(await loadDataset({ osm }))).save(out))
const peakBytes = process.resourceUsage().maxRSS * 1024 - before
const opened = await timed(() => loadModel(out))
const build: Build = {
  seconds: ms / 1000,
  peakBytes,
  modelBytes: (await stat(out)).size,
  openMs: opened.ms,
  places: opened.value.places.length,
}
console.log(JSON.stringify(build))

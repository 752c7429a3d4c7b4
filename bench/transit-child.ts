// Builds and saves the model of a simulated feed, in a process of its own, so that its memory can be measured.

import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { loadDataset, train } from 'triprec'
import { timed } from './measure.js'

export interface Built {
  ms: number
  peakBytes: number
  fileBytes: number
}

const folder = process.argv[2]
const file = join(folder, 'city.triprec')
const { ms } = await timed(async () =>
  (await train(await loadDataset({ pois: join(folder, 'places.csv'), gtfs: folder }))).save(file),
)
const built: Built = {
  ms,
  peakBytes: 1024 * process.resourceUsage().maxRSS,
  fileBytes: (await stat(file)).size,
}
console.log(JSON.stringify(built))

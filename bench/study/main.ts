// npm run study -- [parts]: measures the quality of trips. It rewrites the tables of docs/evaluation.md,
// docs/ranker.md and docs/taste.md, and prints the further ones.

import { authorsProtocol } from './authors.js'
import { lingering } from './lingering.js'
import { newPlaces } from './new-places.js'
import { leaveOneOutTime, underProtocol } from './paper.js'
import { rankerAblation, rankerResults } from './ranker.js'

const PARTS: Record<string, () => Promise<void>> = {
  ranker: rankerResults,
  ablation: rankerAblation,
  'new-places': newPlaces,
  lingering,
  time: leaveOneOutTime,
  paper: () => underProtocol('paper'),
  authors: authorsProtocol,
  elapsed: () => underProtocol('elapsed'),
  length: () => underProtocol('length'),
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)
const unknown = names.find((name) => !Object.hasOwn(PARTS, name))
if (unknown)
  throw new Error(`The study has no part ${unknown}. Choose from ${Object.keys(PARTS).join(', ')}.`)
for (const name of names) await PARTS[name]()

// npm run study -- [parts]: regenerates the figures of docs/evaluation.md and docs/ranker.md.

import { leaveOneOutTime, underProtocol } from './paper.js'
import { rankerStudy } from './ranker.js'

const PARTS: Record<string, () => Promise<void>> = {
  ranker: rankerStudy,
  time: leaveOneOutTime,
  paper: () => underProtocol('paper'),
  elapsed: () => underProtocol('elapsed'),
  length: () => underProtocol('length'),
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)
const unknown = names.find((name) => !Object.hasOwn(PARTS, name))
if (unknown)
  throw new Error(`The study has no part ${unknown}. Choose from ${Object.keys(PARTS).join(', ')}.`)
for (const name of names) await PARTS[name]()

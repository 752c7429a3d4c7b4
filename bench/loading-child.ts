// Loads a dataset once in a fresh process, as a command would, with the build whose entry is given.

import { pathToFileURL } from 'node:url'
import type { Build } from './cities.js'
import { timed } from './measure.js'

const [entry, checkins, pois] = process.argv.slice(2)
const { loadDataset } = (await import(pathToFileURL(entry).href)) as Build
const { ms, value } = await timed(() => loadDataset({ checkins, pois }))
console.log(JSON.stringify({ ms, stats: JSON.stringify(value.stats) }))

// npm run bench -- [names]: runs the benchmarks and prints their tables, with targets and against released builds.
// docs/performance.md has the current figures from them.

import { existsSync, readFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { threadCount } from 'triprec/native'
import { aborts } from './aborts.js'
import { batch } from './batch.js'
import { extracts } from './extracts.js'
import { fixed } from './fixed.js'
import { loading } from './loading.js'
import { longBudgets } from './long-budgets.js'
import { markdownTable, printSection } from '../scripts/markdown.js'
import { type Row, percent } from './measure.js'
import { narrowing } from './narrowing.js'
import { largeOplib, oplib, top, toptw } from './orienteering/sections.js'
import { interests, planner } from './planner.js'
import { queries } from './queries.js'
import { released } from './released.js'
import { scale } from './scale.js'
import { service } from './service.js'
import { transit } from './transit.js'
import { training } from './training.js'

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  loading,
  training,
  planner,
  interests,
  queries,
  'long-budgets': longBudgets,
  fixed,
  narrowing,
  batch,
  oplib,
  'oplib-large': largeOplib,
  toptw,
  top,
  released,
  scale,
  extracts,
  transit,
  service,
  aborts,
}

/** On Linux: the ticks that this machine has worked, and those that its host has kept it waiting. */
function cpuTicks(): [busy: number, stolen: number] {
  const stat = existsSync('/proc/stat') ? readFileSync('/proc/stat', 'utf8') : ''
  const [, user = 0, nice = 0, system = 0, , , , , stolen = 0] = stat.split(/\s+/, 9).map(Number)
  return [user + nice + system, stolen]
}

const { positionals } = parseArgs({ allowPositionals: true })
const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name))
if (unknown)
  throw new Error(`There is no benchmark ${unknown}. Choose from ${Object.keys(BENCHMARKS).join(', ')}.`)

console.log(`${cpus()[0].model}, ${threadCount()} threads, Node ${process.version}`)
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  const before = cpuTicks()
  const rows = (await BENCHMARKS[name]()).map(([what, figure, target = '', met]) => [
    what,
    figure,
    met === false ? `${target}: **missed**` : target,
  ])
  const [busy, stolen] = cpuTicks().map((ticks, index) => ticks - before[index])
  const noise =
    stolen > busy / 50
      ? `\n\nThe virtual machine's host took ${percent(stolen / (busy + stolen), 0)} of the CPU time during this run.`
      : ''
  printSection(name, markdownTable([['Measure', 'Figure', 'Target'], ...rows]) + noise)
}

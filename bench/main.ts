// npm run bench -- [--write] [names]: runs the benchmarks, and with --write puts their tables in docs/performance.md.

import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { threadCount } from 'triprec/native'
import { batch } from './batch.js'
import { longBudgets } from './long-budgets.js'
import { markdownTable, writeSection } from './markdown.js'
import type { Row } from './measure.js'
import { oplib } from './oplib.js'
import { queries } from './queries.js'
import { scale } from './scale.js'
import { service } from './service.js'
import { training } from './training.js'

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  training,
  queries,
  'long-budgets': longBudgets,
  batch,
  oplib,
  scale,
  service,
}

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true })
const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name))
if (unknown)
  throw new Error(`There is no benchmark ${unknown}. Choose from ${Object.keys(BENCHMARKS).join(', ')}.`)

console.log(`${cpus()[0].model}, ${threadCount()} threads, Node ${process.version}`)
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  const rows = (await BENCHMARKS[name]()).map(([what, figure, target = '', met]) => [
    what,
    figure,
    met === false ? `${target}: **missed**` : target,
  ])
  const table = markdownTable([['Measure', 'Figure', 'Target'], ...rows])
  console.log(`\n## ${name}\n\n${table}`)
  if (values.write) await writeSection('performance.md', name, table)
}

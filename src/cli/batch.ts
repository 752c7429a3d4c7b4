// recommend --queries: one JSON query a line in, one result a line out.

import { isRecord } from '../check.js'
import { gunzip, nameOf, open, peek } from '../data/read/bytes.js'
import { readUtf8 } from '../data/read/encoding.js'
import { SIGNATURE_BYTES, formatOf } from '../data/read/formats.js'
import { readJsonLines } from '../data/read/json.js'
import { Warnings } from '../data/warnings.js'
import { TriprecError } from '../errors.js'
import type { Model } from '../model.js'
import type { Query, RecommendOptions } from '../planning/types.js'
import { emit, tell } from './terminal.js'

/** `defaults` fill in what a line leaves out. Returns whether every line got a trip. */
export async function answerFile(
  model: Model,
  file: string,
  defaults: Partial<Query>,
  options: RecommendOptions,
  out: string | undefined,
): Promise<boolean> {
  const name = nameOf(file, 'queries')
  const { head, all } = await peek(open(file, name), SIGNATURE_BYTES)
  const bytes = formatOf(head, name) === 'gzip' ? gunzip(all, name) : all
  const kept: string[] = []
  let [read, answered, failed] = [0, 0, 0]
  for await (const records of readJsonLines(readUtf8(bytes, name, undefined, new Warnings(false)), name)) {
    const lines = records.map((record) => ({ line: ++read, record })).filter(({ record }) => record !== null)
    const queries = lines.map(
      ({ record }) => (isRecord(record) ? { ...defaults, ...record } : undefined) as Query,
    )
    const results = (await model.recommendMany(queries, options)).map((result, index) => {
      answered++
      if (!(result instanceof TriprecError)) return JSON.stringify(result)
      failed++
      const error = queries[index] ? result : new TriprecError('BAD_FORMAT', 'The line is not a JSON object.')
      return JSON.stringify({ line: lines[index].line, error })
    })
    if (results.length === 0) continue
    if (out === undefined) await emit(results.join('\n'))
    else kept.push(results.join('\n'))
  }
  if (out !== undefined) await emit(kept.join('\n'), out)
  if (failed > 0) tell(`${failed} of ${answered} queries failed; their lines hold the errors.`)
  return failed === 0
}

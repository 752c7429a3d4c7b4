// Delimited text, record by record. Plain lines are split here, which is several times quicker than the parser;
// from the first line that is not plain, the parser reads the rest.

import { finished } from 'node:stream/promises'
import { type Options, Parser } from 'csv-parse'
import { TriprecError, messageOf } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { Chunks } from './bytes.js'
import { splitPlainLines } from './plain-lines.js'

/** Small enough to parse in about a millisecond. */
const SLICE_BYTES = 1 << 14
const LINE_FEED = 10

export interface Framing {
  delimiter: string
  /** Empty if the file has none. */
  header: string[]
  /** Lines before the first record. */
  skipLines: number
}

/** Records, each with the line of the file on which it begins. */
export interface Batch {
  records: string[][]
  lineOf(index: number): number
}

export function dialect(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    bom: true,
    ltrim: delimiter !== '\t',
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: LIMITS.lineBytes,
  }
}

/** Whether a cell that runs over lines holds whole rows: a stray quote opened it, and a later one closed it. */
function holdsRows(cell: string, delimiter: string, width: number): boolean {
  const counts = cell
    .split(/\r\n|\n|\r/)
    .filter(Boolean)
    .map((line) => line.split(delimiter).length - 1)
  // The parser keeps the opening quote where the closing one does not end the cell.
  if (cell.startsWith('"'))
    return counts.length > 1 && counts.reduce((sum, count) => sum + count) >= width - 1
  return counts.length > 2 && counts.slice(1, -1).every((count) => count >= width - 1)
}

async function* afterLines(chunks: Chunks, count: number): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    // The layout was found in the first chunk, so the lines to skip are all in it.
    yield count > 0
      ? chunk.subarray(
          new RegExp(`^(?:[^\\r\\n]*(?:\\r\\n|\\n|\\r|$)){${count}}`).exec(chunk.toString('latin1'))?.[0]
            .length,
        )
      : chunk
    count = 0
  }
}

/** Hands each record over as it is parsed, when its line number is known and before it is queued. */
class RecordParser extends Parser {
  records: { cells: string[]; line: number; lastLine: number }[] = []
  /** The line after the last record. */
  line = 1

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null)
    this.records.push({ cells, line: this.line, lastLine: this.info.lines })
    this.line = this.info.lines + 1
    return true
  }
}

/** `chunks` begin after `skipLines`. */
export async function* parseRecords(
  chunks: Chunks,
  file: string,
  { delimiter, header, skipLines }: Framing,
): AsyncIterable<Batch> {
  const parser = new RecordParser(dialect(delimiter))
  const ended = finished(parser.resume()).catch(() => {})
  const take = (): Batch => {
    const records = parser.records.splice(0)
    const runaway = records.find(
      ({ cells, line, lastLine }) =>
        lastLine > line && cells.some((cell) => holdsRows(cell, delimiter, header.length || cells.length)),
    )
    if (!runaway && !parser.errored)
      return { records: records.map(({ cells }) => cells), lineOf: (at) => skipLines + records[at].line }
    const line = skipLines + (runaway ?? parser).line
    const isOpenQuote = runaway || /Quote Not Closed|Max Record Size/.test(messageOf(parser.errored))
    const problem = isOpenQuote
      ? 'a quote opens here and is not closed. Close it, or double it'
      : messageOf(parser.errored)
    throw new TriprecError('BAD_FORMAT', `${file}, line ${line}: ${problem}.`, { file, line })
  }
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      await new Promise((written) => parser.write(chunk.subarray(at, at + SLICE_BYTES), written))
      yield take()
    }
  }
  parser.end()
  await ended
  yield take()
}

/** Yields the records in small batches. */
export async function* readRecords(chunks: Chunks, file: string, framing: Framing): AsyncIterable<Batch> {
  const body = afterLines(chunks, framing.skipLines)
  let [linesRead, held]: [number, Buffer] = [framing.skipLines, Buffer.alloc(0)]
  async function* rest(): Chunks {
    yield held
    yield* body
  }
  for (let next = await body.next(); !next.done; next = await body.next()) {
    const bytes = held.length > 0 ? Buffer.concat([held, next.value]) : next.value
    const end = bytes.lastIndexOf(LINE_FEED) + 1
    const text = bytes.toString('utf8', 0, end)
    const records = end > 0 ? splitPlainLines(text, framing.delimiter) : undefined
    held = records ? bytes.subarray(end) : bytes
    // A stream's chunk may be shorter than a line.
    if (!records && (end > 0 || held.length > SLICE_BYTES)) break
    const first = linesRead + 1
    linesRead += records?.length ?? 0
    if (records) yield { records, lineOf: (at) => first + at }
  }
  yield* parseRecords(rest(), file, { ...framing, skipLines: linesRead })
}

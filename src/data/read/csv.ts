// Delimited text: finds the delimiter and the header, and then streams the records.

import { finished } from 'node:stream/promises'
import { type Options, Parser } from 'csv-parse'
import { parse } from 'csv-parse/sync'
import { TriprecError, messageOf } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { Chunks } from './bytes.js'
import type { Columns } from './columns.js'

const DELIMITERS = [',', ';', '\t', '|']
const MOST_TITLE_LINES = 50
/** Small enough to parse in about a millisecond. */
const SLICE_BYTES = 1 << 14

export interface Layout {
  delimiter: string
  /** Empty if the file has none. */
  header: string[]
  /** Lines before the first record, and how many of them have text and are not the header. */
  skipLines: number
  titles: number
}

function dialect(delimiter: string): Options {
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

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return (parse(line, dialect(delimiter))[0] ?? []).map((cell) => cell.trim())
  } catch {
    // A title may have a stray quote.
    return [line]
  }
}

export function findLayout<Field extends string>(
  head: string,
  file: string,
  columns: Columns<Field>,
): Layout {
  const lines = head.split(/\r\n|\n|\r/, MOST_TITLE_LINES)
  const hasText = (line: string): boolean => /[^\s,;|"]/.test(line) && !/^"?sep=/i.test(line)
  const readings = lines.flatMap((line, index) =>
    hasText(line)
      ? DELIMITERS.map((delimiter) => ({ index, delimiter, cells: cellsOf(line, delimiter) }))
      : [],
  )
  if (readings.length === 0) throw new TriprecError('BAD_FORMAT', `${file} is empty.`, { file })
  type Reading = (typeof readings)[number]
  const best = (among: Reading[], merit: (reading: Reading) => number): Reading =>
    among.reduce((a, b) => (merit(b) > merit(a) ? b : a))

  const isHeader = ({ cells }: Reading): boolean =>
    columns.isPositional
      ? columns.familiarity(cells) >= 2
      : columns.missing(columns.locate(cells)).length === 0
  const header = readings.find(isHeader)
  if (header) {
    const titles = lines.slice(0, header.index).filter(hasText).length
    return { delimiter: header.delimiter, header: header.cells, skipLines: header.index + 1, titles }
  }
  if (!columns.isPositional) {
    const likeliest = best(
      readings,
      ({ cells, index }) =>
        1000 * columns.familiarity(cells) + (index === readings[0].index ? cells.length : 0),
    )
    throw columns.missingError(file, likeliest.index + 1, likeliest.cells)
  }
  // Decimal commas can outnumber semicolons, but not make every line equally wide as often.
  const agreement = ({ delimiter, cells }: Reading): number =>
    cells.length < 2
      ? 0
      : readings.filter((other) => other.delimiter === delimiter && other.cells.length === cells.length)
          .length +
        Number(delimiter !== ',') / 2
  return { delimiter: best(readings, agreement).delimiter, header: [], skipLines: 0, titles: 0 }
}

async function* afterLines(chunks: Chunks, count: number): Chunks {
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
  records: { cells: string[]; line: number }[] = []
  /** The line after the last record. */
  line = 1

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null)
    this.records.push({ cells, line: this.line })
    this.line = this.info.lines + 1
    return true
  }
}

/** Yields the records in small batches. Their lines count from the end of the header. */
export async function* readRecords(
  chunks: Chunks,
  file: string,
  layout: Layout,
): AsyncIterable<RecordParser['records']> {
  const parser = new RecordParser(dialect(layout.delimiter))
  const ended = finished(parser.resume()).catch(() => {})
  const take = (): RecordParser['records'] => {
    if (!parser.errored) return parser.records.splice(0)
    const line = layout.skipLines + parser.line
    const isOpenQuote = /Quote Not Closed|Max Record Size/.test(parser.errored.message)
    const problem = isOpenQuote
      ? 'a quote opens here and is not closed. Close it, or double it'
      : messageOf(parser.errored)
    throw new TriprecError('BAD_FORMAT', `${file}, line ${line}: ${problem}.`, { file, line })
  }
  for await (const chunk of afterLines(chunks, layout.skipLines)) {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      await new Promise((written) => parser.write(chunk.subarray(at, at + SLICE_BYTES), written))
      yield take()
    }
  }
  parser.end()
  await ended
  yield take()
}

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

  if (columns.isPositional) {
    // Decimal commas can outnumber semicolons, but not make every line equally wide as often.
    const agreement = ({ delimiter, cells }: Reading): number =>
      cells.length < 2
        ? 0
        : readings.filter((other) => other.delimiter === delimiter && other.cells.length === cells.length)
            .length +
          Number(delimiter !== ',') / 2
    const { delimiter } = best(readings, agreement)
    const [first, second] = readings.filter((reading) => reading.delimiter === delimiter)
    // A row of data has a digit somewhere, in a position, a time or an amount.
    const hasHeader = second && !/\d/.test(lines[first.index]) && /\d/.test(lines[second.index])
    columns.checkWidth(file, Math.max(first.cells.length, second?.cells.length ?? 0))
    return {
      delimiter,
      header: hasHeader ? first.cells : [],
      skipLines: hasHeader ? first.index + 1 : 0,
      titles: 0,
    }
  }
  const header = readings.find(({ cells }) => columns.missing(columns.locate(cells)).length === 0)
  if (header) {
    columns.checkWidth(file, header.cells.length)
    const titles = lines.slice(0, header.index).filter(hasText).length
    return { delimiter: header.delimiter, header: header.cells, skipLines: header.index + 1, titles }
  }
  const likeliest = best(
    readings,
    ({ cells, index }) =>
      1000 * columns.familiarity(cells) + (index === readings[0].index ? cells.length : 0),
  )
  throw columns.missingError(file, likeliest.index + 1, likeliest.cells)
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

/** Yields the records in small batches. Their lines count from the end of the header. */
export async function* readRecords(
  chunks: Chunks,
  file: string,
  layout: Layout,
): AsyncIterable<RecordParser['records']> {
  const parser = new RecordParser(dialect(layout.delimiter))
  const ended = finished(parser.resume()).catch(() => {})
  const take = (): RecordParser['records'] => {
    const records = parser.records.splice(0)
    const runaway = records.find(
      ({ cells, line, lastLine }) =>
        lastLine > line &&
        cells.some((cell) => holdsRows(cell, layout.delimiter, layout.header.length || cells.length)),
    )
    if (!runaway && !parser.errored) return records
    const line = layout.skipLines + (runaway ?? parser).line
    const isOpenQuote = runaway || /Quote Not Closed|Max Record Size/.test(messageOf(parser.errored))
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

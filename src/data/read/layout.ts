// Delimited text: finds the delimiter and the header.

import { parse } from 'csv-parse/sync'
import { TriprecError } from '../../errors.js'
import type { Columns } from './columns.js'
import { type Framing, dialect } from './records.js'

const DELIMITERS = [',', ';', '\t', '|']
const MOST_TITLE_LINES = 50
/** So many rows must fit a published layout. */
const LAYOUT_ROWS = 5

export interface Layout extends Framing {
  /** How many of the lines that are skipped have text and are not the header. */
  titles: number
  /** The number of columns in a file without a header. */
  width?: number
  /** The columns are those of a published layout that the rows fit. */
  isGuessed?: boolean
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
      width: first.cells.length,
    }
  }
  // A title may have a usual name too, but fewer than the header has.
  const fitting = readings.filter(({ cells }) => columns.missing(columns.locate(cells)).length === 0)
  const header =
    fitting.length > 0
      ? best(fitting, ({ cells }) => columns.familiarity(cells))
      : readings.find(({ cells }) => columns.schema.isOtherHeader?.(cells))
  if (header) {
    columns.checkWidth(file, header.cells.length)
    const titles = lines.slice(0, header.index).filter(hasText).length
    return { delimiter: header.delimiter, header: header.cells, skipLines: header.index + 1, titles }
  }
  for (const delimiter of DELIMITERS) {
    const rows = readings.filter((reading) => reading.delimiter === delimiter).slice(0, LAYOUT_ROWS)
    if (columns.adoptLayout(rows.map(({ cells }) => cells)))
      return { delimiter, header: [], skipLines: 0, titles: 0, width: rows[0].cells.length, isGuessed: true }
  }
  const likeliest = best(
    readings,
    ({ cells, index }) =>
      1000 * columns.familiarity(cells) + (index === readings[0].index ? cells.length : 0),
  )
  throw columns.missingError(file, likeliest.index + 1, likeliest.cells)
}

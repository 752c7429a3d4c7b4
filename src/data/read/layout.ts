// Delimited text: finds the delimiter and the header.

import { parse } from 'csv-parse/sync'
import { TriprecError } from '../../errors.js'
import type { Columns, Guess } from './columns.js'
import { type Framing, dialect } from './records.js'

const DELIMITERS = [',', ';', '\t', '|']
const MOST_TITLE_LINES = 50
/** So many rows must fit a published layout. */
const LAYOUT_ROWS = 5
/** So many lines are tried as a header in another language, each with the values in so many after it. */
const [MOST_TRIED, SAMPLED_LINES] = [12, 60]

export interface Layout extends Framing {
  /** How many of the lines that are skipped have text and are not the header. */
  titles: number
  /** The number of columns in a file without a header. */
  width?: number
  /** The columns are those of a published layout that the rows fit. */
  isGuessed?: boolean
  guess?: Guess
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return (parse(line, dialect(delimiter))[0] ?? []).map((cell) => cell.trim())
  } catch {
    // A title may have a stray quote.
    return [line]
  }
}

interface Reading {
  /** Its first line, and the line after its last. */
  index: number
  end: number
  delimiter: string
  cells: string[]
}

/** A header may take several lines: its cells may have line breaks, or a heading may stand above some of them. */
function longerReadings(lines: string[], readings: Reading[]): Reading[] {
  return readings.flatMap(({ index, delimiter, cells }) => {
    const isOpen = (end: number): boolean => lines.slice(index, end).join('').split('"').length % 2 === 0
    let end = index + 1
    while (end < lines.length && isOpen(end)) end++
    if (end > index + 1)
      return { index, end, delimiter, cells: cellsOf(lines.slice(index, end).join('\n'), delimiter) }
    const lower = readings.find((own) => own.index === end && own.delimiter === delimiter)?.cells ?? []
    const isSubheader =
      lower.includes('') && lower.some(Boolean) && !lower.some((cell) => /^[-\d]/.test(cell))
    if (!isSubheader || cells.length < 2) return []
    const length = Math.max(cells.length, lower.length)
    return {
      index,
      end: end + 1,
      delimiter,
      cells: Array.from({ length }, (_, at) => lower[at] || cells[at] || ''),
    }
  })
}

function rowsAfter(head: string, { end, delimiter, cells }: Reading): string[][] {
  const text = head
    .split(/\r\n|\n|\r/)
    .slice(end, end + SAMPLED_LINES)
    .join('\n')
  const rows = parse(text, { ...dialect(delimiter), skip_records_with_error: true })
  return rows
    .filter(({ length }) => length > 1 && length <= cells.length + 1)
    .map((row) => row.map((cell) => cell.trim()))
}

/** Of the lines that may be a header, the one in which most is found, if that is all that is required. */
async function guessHeader<Field extends string>(
  head: string,
  readings: Reading[],
  columns: Columns<Field>,
): Promise<[Reading, Guess] | []> {
  const isHeader = ({ cells }: Reading): boolean =>
    cells.filter(Boolean).length > 1 && !cells.some((cell) => /^-?\d+[.,]\d+($|[,; ])/.test(cell))
  let [best, most]: [[Reading, Guess] | [], number] = [[], 0]
  for (const reading of readings
    .filter(isHeader)
    .sort((a, b) => a.index - b.index)
    .slice(0, MOST_TRIED)) {
    const guess = await columns.guess(reading.cells, () => rowsAfter(head, reading))
    const positions = { ...columns.locate(reading.cells), ...guess?.positions }
    const merit =
      Object.values<number>(positions).filter((own) => own >= 0).length - (guess?.byValues.length ?? 0) / 2
    columns.schema.amend?.(positions, [])
    if (guess && columns.missing(positions).length === 0 && merit > most)
      [best, most] = [[reading, guess], merit]
  }
  return best
}

export async function findLayout<Field extends string>(
  head: string,
  file: string,
  columns: Columns<Field>,
): Promise<Layout> {
  const lines = head.split(/\r\n|\n|\r/, MOST_TITLE_LINES)
  const hasText = (line: string): boolean => /[^\s,;|"]/.test(line) && !/^"?sep=/i.test(line)
  const readings = lines.flatMap((line, index) =>
    hasText(line)
      ? DELIMITERS.map((delimiter) => ({ index, end: index + 1, delimiter, cells: cellsOf(line, delimiter) }))
      : [],
  )
  if (readings.length === 0) throw new TriprecError('BAD_FORMAT', `${file} is empty.`, { file })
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
  const headers = [...readings, ...longerReadings(lines, readings)]
  const fitting = headers.filter(({ cells }) => columns.missing(columns.locate(cells)).length === 0)
  const layoutOf = ({ index, end, delimiter, cells }: Reading, guess: Guess | undefined): Layout => {
    columns.checkWidth(file, cells.length)
    return {
      delimiter,
      header: cells,
      skipLines: end,
      titles: lines.slice(0, index).filter(hasText).length,
      guess,
    }
  }
  const header =
    fitting.length > 0
      ? best(fitting, ({ cells }) => columns.familiarity(cells))
      : readings.find(({ cells }) => columns.schema.isOtherHeader?.(cells))
  if (header) return layoutOf(header, await columns.guess(header.cells, () => rowsAfter(head, header)))
  for (const delimiter of DELIMITERS) {
    const rows = readings.filter((reading) => reading.delimiter === delimiter).slice(0, LAYOUT_ROWS)
    if (columns.adoptLayout(rows.map(({ cells }) => cells)))
      return { delimiter, header: [], skipLines: 0, titles: 0, width: rows[0].cells.length, isGuessed: true }
  }
  const [guessed, guess] = await guessHeader(head, headers, columns)
  if (guessed) return layoutOf(guessed, guess)
  const likeliest = best(
    readings,
    ({ cells, index }) =>
      1000 * columns.familiarity(cells) +
      (index === readings[0].index ? cells.length : 0) +
      (cells.some((cell) => /^-?\d/.test(cell)) ? 0 : new Set(cells).size),
  )
  throw columns.missingError(file, likeliest.index + 1, likeliest.cells)
}

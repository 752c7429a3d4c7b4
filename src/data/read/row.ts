import * as check from '../../check.js'
import { type ErrorCode, TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { Gathered, Positions } from './columns.js'

/** Why a row cannot be used. It is thrown for every bad row, so it is no Error and takes no stack trace. */
export class BadRow {
  readonly code: 'UNREADABLE_ROW' | 'UNLISTED_PLACE' | 'REPEATED_ROW'
  readonly field: string | undefined
  readonly problem: string

  constructor(code: BadRow['code'], field: string | undefined, problem: string) {
    this.code = code
    this.field = field
    this.problem = problem
  }
}

/** In text that is made from a workbook or Parquet, it stands for a line break within a cell. */
export const LINE_SEPARATOR = '\u2028'

/** What spreadsheets and databases write for an empty cell. */
const NOTHING = /^(|-|nan|null|none|n\/?a|#n\/a|\\n|undefined)$/i

const [PLUS, ZERO, NINE] = [43, 48, 57]

function contentOf(value: unknown): unknown {
  if (typeof value !== 'string') return Number.isNaN(value) ? undefined : value
  const isNumber = value.charCodeAt(0) >= ZERO && value.charCodeAt(0) <= NINE
  return !isNumber && value.length < 10 && NOTHING.test(value) ? undefined : value
}

/** A list becomes its items with commas between them, and an object its name. */
export function textOf(value: unknown): string {
  if (value === undefined) return ''
  if (typeof value !== 'object') return String(value).normalize()
  const nameOf = (item: unknown): unknown =>
    check.isRecord(item) ? (item.name ?? item.title ?? item.value) : item
  const names = (Array.isArray(value) ? value : [value]).map(nameOf)
  return names
    .filter((name) => typeof name === 'string')
    .join(', ')
    .normalize()
}

export function isVisibleAscii(code: number): boolean {
  return code > 32 && code < 127
}

/** Nearly every id is so, and needs neither composing nor any other check. */
function isPlainId(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code < 32 || code > 126 || code === PLUS) return false
  }
  return text.length <= LIMITS.idLength
}

/** The row being read. One object serves all the rows of a table. */
export class Row<Field extends string> {
  readonly file: string
  /** What `line` counts: rows and JSON records have no line of their own. */
  unit: 'line' | 'record' = 'line'
  line = 0
  cells: unknown[] = []
  header: string[] = []
  positions = {} as Positions<Field>
  gathered: Gathered<Field> = {}
  delimiter: string | undefined

  /** The text was made from a workbook or Parquet, whose numbers have a decimal point whatever their locale. */
  isConverted = false
  /** How a position in one cell was read, where that was a guess. */
  guessedOrder: string | undefined

  constructor(file: string) {
    this.file = file
  }

  /** `given` is the user's. Files with semicolons come from places that write decimal commas. */
  decimalMark(given: string | undefined): string {
    return this.isConverted ? '.' : (given ?? (this.delimiter === ';' ? ',' : '.'))
  }

  has(field: Field): boolean {
    return this.positions[field] >= 0
  }

  /** The cell, trimmed if it is text; undefined if it is blank. */
  value(field: Field): unknown {
    return this.valueAt(this.positions[field])
  }

  valueAt(position: number): unknown {
    const cell = position < 0 ? undefined : this.cells[position]
    if (typeof cell !== 'string') return cell ?? undefined
    if (isVisibleAscii(cell.charCodeAt(0)) && isVisibleAscii(cell.charCodeAt(cell.length - 1))) return cell
    const text = cell.trim()
    // The parser leaves the quotes on a cell that has a space after them.
    const keptQuotes = this.delimiter && cell.endsWith(' ') && text.startsWith('"') && text.endsWith('"')
    return (keptQuotes ? text.slice(1, -1).trim() : text) || undefined
  }

  /** As {@link value}, but `NULL`, `n/a` and the like are blank too. */
  content(field: Field): unknown {
    return this.contentAt(this.positions[field])
  }

  contentAt(position: number): unknown {
    return position < 0 ? undefined : contentOf(this.valueAt(position))
  }

  text(field: Field): string {
    const text = textOf(this.content(field))
    return this.isConverted ? text.replaceAll(LINE_SEPARATOR, ' ') : text
  }

  /** As {@link text}, but with its line breaks. */
  lines(field: Field): string {
    return textOf(this.content(field)).replaceAll(LINE_SEPARATOR, '\n')
  }

  /** The cells that make up a field together, by their keys. Blank ones are left out. */
  parts(field: Field): Record<string, unknown> {
    if (!this.gathered[field]) return {}
    const cells = this.gathered[field].map(([key, at]) => [key, this.contentAt(at)])
    return Object.fromEntries(cells.filter(([, cell]) => cell !== undefined))
  }

  /** The header of a field's column, or else its number. */
  column(field: Field): string {
    return this.header[this.positions[field]] ?? (this.has(field) ? String(this.positions[field] + 1) : field)
  }

  optionalId(field: Field, position = this.positions[field]): string | undefined {
    const value = this.valueAt(position)
    if (value === undefined || value === 'NULL' || value === '\\N') return undefined
    if (typeof value === 'string' && isPlainId(value)) return value
    if (Number.isSafeInteger(value) || typeof value === 'bigint') return String(value)
    if (typeof value !== 'string') throw this.unreadable(field, 'cannot be an id; give it as text')
    if (value.length > LIMITS.idLength) throw this.unreadable(field, 'is too long for an id')
    if (value.includes('\n'))
      throw this.error('BAD_FORMAT', field, 'the id runs over several lines. Close the open quote.')
    if (value.includes('E+') && /^\d([.,]\d+)?E\+\d+$/.test(value)) {
      throw this.unreadable(field, 'is an id that a spreadsheet has rounded; export the column as text')
    }
    return value.normalize()
  }

  id(field: Field): string {
    const id = this.optionalId(field)
    if (id === undefined) throw new BadRow('UNREADABLE_ROW', field, 'the cell is empty')
    return id
  }

  unreadable(field: Field, problem: string): BadRow {
    const value = this.value(field)
    return new BadRow(
      'UNREADABLE_ROW',
      field,
      value === undefined ? 'the cell is empty' : `${check.show(value)} ${problem}`,
    )
  }

  where(field?: Field): string {
    const column = field === undefined ? '' : `, column ${check.show(this.column(field))}`
    return `${this.file}, ${this.unit} ${this.line}${column}`
  }

  error(code: ErrorCode, field: Field | undefined, problem: string): TriprecError {
    const details = { file: this.file, line: this.line, column: field && this.column(field) }
    return new TriprecError(code, `${this.where(field)}: ${problem}`, details)
  }
}

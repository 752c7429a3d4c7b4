import * as check from '../../check.js'
import { type ErrorCode, TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { Positions } from './columns.js'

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

/** What spreadsheets and databases write for an empty cell. */
const NOTHING = /^(|-|nan|null|none|n\/?a|#n\/a|\\n|undefined)$/i

/** The row being read. One object serves all the rows of a table. */
export class Row<Field extends string> {
  readonly file: string
  /** What `line` counts: rows and JSON records have no line of their own. */
  unit: 'line' | 'record' = 'line'
  line = 0
  cells: unknown[] = []
  header: string[] = []
  positions = {} as Positions<Field>
  delimiter: string | undefined

  constructor(file: string) {
    this.file = file
  }

  /** Files with semicolons come from places that write decimal commas. */
  get likelyDecimal(): string {
    return this.delimiter === ';' ? ',' : '.'
  }

  has(field: Field): boolean {
    return this.positions[field] >= 0
  }

  /** The cell, trimmed if it is text; undefined if it is blank. */
  value(field: Field): unknown {
    const position = this.positions[field]
    const cell = position < 0 ? undefined : this.cells[position]
    if (typeof cell !== 'string') return cell ?? undefined
    const text = cell.trim()
    // The parser leaves the quotes on a cell that has a space after them.
    const keptQuotes = this.delimiter && cell.endsWith(' ') && text.startsWith('"') && text.endsWith('"')
    return (keptQuotes ? text.slice(1, -1).trim() : text) || undefined
  }

  /** As {@link value}, but `NULL`, `n/a` and the like are blank too. */
  content(field: Field): unknown {
    const value = this.value(field)
    return (typeof value === 'string' && value.length < 10 && NOTHING.test(value)) || Number.isNaN(value)
      ? undefined
      : value
  }

  text(field: Field): string {
    const value = this.content(field)
    return typeof value === 'object'
      ? Array.isArray(value)
        ? value.filter((part) => typeof part === 'string').join(', ')
        : ''
      : String(value ?? '').normalize()
  }

  optionalId(field: Field): string | undefined {
    const value = this.value(field)
    if (value === undefined || value === 'NULL' || value === '\\N') return undefined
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
    const column = field === undefined ? '' : `, column ${check.show(this.#column(field))}`
    return `${this.file}, ${this.unit} ${this.line}${column}`
  }

  error(code: ErrorCode, field: Field | undefined, problem: string): TriprecError {
    const details = { file: this.file, line: this.line, column: field && this.#column(field) }
    return new TriprecError(code, `${this.where(field)}: ${problem}`, details)
  }

  #column(field: Field): string {
    return this.header[this.positions[field]] ?? (this.has(field) ? String(this.positions[field] + 1) : field)
  }
}

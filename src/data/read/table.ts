// Reads a table of any form row by row, and accounts for every row that is not used.

import * as check from '../../check.js'
import { TriprecError, messageOf } from '../../errors.js'
import { Pacer } from '../../pacing.js'
import type { ColumnMap, DatasetOptions, FileSource, Rows } from '../options.js'
import type { Warnings } from '../warnings.js'
import { type Chunks, limitLines, nameOf, peek, readUtf8 } from './bytes.js'
import { Columns, type Schema } from './columns.js'
import { findLayout, readRecords } from './csv.js'
import { flatten, jsonKind, readJsonDocument, readJsonLines } from './json.js'
import { BadRow, Row } from './row.js'

export type Source = { file: FileSource } | { rows: Rows }

export interface Reading {
  options: DatasetOptions
  warnings: Warnings
}

const HEAD_BYTES = 1 << 15
/** With at least this many unreadable rows, and more than readable ones, the file is misunderstood. */
const MANY_ROWS = 20

/** Calls `use` for each row. It throws a {@link BadRow} to have the row skipped and counted. */
export async function readTable<Field extends string>(
  source: Source,
  schema: Schema<Field>,
  reading: Reading,
  use: (row: Row<Field>) => void,
): Promise<void> {
  const mapping = (reading.options.columns as Record<string, ColumnMap<Field>> | undefined)?.[schema.role]
  const name = 'file' in source ? nameOf(source.file, schema.role) : schema.role
  const reader = new TableReader(new Columns(schema, mapping), new Row<Field>(name), reading, use)
  await ('file' in source ? reader.readFile(source.file) : reader.readRows(source.rows))
  reader.finish()
}

function hasText(cell: string): boolean {
  return cell.trim() !== ''
}

/** What marks a line as no row of its table, whatever its cells say. */
function shapeProblem(cells: string[], header: string[]): BadRow | undefined {
  if (header.length > 0 && cells.length > header.length && cells.slice(header.length).some(hasText)) {
    const problem = `the row has ${cells.length} cells for ${header.length} columns; quote cells that hold the delimiter`
    return new BadRow('UNREADABLE_ROW', undefined, problem)
  }
  if (cells.length === 1 && header.length > 2)
    return new BadRow('UNREADABLE_ROW', undefined, `${check.show(cells[0])} is not a row of the table`)
  const isHeader =
    cells.length === header.length && cells.every((cell, index) => cell.trim() === header[index])
  return isHeader ? new BadRow('REPEATED_ROW', undefined, 'the header comes again') : undefined
}

class TableReader<Field extends string> {
  readonly #columns: Columns<Field>
  readonly #row: Row<Field>
  readonly #reading: Reading
  readonly #use: (row: Row<Field>) => void
  readonly #pacer: Pacer
  #used = 0
  #skipped = 0
  #unreadable = 0
  #firstProblem: TriprecError | undefined

  constructor(columns: Columns<Field>, row: Row<Field>, reading: Reading, use: (row: Row<Field>) => void) {
    this.#columns = columns
    this.#row = row
    this.#reading = reading
    this.#use = use
    this.#pacer = new Pacer(reading.options.signal)
  }

  async readFile(source: FileSource): Promise<void> {
    const { file } = this.#row
    const { head, all, close } = await peek(
      readUtf8(source, file, this.#reading.options.encoding, this.#reading.warnings),
      HEAD_BYTES,
    )
    try {
      const text = head.toString().replace(/^\ufeff/, '')
      const kind = jsonKind(text)
      if (kind === 'document') await this.readRows((await readJsonDocument(all, file)) as object[])
      else if (kind === 'lines')
        for await (const records of readJsonLines(all, file)) await this.#readObjects(records)
      else await this.#readCsv(text, limitLines(all, file))
    } finally {
      await close()
    }
  }

  async readRows(rows: Rows): Promise<void> {
    const { file } = this.#row
    if (typeof rows !== 'object' || !(Symbol.iterator in rows || Symbol.asyncIterator in rows)) {
      throw check.invalid(file, 'an array or another iterable of rows (loadDataset takes files)', rows)
    }
    this.#row.unit = 'record'
    try {
      if (Symbol.iterator in rows) return await this.#readObjects(rows)
      for await (const record of rows) await this.#readObjects([record])
    } catch (error) {
      if (error instanceof TriprecError) throw error
      throw new TriprecError('FILE_ERROR', `Reading ${file} failed: ${messageOf(error)}`, { file }, error)
    }
  }

  finish(): void {
    const isMisread = this.#unreadable >= MANY_ROWS && this.#unreadable > this.#used
    if (this.#firstProblem && (this.#used === 0 || isMisread)) {
      const { code, message, details } = this.#firstProblem
      throw new TriprecError(
        code,
        `${message} ${this.#skipped} of ${this.#skipped + this.#used} rows cannot be used.`,
        details,
      )
    }
  }

  async #readCsv(head: string, chunks: Chunks): Promise<void> {
    const row = this.#row
    const layout = findLayout(head, row.file, this.#columns)
    this.#reading.warnings.add('TITLE_ROW', () => row.file, layout.titles)
    Object.assign(row, {
      header: layout.header,
      delimiter: layout.delimiter,
      positions: this.#columns.locate(layout.header),
    })
    for await (const records of readRecords(chunks, row.file, layout)) {
      for (const { cells, line } of records) {
        row.cells = cells
        row.line = layout.skipLines + line
        if (!cells.some(hasText)) continue
        const problem = shapeProblem(cells, layout.header)
        if (problem) this.#skip(problem)
        else this.#take()
      }
      if (this.#pacer.isDue(Infinity)) await this.#pacer.rest()
    }
  }

  async #readObjects(records: Iterable<unknown>): Promise<void> {
    const row = this.#row
    for (const record of records) {
      if (this.#pacer.isDue()) await this.#pacer.rest()
      row.line++
      if (record === null && row.unit === 'line') continue
      const flat = flatten(record)
      if (typeof flat !== 'object' || flat === null) {
        this.#skip(new BadRow('UNREADABLE_ROW', undefined, 'this is not a JSON object'))
        continue
      }
      const keys = Object.keys(flat)
      if (
        row.header.length === 0 ||
        keys.length !== row.header.length ||
        keys.some((key, index) => key !== row.header[index])
      ) {
        row.header = keys
        row.positions = this.#columns.locate(keys)
        if (this.#used === 0 && this.#columns.missing(row.positions).length > 0) {
          this.#firstProblem ??= this.#columns.missingError(row.file, row.line, keys)
        }
      }
      row.cells = Object.values(flat)
      this.#take()
    }
  }

  #take(): void {
    try {
      this.#use(this.#row)
      this.#used++
    } catch (error) {
      if (!(error instanceof BadRow)) throw error
      this.#skip(error)
    }
  }

  #skip({ code, field, problem }: BadRow): void {
    this.#skipped++
    if (code === 'UNREADABLE_ROW') this.#unreadable++
    if (code !== 'REPEATED_ROW')
      this.#firstProblem ??= this.#row.error('BAD_DATA', field as Field, `${problem}.`)
    this.#reading.warnings.add(code, () => `${this.#row.where(field as Field)}: ${problem}`)
  }
}

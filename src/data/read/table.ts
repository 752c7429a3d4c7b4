// Reads a table of any form row by row, and accounts for every row that is not used.

import * as check from '../../check.js'
import { TriprecError, messageOf } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import { Pacer } from '../../pacing.js'
import type { ColumnMap, DatasetOptions, FileSource, Rows } from '../options.js'
import { Warnings } from '../warnings.js'
import { type Chunks, limitLines, nameOf, open, peek } from './bytes.js'
import { ColumnUse, type TableSummary } from './column-use.js'
import { Columns, type Guess, type Schema } from './columns.js'
import { type Part, unwrap } from './containers.js'
import { readUtf8 } from './encoding.js'
import { flatten } from './flatten.js'
import { mapFormatOf } from './formats.js'
import { jsonKind, readJsonDocument, readJsonLines } from './json.js'
import { findLayout } from './layout.js'
import { readRecords } from './records.js'
import { BadRow, Row, isVisibleAscii } from './row.js'

export type Source = { file: FileSource } | { rows: Rows }

export interface Reading {
  options: DatasetOptions
  warnings: Warnings
  /** Each table adds what was read of it. */
  tables: TableSummary[]
}

const HEAD_BYTES = 1 << 15
/** With at least this many unreadable rows, and more than readable ones, the file is misunderstood. */
const MANY_ROWS = 20
const [SAMPLED_RECORDS, MOST_SAMPLED_KEYS] = [50, 500]

/**
 * Calls `use` for each row. It throws a {@link BadRow} to have the row skipped and counted. `unread` is asked
 * afterwards for the fields that turned out not to be needed.
 */
export async function readTable<Field extends string>(
  source: Source,
  schema: Schema<Field>,
  reading: Reading,
  use: (row: Row<Field>) => void,
  unread: (has: (field: Field) => boolean) => Field[] = () => [],
): Promise<void> {
  const { role } = schema
  const mapping = (reading.options.columns as Record<string, ColumnMap<Field>> | undefined)?.[role]
  // This checks the mapping, before any file is open.
  const columns = new Columns(schema, mapping)
  if ('rows' in source) {
    const reader = new TableReader(role, columns, reading, use)
    await reader.readRows(source.rows)
    return reader.finish(unread)
  }
  const file = nameOf(source.file, role)
  let packedBytes = 0
  const counted = async function* (): Chunks {
    for await (const chunk of open(source.file, file)) {
      packedBytes += chunk.length
      yield chunk
    }
  }
  const text = await unwrap(
    { name: file, file, open: counted },
    {
      packedBytes: () => packedBytes,
      table: role,
      named: (reading.options.sheets as Record<string, string | undefined> | undefined)?.[role],
      tryText: (part) => tryHeader(part, new Columns(schema, mapping), reading),
      signal: reading.options.signal,
    },
  )
  const reader = new TableReader(text.file, columns, reading, use)
  await reader.readText(text)
  reader.finish(unread)
}

/** Reads as far as the first row, and rejects if that lacks a column. */
async function tryHeader<Field extends string>(
  part: Part,
  columns: Columns<Field>,
  { options }: Reading,
): Promise<void> {
  const trial = { options, warnings: new Warnings(false), tables: [] }
  const reader = new TableReader(part.file, columns, trial, () => {})
  await reader.readText(part, true)
  reader.checkColumns()
}

/** The first are copied, as a source may give one object again and again. Later ones are read as they come. */
async function* batchesOf(rows: Rows): AsyncIterable<Iterable<unknown>> {
  const copy = (row: unknown): unknown => (check.isRecord(row) && !Array.isArray(row) ? { ...row } : row)
  let count = 0
  if (!(Symbol.iterator in rows)) {
    for await (const row of rows) yield [count++ < SAMPLED_RECORDS ? copy(row) : row]
    return
  }
  const iterator = rows[Symbol.iterator]()
  for (; count < SAMPLED_RECORDS; count++) {
    const next = iterator.next()
    if (next.done) return
    yield [copy(next.value)]
  }
  yield { [Symbol.iterator]: () => iterator }
}

function hasText(cell: string): boolean {
  return isVisibleAscii(cell.charCodeAt(0)) || cell.trim() !== ''
}

/** What marks a line as no row of its table, whatever its cells say. */
function shapeProblem(cells: string[], header: string[]): BadRow | undefined {
  if (header.length > 0 && cells.length > header.length && cells.slice(header.length).some(hasText)) {
    const problem = `the row has ${cells.length} cells for ${header.length} columns; quote cells that hold the delimiter`
    return new BadRow('UNREADABLE_ROW', undefined, problem)
  }
  if (cells.length === 1 && header.length > 2)
    return new BadRow('UNREADABLE_ROW', undefined, `${check.show(cells[0])} is not a row of the table`)
  if (cells.length !== header.length) return undefined
  for (let index = 0; index < cells.length; index++)
    if (cells[index].trim() !== header[index]) return undefined
  return new BadRow('REPEATED_ROW', undefined, 'the header comes again')
}

class TableReader<Field extends string> {
  readonly #columns: Columns<Field>
  readonly #row: Row<Field>
  readonly #reading: Reading
  readonly #use: (row: Row<Field>) => void
  readonly #pacer: Pacer
  readonly #columnUse = new ColumnUse<Field>()
  #used = 0
  #skipped = 0
  #blankRows = 0
  #unreadable = 0
  #firstProblem: TriprecError | undefined

  constructor(file: string, columns: Columns<Field>, reading: Reading, use: (row: Row<Field>) => void) {
    this.#columns = columns
    this.#row = new Row(file)
    this.#reading = reading
    this.#use = use
    this.#pacer = new Pacer(reading.options.signal)
  }

  /** With `isTrial`, it stops as soon as the columns are known. */
  async readText(part: Part, isTrial = false): Promise<void> {
    this.#row.isConverted = part.isConverted ?? false
    const [{ file }, { options, warnings }] = [this.#row, this.#reading]
    const { head, all, close } = await peek(
      readUtf8(part.open(), file, options.encoding, warnings),
      HEAD_BYTES,
    )
    try {
      const text = head.toString().replace(/^\ufeff/, '')
      const [kind, mapFormat] = [jsonKind(text), mapFormatOf(text, file)]
      if (mapFormat) {
        const { readMapFile } = await import('./map-files.js')
        this.#row.unit = 'record'
        await this.#readBatches(readMapFile(mapFormat, all, file))
      } else if (kind === 'document') await this.readRows((await readJsonDocument(all, file)) as object[])
      else if (kind === 'lines') await this.#readBatches(readJsonLines(all, file), isTrial)
      else if (isTrial) await findLayout(text, file, this.#columns)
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
      await this.#readBatches(batchesOf(rows))
    } catch (error) {
      if (error instanceof TriprecError) throw error
      throw new TriprecError('FILE_ERROR', `Reading ${file} failed: ${messageOf(error)}`, { file }, error)
    }
  }

  /** Records have no header, so only all of them together show that a column is not there. */
  checkColumns(): void {
    const seen = this.#columnUse.columns
    if (this.#row.delimiter || seen.length === 0) return
    const missing = this.#columns.missingAmong((field) => this.#columnUse.has(field))
    if (missing.length > 0) throw this.#columns.missingError(this.#row.file, 1, seen, missing)
  }

  finish(unread: (has: (field: Field) => boolean) => Field[]): void {
    this.checkColumns()
    const isMisread = this.#unreadable >= MANY_ROWS && this.#unreadable > this.#used
    if (this.#firstProblem && (this.#used === 0 || isMisread)) {
      const { code, message, details } = this.#firstProblem
      throw new TriprecError(
        code,
        `${message} ${this.#skipped} of ${this.#skipped + this.#used} rows cannot be used.`,
        details,
      )
    }
    const { file, guessedOrder } = this.#row
    if (guessedOrder && check.isAbsent(this.#reading.options.swapCoordinates))
      this.#reading.warnings.add('GUESSED_ORDER', () => `${file}, with the ${guessedOrder} first`)
    const fields = unread((field) => this.#columnUse.has(field))
    this.#reading.tables.push(this.#columnUse.summary(this.#columns.schema.role, this.#row.file, fields))
  }

  #setHeader(header: string[], width: number, nestedFrom?: number): void {
    const row = this.#row
    row.header = header
    row.positions = this.#columns.locate(header, nestedFrom)
    row.gathered = this.#columns.gather(header, row.positions)
    const names = Array.from({ length: width }, (_, position) => header[position] ?? String(position + 1))
    this.#columnUse.add(names, row.positions, row.gathered)
  }

  async #readCsv(head: string, chunks: Chunks): Promise<void> {
    const row = this.#row
    const layout = await findLayout(head, row.file, this.#columns)
    this.#reading.warnings.add('TITLE_ROW', () => row.file, layout.titles)
    if (layout.isGuessed) this.#reading.warnings.add('GUESSED_COLUMNS', () => row.file)
    this.#adopt(layout.header, layout.guess)
    row.delimiter = layout.delimiter
    this.#setHeader(layout.header, layout.width ?? layout.header.length)
    for await (const { records, lineOf } of readRecords(chunks, row.file, layout)) {
      for (let index = 0; index < records.length; index++) {
        const cells = records[index]
        if (!cells.some(hasText)) {
          this.#checkBlankRows(lineOf(index) - row.line)
          continue
        }
        row.cells = cells
        row.line = lineOf(index)
        const problem = shapeProblem(cells, layout.header)
        if (problem) this.#skip(problem)
        else this.#take()
      }
      if (this.#pacer.isDue(Infinity)) await this.#pacer.rest()
    }
  }

  #checkBlankRows(count: number): void {
    if (count > LIMITS.blankRows)
      throw this.#row.error(
        'LIMIT_EXCEEDED',
        undefined,
        `there are over ${LIMITS.blankRows} blank rows here. Remove them.`,
      )
  }

  #adopt(header: string[], guess: Guess | undefined): void {
    if (!guess) return
    this.#columns.adopt(header, guess)
    const taken = guess.byValues.map((field) => `${check.show(header[guess.positions[field]])} as ${field}`)
    this.#reading.warnings.add(
      'GUESSED_COLUMNS',
      () => `${this.#row.file}, with ${taken.join(', ')}`,
      Math.min(1, taken.length),
    )
  }

  /** The first records are held back, until there are enough to guess their columns from. */
  async #readBatches(batches: AsyncIterable<Iterable<unknown>>, isTrial = false): Promise<void> {
    let held: unknown[] | undefined = []
    for await (const records of batches) {
      if (!held) await this.#readObjects(records)
      else if ((held = [...held, ...records]).length >= SAMPLED_RECORDS) {
        await this.#readFirstObjects(held)
        if (isTrial) return
        held = undefined
      }
      if (this.#pacer.isDue()) await this.#pacer.rest()
    }
    if (held) await this.#readFirstObjects(held)
  }

  async #readFirstObjects(records: unknown[]): Promise<void> {
    const some = records.slice(0, SAMPLED_RECORDS).filter(check.isRecord)
    const flat = some.map((record) => flatten(record, this.#columns.leadsToColumn))
    const keysOf = (isNested: boolean): string[] =>
      flat.flatMap(({ keys, nestedFrom }) => (isNested ? keys.slice(nestedFrom) : keys.slice(0, nestedFrom)))
    const outer = new Set(keysOf(false))
    const header = [...new Set([...outer, ...keysOf(true)])].slice(0, MOST_SAMPLED_KEYS)
    const rows = (): unknown[][] =>
      flat.map(({ keys, cells }) => header.map((key) => cells[keys.indexOf(key)]))
    this.#adopt(header, await this.#columns.guess(header, rows, outer.size))
    await this.#readObjects(records)
  }

  async #readObjects(records: Iterable<unknown>): Promise<void> {
    const row = this.#row
    for (const record of records) {
      if (this.#pacer.isDue()) await this.#pacer.rest()
      row.line++
      this.#blankRows = record === null && row.unit === 'line' ? this.#blankRows + 1 : 0
      this.#checkBlankRows(this.#blankRows)
      if (this.#blankRows > 0) continue
      if (typeof record !== 'object' || record === null) {
        this.#skip(new BadRow('UNREADABLE_ROW', undefined, 'this is not a JSON object'))
        continue
      }
      const { keys, cells, nestedFrom } = flatten(record, this.#columns.leadsToColumn)
      const { header } = row
      if (header.length === 0 || keys.length !== header.length || keys.some((key, at) => key !== header[at]))
        this.#setHeader(keys, keys.length, nestedFrom)
      row.cells = cells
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

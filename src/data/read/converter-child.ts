// The program that converter.ts starts: reads a workbook or Parquet from standard input, and writes text.

import { once } from 'node:events'
import { buffer } from 'node:stream/consumers'
import type { SchemaElement } from 'hyparquet'

const REFUSED = 65
const BATCH_ROWS = 1000
/** So that the text is known for UTF-8, whatever `encoding` says of the other files. */
const BYTE_ORDER_MARK = '\ufeff'

async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain')
}

function cellText(value: unknown): string {
  const text = String(value ?? '').replaceAll('\0', '')
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""').replaceAll(/[\r\n]+/g, ' ')}"` : text
}

/** A workbook's times have no zone, and one in its first days is a time of day or a length of time. */
function workbookCell(value: unknown): string {
  if (!(value instanceof Date)) return cellText(value)
  if (Number.isNaN(value.getTime())) return 'not a date'
  const time = new Date(Math.round(value.getTime() / 1000) * 1000).toISOString()
  return value.getUTCFullYear() <= 1904 ? time.slice(11, 19) : time.slice(0, 19).replace('T00:00:00', '')
}

async function convertWorkbook(bytes: Buffer): Promise<void> {
  const { default: readWorkbook } = await import('read-excel-file/node')
  for (const { sheet, data } of await readWorkbook(bytes)) {
    if (data.length === 0) continue
    await write(`${sheet.replaceAll('\0', '')}\0${BYTE_ORDER_MARK}`)
    for (const row of data) await write(`${row.map(workbookCell).join(',')}\n`)
    await write('\0')
  }
}

const PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 }

/** Times become text. One that is not adjusted to UTC is a local time, as pandas writes one without a zone. */
function parquetCell(value: unknown, { logical_type: type, converted_type: older }: SchemaElement): unknown {
  if (type?.type === 'TIME' && value !== null && value !== undefined)
    return new Date((1000 * Number(value)) / PER_SECOND[type.unit]).toJSON()?.slice(11, 19)
  if (!(value instanceof Date)) return value
  const isLocal = type?.type === 'TIMESTAMP' ? !type.isAdjustedToUTC : (type?.type ?? older) === 'DATE'
  return isLocal ? value.toJSON()?.replace(/(T00:00:00\.000)?Z$/, '') : value.toJSON()
}

async function convertParquet(bytes: Buffer): Promise<void> {
  const { parquetMetadata, parquetReadObjects, parquetSchema } = await import('hyparquet')
  const { compressors } = await import('hyparquet-compressors')
  const file = new Uint8Array(bytes).buffer
  const metadata = parquetMetadata(file)
  const columns = parquetSchema(metadata).children
  const names = columns.map(({ element }) => element.name)
  const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null
  let isNested = columns.some(({ children }) => children.length > 0)

  let rowStart = 0
  await write(BYTE_ORDER_MARK)
  for (const { num_rows: count } of metadata.row_groups) {
    const rowEnd = rowStart + Number(count)
    const rows = await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd })
    for (const row of rows)
      for (const { element } of columns) row[element.name] = parquetCell(row[element.name], element)
    if (rowStart === 0 && rows.length > 0) {
      isNested ||= rows.some((row) => Object.values(row).some(isObject))
      if (!isNested) await write(`${names.map(cellText).join(',')}\n`)
    }
    const line = (row: Record<string, unknown>): string =>
      isNested
        ? `${JSON.stringify(row, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value))}\n`
        : `${names.map((name) => cellText(row[name])).join(',')}\n`
    for (let at = 0; at < rows.length; at += BATCH_ROWS)
      await write(
        rows
          .slice(at, at + BATCH_ROWS)
          .map(line)
          .join(''),
      )
    rowStart = rowEnd
  }
}

// The host has gone, or has read enough.
process.stdout.on('error', () => process.exit())
try {
  await (process.argv[2] === 'xlsx' ? convertWorkbook : convertParquet)(await buffer(process.stdin))
} catch (error) {
  process.stderr.write(error instanceof Error ? error.message : String(error))
  process.exitCode = REFUSED
}

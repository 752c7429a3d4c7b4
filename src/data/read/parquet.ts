// Parquet as text: CSV, or JSON Lines if it has nested columns. Only the converter's child process loads this.

import { isUtf8 } from 'node:buffer'
import { type SchemaElement, parquetMetadata, parquetReadObjects, parquetSchema } from 'hyparquet'
import { compressors } from 'hyparquet-compressors'
import { middleOf } from './flatten.js'
import { LINE_SEPARATOR } from './row.js'
import { pointsInWkb } from './wkb.js'

const BATCH_ROWS = 1000
const PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 }

function cellText(value: unknown): string {
  const text = String(value ?? '')
    .replaceAll('\0', '')
    .replaceAll(/\r\n?|\n/g, LINE_SEPARATOR)
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** To the digit, from a whole number or its bytes. */
function decimal(unscaled: unknown, scale: number): string {
  const hex = unscaled instanceof Uint8Array ? Buffer.from(unscaled).toString('hex') : undefined
  const whole =
    hex === undefined ? BigInt(unscaled as number) : BigInt.asIntN(4 * hex.length, BigInt(`0x0${hex}`))
  const digits = String(whole < 0 ? -whole : whole).padStart(scale + 1, '0')
  const [integer, fraction] = [digits.slice(0, digits.length - scale), digits.slice(digits.length - scale)]
  return `${whole < 0 ? '-' : ''}${integer}.${fraction}`.replace(/\.?0*$/, '')
}

/** From its months, days and milliseconds. */
function interval(bytes: Uint8Array): string {
  const [months, days, milliseconds] = [0, 4, 8].map((at) => Buffer.from(bytes).readUInt32LE(at))
  return `P${30 * months + days}DT${milliseconds / 1000}S`
}

/** Bytes of no stated type are geometry, or else text. */
function fromBytes(bytes: Uint8Array): string {
  const middle = middleOf(pointsInWkb(bytes))
  if (middle) return `POINT(${middle.lon} ${middle.lat})`
  const buffer = Buffer.from(bytes)
  // Decoding would make different ids alike.
  return isUtf8(buffer) ? buffer.toString() : buffer.toString('hex')
}

/** Times become text. One that is not adjusted to UTC is a local time, as pandas writes one without a zone. */
function plainCell(
  value: unknown,
  { logical_type: type, converted_type: older, scale = 0 }: SchemaElement,
): unknown {
  if (value === null || value === undefined) return value
  if (type?.type === 'DECIMAL' || older === 'DECIMAL')
    return decimal(value, type?.type === 'DECIMAL' ? type.scale : scale)
  if (older === 'INTERVAL') return interval(value as Uint8Array)
  if (type?.type === 'TIME')
    return new Date((1000 * Number(value)) / PER_SECOND[type.unit]).toJSON()?.slice(11, 19)
  if (value instanceof Uint8Array) return fromBytes(value)
  // As a spreadsheet shows it, which is how the reader of ids knows that one has been rounded.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return value.toExponential().toUpperCase()
  if (!(value instanceof Date)) return value
  const isLocal = type?.type === 'TIMESTAMP' ? !type.isAdjustedToUTC : (type?.type ?? older) === 'DATE'
  return isLocal ? value.toJSON()?.replace(/(T00:00:00\.000)?Z$/, '') : value.toJSON()
}

function nestedValue(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value instanceof Uint8Array ? fromBytes(value) : value
}

export async function* parquetAsText(bytes: Buffer): AsyncIterable<string> {
  const file = new Uint8Array(bytes).buffer
  const metadata = parquetMetadata(file)
  const { children } = parquetSchema(metadata)
  const columns = children.map(({ element }) => ({ ...element }))
  // hyparquet would round a decimal to a double, and refuse an interval. Without their types, it leaves them alone.
  for (const { element } of children)
    if (
      element.converted_type === 'DECIMAL' ||
      element.converted_type === 'INTERVAL' ||
      element.logical_type?.type === 'DECIMAL'
    )
      Object.assign(element, { converted_type: undefined, logical_type: undefined })
  const names = columns.map(({ name }) => name)
  const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null
  let isNested = children.some((column) => column.children.length > 0)
  const line = (row: Record<string, unknown>): string =>
    `${isNested ? JSON.stringify(row, nestedValue) : names.map((name) => cellText(row[name])).join(',')}\n`

  let rowStart = 0
  for (const { num_rows: count } of metadata.row_groups) {
    const rowEnd = rowStart + Number(count)
    const rows = await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd, utf8: false })
    for (const row of rows)
      for (const column of columns) row[column.name] = plainCell(row[column.name], column)
    if (rowStart === 0 && rows.length > 0) {
      isNested ||= rows.some((row) => Object.values(row).some(isObject))
      if (!isNested) yield `${names.map(cellText).join(',')}\n`
    }
    for (let at = 0; at < rows.length; at += BATCH_ROWS)
      yield rows
        .slice(at, at + BATCH_ROWS)
        .map(line)
        .join('')
    rowStart = rowEnd
  }
}

// The program that converter.ts starts: reads a workbook or Parquet from standard input, and writes text.

import { once } from 'node:events'
import { buffer } from 'node:stream/consumers'

const REFUSED = 65
/** So that the text is known for UTF-8, whatever `encoding` says of the other files. */
const BYTE_ORDER_MARK = '\ufeff'

async function write(text: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain')
}

async function convertWorkbook(bytes: Buffer): Promise<void> {
  const { native } = await import('../../addon.js')
  for (const { name, csv } of native.readSheets(bytes))
    for (const part of [`${name.replaceAll('\0', '')}\0${BYTE_ORDER_MARK}`, csv, '\0']) await write(part)
}

async function convertParquet(bytes: Buffer): Promise<void> {
  const { parquetAsText } = await import('./parquet.js')
  await write(BYTE_ORDER_MARK)
  for await (const text of parquetAsText(bytes)) await write(text)
}

// The host has gone, or has read enough.
process.stdout.on('error', () => process.exit())
try {
  await (process.argv[2] === 'Parquet' ? convertParquet : convertWorkbook)(await buffer(process.stdin))
} catch (error) {
  process.stderr.write(error instanceof Error ? error.message : String(error))
  process.exitCode = REFUSED
}

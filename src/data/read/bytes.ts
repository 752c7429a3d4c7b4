// From a file or stream to UTF-8: unzips, and decodes.

import { isAscii, isUtf8 } from 'node:buffer'
import { createReadStream } from 'node:fs'
import { Readable, pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import iconv from 'iconv-lite'
import * as check from '../../check.js'
import { TriprecError, fileError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { FileSource } from '../options.js'
import type { Warnings } from '../warnings.js'

export type Chunks = AsyncIterable<Buffer>

export function nameOf(source: FileSource, role: string): string {
  if (source === '-') return 'standard input'
  if (typeof source === 'string' || check.isUrl(source)) return String(source)
  if (check.isRecord(source) && Symbol.asyncIterator in source) return `the ${role} stream`
  throw check.invalid(role, 'a path, a URL or a stream (createDataset takes rows)', source)
}

/** At least the first `size` bytes, and the whole stream again. Reading `all` to any point closes the source. */
export async function peek(
  chunks: Chunks,
  size: number,
): Promise<{ head: Buffer; all: Chunks; close: () => Promise<unknown> }> {
  const iterator = chunks[Symbol.asyncIterator]()
  const read: Buffer[] = []
  for (let length = 0; length < size; length += read[read.length - 1].length) {
    const next = await iterator.next()
    if (next.done) break
    read.push(next.value)
  }
  const head = Buffer.concat(read)
  const close = async (): Promise<unknown> => iterator.return?.()
  async function* all(): Chunks {
    try {
      yield head
      yield* { [Symbol.asyncIterator]: () => iterator }
    } finally {
      await close()
    }
  }
  return { head, all: all(), close }
}

async function* open(source: FileSource, name: string): Chunks {
  try {
    const isPath = typeof source === 'string' || check.isUrl(source)
    const stream: AsyncIterable<Uint8Array> =
      source === '-'
        ? process.stdin
        : isPath
          ? createReadStream(String(source).startsWith('file://') ? new URL(String(source)) : source)
          : source
    for await (const chunk of stream) {
      const bytes = Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk)
      for (let at = 0; at < bytes.length; at += 1 << 16) yield bytes.subarray(at, at + (1 << 16))
    }
  } catch (error) {
    throw fileError('read', name, error)
  }
}

async function* gunzip(chunks: Chunks, name: string): Chunks {
  try {
    // A failure anywhere in the pipeline also fails the iteration of its last stream.
    yield* pipeline(Readable.from(chunks), createGunzip(), () => {})
  } catch (error) {
    if (error instanceof TriprecError) throw error
    throw new TriprecError(
      'BAD_FORMAT',
      `${name} is a damaged or incomplete gzip file.`,
      { file: name },
      error,
    )
  }
}

function markedEncoding(head: Buffer, name: string): string | undefined {
  const start = head.toString('hex', 0, 4)
  const refuse = (problem: string): TriprecError =>
    new TriprecError('BAD_FORMAT', `${name} ${problem}`, { file: name })
  if (start === '504b0304' || start === 'd0cf11e0')
    throw refuse('is a workbook or a zip archive. Save the sheet as CSV (UTF-8), and give that file.')
  if (start.startsWith('efbbbf')) return 'utf-8'
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32'
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le'
  if (/^(feff|00(?!00)..00(?!00))/.test(start)) return 'utf-16be'
  if (head.subarray(0, 512).includes(0))
    throw refuse('is not a text file. Give CSV, JSON, JSON Lines or GeoJSON.')
  return undefined
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding)
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk))
  yield Buffer.from(decoder.end() ?? '')
}

/** The same bytes, cut so that no character of UTF-8 is split. */
async function* wholeCharacters(chunks: Chunks): Chunks {
  let held: Buffer = Buffer.alloc(0)
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk
    let end = bytes.length
    while (end > Math.max(0, bytes.length - 3) && bytes[end - 1] >> 6 === 2) end--
    if (end > 0 && bytes[end - 1] >> 6 === 3) end--
    else end = bytes.length
    yield bytes.subarray(0, end)
    held = bytes.subarray(end)
  }
  yield held
}

function countLines(bytes: Buffer): number {
  let count = 0
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) count++
  return count
}

/** UTF-8, or else `encoding`, or else Windows-1252 where the odd bytes look like accents in Western text. Other scripts have long runs of them. */
async function* detect(
  chunks: Chunks,
  name: string,
  encoding: string | undefined,
  warnings: Warnings,
): Chunks {
  const decoder =
    encoding && !/^utf-?8$/i.test(encoding) ? iconv.getDecoder(encoding as iconv.Encoding) : undefined
  let seen: 'ascii' | 'utf-8' | 'legacy' = encoding && !decoder ? 'utf-8' : 'ascii'
  let line = 1
  for await (const chunk of wholeCharacters(chunks)) {
    if (seen !== 'legacy' && isUtf8(chunk)) {
      if (!isAscii(chunk)) seen = 'utf-8'
      yield chunk
    } else if (decoder && seen !== 'utf-8') {
      seen = 'legacy'
      yield Buffer.from(decoder.write(chunk))
    } else {
      const bytes = chunk.toString('latin1')
      const odd = bytes.search(/[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]/)
      if (seen === 'utf-8' || odd >= 0) {
        line += chunk.toString().split('\ufffd', 1)[0].split('\n').length - 1
        const message = `${name}, line ${line}: the text is not UTF-8. Save the file as UTF-8, or set \`encoding\` (--encoding), for example to windows-1251 or shift_jis.`
        throw new TriprecError('AMBIGUOUS_DATA', message, { file: name, line })
      }
      if (seen === 'ascii') warnings.add('GUESSED_ENCODING', () => name)
      seen = 'legacy'
      yield Buffer.from(iconv.decode(chunk, 'windows-1252'))
    }
    line += countLines(chunk)
  }
}

/** The source's text as UTF-8. It may still begin with a byte-order mark. */
export async function* readUtf8(
  source: FileSource,
  name: string,
  encoding: string | undefined,
  warnings: Warnings,
): Chunks {
  if (encoding && !iconv.encodingExists(encoding))
    throw check.invalid('encoding', 'the name of a character set', encoding)
  const raw = await peek(open(source, name), 512)
  const plain = raw.head.toString('hex', 0, 2) === '1f8b' ? await peek(gunzip(raw.all, name), 512) : raw
  try {
    const known = markedEncoding(plain.head, name) ?? encoding
    yield* known && /^(utf-?(16|32)|ucs)/i.test(known)
      ? transcode(plain.all, known)
      : detect(plain.all, name, known, warnings)
  } finally {
    await plain.close()
  }
}

/** Refuses an overlong line before any parser has gathered it. */
export async function* limitLines(chunks: Chunks, name: string): Chunks {
  let length = 0
  let line = 1
  for await (const chunk of chunks) {
    const lastBreak = Math.max(chunk.lastIndexOf(10), chunk.lastIndexOf(13))
    length = lastBreak < 0 ? length + chunk.length : chunk.length - lastBreak
    line += countLines(chunk)
    if (length > LIMITS.lineBytes) {
      throw new TriprecError(
        'LIMIT_EXCEEDED',
        `${name}, line ${line}: the line is longer than the limit of 1 MiB.`,
        { file: name, line },
      )
    }
    yield chunk
  }
}

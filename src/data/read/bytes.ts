// A file or a stream as chunks of bytes.

import { createReadStream } from 'node:fs'
import { Readable, pipeline } from 'node:stream'
import { fileURLToPath } from 'node:url'
import { createGunzip } from 'node:zlib'
import * as check from '../../check.js'
import { TriprecError, fileError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { FileSource } from '../options.js'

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

export async function* open(source: FileSource, name: string): Chunks {
  try {
    const isPath = typeof source === 'string' || check.isUrl(source)
    const stream: AsyncIterable<Uint8Array> =
      source === '-'
        ? process.stdin
        : isPath
          ? createReadStream(String(source).startsWith('file://') ? new URL(String(source)) : source, {
              highWaterMark: 1 << 20,
            })
          : source
    for await (const chunk of stream) {
      const bytes = Buffer.isBuffer(chunk) ? chunk : Buffer.from(chunk)
      for (let at = 0; at < bytes.length; at += 1 << 16) yield bytes.subarray(at, at + (1 << 16))
    }
  } catch (error) {
    throw fileError('read', name, error)
  }
}

export async function* gunzip(chunks: Chunks, name: string): Chunks {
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

export function countLines(bytes: Buffer): number {
  let count = 0
  for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) count++
  return count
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

/** For the formats that cannot be read from front to back. */
export async function gather(chunks: Chunks, name: string): Promise<Buffer> {
  const parts: Buffer[] = []
  let size = 0
  for await (const chunk of chunks) {
    check.atMost(`the bytes of ${name}`, (size += chunk.length), LIMITS.heldBytes)
    parts.push(chunk)
  }
  return Buffer.concat(parts)
}

/** For the addon, which goes back and forth in a file. A stream can only be read once, and so is held whole. */
export async function pathOrBytes(source: FileSource, name: string): Promise<string | Uint8Array> {
  try {
    if (typeof source === 'string' && source !== '-' && !source.startsWith('file://')) return source
    if (source !== '-' && (typeof source === 'string' || check.isUrl(source)))
      return fileURLToPath(String(source))
    return await gather(open(source, name), name)
  } catch (error) {
    throw fileError('read', name, error)
  }
}

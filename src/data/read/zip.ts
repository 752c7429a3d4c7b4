// The files in a zip archive.

import { crc32 } from 'node:zlib'
import * as check from '../../check.js'
import { TriprecError, messageOf } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { Chunks } from './bytes.js'

/** A file, a file in an archive, or a sheet. */
export interface Part {
  /** Within its container. */
  name: string
  /** For messages. */
  file: string
  /** Its text was made from a workbook or Parquet. */
  isConverted?: boolean
  open(): Chunks
}

function damaged(file: string, error: unknown): TriprecError {
  if (error instanceof TriprecError) return error
  const message = `${file} is a zip archive or a workbook that cannot be read: ${messageOf(error).replace(/\.$/, '')}.`
  return new TriprecError('BAD_FORMAT', message, { file }, error)
}

export async function listZip(bytes: Buffer, file: string): Promise<Part[]> {
  const { default: yauzl } = await import('yauzl')
  try {
    const zip = await yauzl.fromBufferPromise(bytes)
    check.atMost(`the files in ${file}`, zip.entryCount, LIMITS.archiveEntries)
    const parts: Part[] = []
    for await (const entry of zip.eachEntry()) {
      const name = entry.fileName
      async function* open(): Chunks {
        try {
          if (entry.isEncrypted()) throw new Error('it has a password')
          let sum = 0
          for await (const chunk of await zip.openReadStreamPromise(entry)) {
            sum = crc32(chunk as Buffer, sum)
            yield chunk as Buffer
          }
          if (sum !== entry.crc32) throw new Error(`${name} is damaged`)
        } catch (error) {
          throw damaged(file, error)
        }
      }
      parts.push({ name, file: `${file} (${name})`, open })
    }
    return parts
  } catch (error) {
    throw damaged(file, error)
  }
}

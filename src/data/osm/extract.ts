// Has the addon read an OpenStreetMap extract.

import { stat } from 'node:fs/promises'
import { Readable } from 'node:stream'
import { type Supervision, native, runNative } from '../../addon.js'
import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import type { FileSource } from '../options.js'
import { gunzip, nameOf, open, pathOrBytes, peek } from '../read/bytes.js'
import { WANTED_TAGS } from './sorts.js'

const HEAD_BYTES = 2048

export function checkBoundingBox(name: string, value: unknown): native.Bounds {
  const edges = check.list(name, value, (edgeName, edge) => check.number(edgeName, edge, -180, 180))
  const [west, south, east, north] = edges
  if (edges.length === 4 && west < east && south < north && south >= -90 && north <= 90)
    return { west, south, east, north }
  throw new TriprecError(
    'INVALID_INPUT',
    `${name} must be west, south, east and north, such as 7.40,43.72,7.44,43.75, not ${edges.slice(0, 5).join()}.`,
  )
}

/** XML, which may be gzipped, is rewritten. The addon says what is wrong with anything else. */
async function asPbf(
  source: string | Uint8Array,
  file: string,
  signal: AbortSignal | undefined,
): Promise<string | Uint8Array> {
  // Opening a pipe could wait for ever.
  if (typeof source === 'string' && !(await stat(source).catch(() => undefined))?.isFile()) return source
  const plain = await peek(
    open(typeof source === 'string' ? source : Readable.from([source]), file),
    HEAD_BYTES,
  )
  try {
    const text =
      plain.head[0] === 0x1f && plain.head[1] === 0x8b
        ? await peek(gunzip(plain.all, file), HEAD_BYTES)
        : plain
    if (!/^\ufeff?\s*<[^]*<osm[\s>]|^<osm[\s>]/.test(text.head.toString('utf8', 0, HEAD_BYTES))) return source
    return await (await import('./xml-to-pbf.js')).xmlToPbf(text.all, file, signal)
  } finally {
    await plain.close()
  }
}

export async function readExtract(
  osm: FileSource,
  bbox: unknown,
  supervision: Supervision,
): Promise<native.Extract> {
  const [file, bounds] = [nameOf(osm, 'osm'), check.optional(checkBoundingBox, 'bbox', bbox)]
  const options = {
    source: await asPbf(await pathOrBytes(osm, file), file, supervision.signal),
    bounds,
    wanted: WANTED_TAGS,
  }
  return runNative((control) => native.readExtract(options, control), supervision).catch((error: unknown) => {
    const isAboutFile =
      error instanceof TriprecError && ['FILE_ERROR', 'BAD_FORMAT', 'LIMIT_EXCEEDED'].includes(error.code)
    throw isAboutFile ? new TriprecError(error.code, `${file}: ${error.message}`, { file }) : error
  })
}

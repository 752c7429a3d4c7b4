// Has the addon read an OpenStreetMap extract.

import { type Supervision, native, runNative } from '../../addon.js'
import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import type { FileSource } from '../options.js'
import { nameOf, pathOrBytes } from '../read/bytes.js'
import { WANTED_TAGS } from './sorts.js'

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

export async function readExtract(
  osm: FileSource,
  bbox: unknown,
  supervision: Supervision,
): Promise<native.Extract> {
  const [file, bounds] = [nameOf(osm, 'osm'), check.optional(checkBoundingBox, 'bbox', bbox)]
  const options = { source: await pathOrBytes(osm, file), bounds, wanted: WANTED_TAGS }
  return runNative((control) => native.readExtract(options, control), supervision).catch((error: unknown) => {
    const isAboutFile =
      error instanceof TriprecError && ['FILE_ERROR', 'BAD_FORMAT', 'LIMIT_EXCEEDED'].includes(error.code)
    throw isAboutFile ? new TriprecError(error.code, `${file}: ${error.message}`, { file }) : error
  })
}

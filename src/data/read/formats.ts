// Tells a file's format by its first bytes.

import { TriprecError } from '../../errors.js'

/** Enough to see any of the signatures. */
export const SIGNATURE_BYTES = 512

const AS_TABLE = 'Export the table as CSV or Parquet.'
const AS_GEOJSON = 'Convert it to GeoJSON, for example with ogr2ogr.'
const UNPACK = 'Unpack it first. Only zip and gzip are opened.'

/* oxlint-disable no-control-regex -- signatures are bytes, which are matched as Latin-1 */
const READ = {
  gzip: /^\x1f\x8b/,
  zip: /^PK(\x03\x04|\x05\x06)/,
  parquet: /^PAR1(\x15|.*\0)/s,
  xls: /^\xd0\xcf\x11\xe0/,
}

const NOT_READ: [signature: RegExp, format: string, advice: string][] = [
  [/^SQLite format 3\0.{52}GP/s, 'a GeoPackage', AS_GEOJSON],
  [/^SQLite format 3\0/, 'an SQLite database', AS_TABLE],
  [/^.{8}DUCK.\0/s, 'a DuckDB database', AS_TABLE],
  [/^\0\0\x27\x0a/, 'a shapefile', AS_GEOJSON],
  [/^\x03.[\x01-\x0c][\x01-\x1f]/s, 'the dBase table of a shapefile', AS_GEOJSON],
  [/^fgb\x03/, 'FlatGeobuf', AS_GEOJSON],
  [/^\0\0.{4}OSMHeader/s, 'an OpenStreetMap extract', 'Give it as `osm` (--osm).'],
  [/^TRIPREC\n/, 'a trained model', 'Open it with loadModel (--model).'],
  [/^(ARROW1\0|FEA1\0)/, 'an Arrow or Feather file', AS_TABLE],
  [/^Obj\x01/, 'an Avro file', AS_TABLE],
  [/^ORC.*\0/s, 'an ORC file', AS_TABLE],
  [/^\x89HDF/, 'an HDF5 file', AS_TABLE],
  [/^\x93NUMPY/, 'a NumPy array', AS_TABLE],
  [/^\x80[\x02-\x05]/, 'a Python pickle', AS_TABLE],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB file', AS_TABLE],
  [/^(RDX\d\n)?X\n\0\0/, 'an R data file', AS_TABLE],
  [/^%PDF-/, 'a PDF', AS_TABLE],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^Rar!\x1a/, 'a RAR archive', UNPACK],
  [/^BZh\d1AY&SY/, 'compressed with bzip2', UNPACK],
  [/^\xfd7zXZ/, 'compressed with xz', UNPACK],
  [/^\x28\xb5\x2f\xfd/, 'compressed with Zstandard', UNPACK],
  [/^.{257}ustar(\0| {2}\0)/s, 'a tar archive', UNPACK],
  [
    /^[\s\xef\xbb\xbf]*(```(geo)?json|\/\/.*\s+[{[])/,
    'text with a code fence or a comment above it',
    'Remove that.',
  ],
  [/^[\s\xef\xbb\xbf]*<(!doctype html|html[ >])/i, 'a web page', 'Download the file that it links to.'],
]
/* oxlint-enable no-control-regex */

export type Format = keyof typeof READ | 'text'

export type MapFormat = 'kml' | 'gpx' | 'osm'

/** Undefined for text that is not XML. Other XML is refused. */
export function mapFormatOf(head: string, file: string): MapFormat | undefined {
  if (!/^\s*<(\?xml|!--|(kml|gpx|osm)[\s>])/.test(head)) return undefined
  const root = /<(?:\w+:)?([a-z]+)/i.exec(head.slice(0, 8000).replaceAll(/<!--[^]*?-->/g, ''))?.[1]
  if (root === 'kml' || root === 'gpx' || root === 'osm') return root
  throw notRead(file, 'XML', AS_TABLE)
}

export function notRead(file: string, format: string, advice: string): TriprecError {
  return new TriprecError('BAD_FORMAT', `${file} is ${format}, which is not read. ${advice}`, { file })
}

/** Refuses by name a format that is known and not read. */
export function formatOf(head: Buffer, file: string): Format {
  const start = head.toString('latin1', 0, SIGNATURE_BYTES)
  const read = Object.entries(READ).find(([, signature]) => signature.test(start))
  if (read) return read[0] as Format
  const [, format, advice = ''] = NOT_READ.find(([signature]) => signature.test(start)) ?? []
  if (format) throw notRead(file, format, advice)
  return 'text'
}

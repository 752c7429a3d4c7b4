// A row's position, from two columns or from one.

import { isRecord } from '../../check.js'
import { plain } from './columns.js'
import { middleOf } from './flatten.js'
import { parseDegrees } from './numbers.js'
import type { Row } from './row.js'

export const POSITION_COLUMNS =
  'latlon latlong latlng lonlat longlat lnglat coordinates coordinate coords position geometry geom thegeom wkt point geopoint geopoint2d geolocation gps location'

type Position = { lat: number; lon: number }

const UNKNOWN: Position = { lat: NaN, lon: NaN }
const WKT = /^(?:SRID=\d+;)?(?:MULTI)?(?:POINT|LINESTRING|POLYGON) ?(?:Z|M|ZM)? ?\((.*)\)$/is

/** Well-known text and GeoJSON have the longitude first. People write the latitude first, unless the header says otherwise. */
function parsePosition(cell: unknown, column: string): Position | undefined {
  const header = plain(column)
  const ordered = ([first, second]: unknown[], isLonFirst: boolean): Position => {
    const [lat, lon] = isLonFirst ? [second, first] : [first, second]
    return { lat: parseDegrees(lat), lon: parseDegrees(lon) }
  }
  if (Array.isArray(cell)) return ordered(cell, !/lat(lon|lng)/.test(header))
  if (isRecord(cell))
    return 'coordinates' in cell
      ? middleOf(cell.coordinates)
      : ordered([cell.lat ?? cell.latitude, cell.lon ?? cell.lng ?? cell.longitude], false)
  if (typeof cell !== 'string') return undefined

  const [, points] = WKT.exec(cell) ?? []
  if (points) return middleOf(points.split(',').map((point) => point.match(/[^\s()]+/g)))
  if (cell.length > 100) return undefined
  const bare = cell.replaceAll(/^[([] ?| ?[)\]]$/g, '')
  const pair = [/ ?; ?/, /, /, /,/, / +/].map((mark) => bare.split(mark)).find(({ length }) => length === 2)
  return pair && ordered(pair, /(lon|lng|long)lat/.test(header) || /^[^NS]*[EW]/.test(bare))
}

/** NaN where it is unknown. */
export function readPosition<Field extends string>(row: Row<Field | 'lat' | 'lon' | 'position'>): Position {
  if (row.has('lat') && row.has('lon'))
    return { lat: parseDegrees(row.value('lat')), lon: parseDegrees(row.value('lon')) }
  return parsePosition(row.value('position'), row.column('position')) ?? UNKNOWN
}

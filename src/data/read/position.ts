// A row's position, from two columns or from one.

import { isRecord } from '../../check.js'
import { plain } from './columns.js'
import { middleOf, positionInLink } from './flatten.js'
import { tryParse } from './json.js'
import { parseDegrees } from './numbers.js'
import type { Row } from './row.js'
import { pointsInWkb } from './wkb.js'

export const POSITION_COLUMNS =
  'latlon latlong latlng lonlat longlat lnglat coordinates coordinate coords position geometry geom thegeom wkt point geopoint geopoint2d geolocation gps location'

type Position = { lat: number; lon: number }

const UNKNOWN: Position = { lat: NaN, lon: NaN }
const WKT = /^(?:SRID=\d+;)?(?:MULTI)?(?:POINT|LINESTRING|POLYGON) ?(?:Z|M|ZM)? ?\((.*)\)$/is

/** The two numbers of a list, or of text such as `(41.9, 12.5)`. */
function pairIn(cell: unknown): unknown[] | undefined {
  if (Array.isArray(cell)) return cell
  if (typeof cell !== 'string' || cell.length > 100) return undefined
  const bare = cell.replaceAll(/^[([] ?| ?[)\]]$/g, '')
  return [/ ?; ?/, /, /, /[,，]/, / +/, /(?<=[NS]) /]
    .map((mark) => bare.split(mark))
    .find(({ length }) => length === 2)
}

/** Well-known text or binary, GeoJSON, a link to Google Maps, or an object with named parts. */
function shapeIn(cell: unknown): Position | undefined {
  if (isRecord(cell)) {
    const [lat, lon] = [cell.lat ?? cell.latitude, cell.lon ?? cell.lng ?? cell.longitude].map((own) =>
      parseDegrees(own),
    )
    return 'coordinates' in cell ? middleOf(cell.coordinates) : { lat, lon }
  }
  if (typeof cell !== 'string') return undefined
  const [, points] = WKT.exec(cell) ?? []
  if (points) return middleOf(points.split(',').map((point) => point.match(/[^\s()]+/g)))
  if (/^0[01][\da-f]{40,}$/i.test(cell)) return middleOf(pointsInWkb(Buffer.from(cell, 'hex')))
  return cell.startsWith('{') ? shapeIn(tryParse(cell)) : positionInLink(cell)
}

/** Undefined if neither the header nor a compass letter says. */
function statesLonFirst(column: string, [first]: unknown[]): boolean | undefined {
  if (/[NS]$/.test(String(first)) || /lat(lon|lng)|geopoint|[緯纬][经經経]度/.test(plain(column)))
    return false
  return /[EW]$/.test(String(first)) || /(lon|lng|long)lat|[经經経][緯纬]度/.test(plain(column)) || undefined
}

/** NaN where it is unknown. `guessedOrder` names what was taken to come first, where nothing says. */
export function positionIn(cell: unknown, column: string): { position: Position; guessedOrder?: string } {
  const [shape, pair] = [shapeIn(cell), pairIn(cell)]
  if (shape || !pair) return { position: shape ?? UNKNOWN }

  const stated = statesLonFirst(column, pair)
  // A list is GeoJSON's, with the longitude first. People write the latitude first.
  const isLonFirst =
    stated ?? (Array.isArray(cell) || String(cell).startsWith('[') || Math.abs(parseDegrees(pair[0])) > 90)
  const [lat, lon] = (isLonFirst ? [pair[1], pair[0]] : pair).map((own) => parseDegrees(own, column))
  if (Number.isNaN(lat + lon)) return { position: UNKNOWN }
  return {
    position: { lat, lon },
    guessedOrder: stated === undefined ? (isLonFirst ? 'longitude' : 'latitude') : undefined,
  }
}

/** NaN where it is unknown. */
export function readPosition<Field extends string>(row: Row<Field | 'lat' | 'lon' | 'position'>): Position {
  if (row.has('lat') && row.has('lon'))
    return { lat: parseDegrees(row.value('lat')), lon: parseDegrees(row.value('lon'), row.column('lon')) }
  const { position, guessedOrder } = positionIn(row.value('position'), row.column('position'))
  row.guessedOrder = guessedOrder ?? row.guessedOrder
  return position
}

// From a record with objects in it to a row, whose columns have names such as `location.lat`.

import { isRecord } from '../../check.js'
import { parseDecimal } from './numbers.js'

const MOST_DEPTH = 3
const OSM_TYPES: unknown[] = ['node', 'way', 'relation']

type Flat = Record<string, unknown>

/** The mean of the points in GeoJSON's `coordinates`, however deeply they lie. */
export function middleOf(coordinates: unknown): { lon: number; lat: number } | undefined {
  let points: unknown[] = [coordinates]
  for (let depth = 0; depth < 3 && Array.isArray((points[0] as unknown[] | undefined)?.[0]); depth++)
    points = points.flat()
  const mean = (axis: number): number =>
    points.reduce<number>((sum, point) => sum + (Array.isArray(point) ? parseDecimal(point[axis]) : NaN), 0) /
    points.length
  return Number.isNaN(mean(0)) ? undefined : { lon: mean(0), lat: mean(1) }
}

/** OpenStreetMap's tags become columns, but for a name where the record has its own. */
function withTags({ tags, ...own }: Flat): Flat {
  if (!isRecord(tags)) return tags === undefined ? own : { ...own, tags }
  const { name, ...others } = tags
  return { ...others, ...(name !== undefined && !('title' in own) && { name }), ...own }
}

/** Of the place that a link to Google Maps leads to. What follows an `@` is only the middle of the view. */
export function positionInLink(link: unknown): { lon: number; lat: number } | undefined {
  const text =
    typeof link === 'string' && link.startsWith('http') ? link.slice(0, 2000).replaceAll(/%2C/gi, ',') : ''
  const [, lat, lon] =
    /(?:!3d|[?&](?:q|query)=|\/(?:search|place)\/)(-?\d+\.\d+)(?:!4d|,\+?)(-?\d+\.\d+)/.exec(text) ?? []
  return lat ? { lon: Number(lon), lat: Number(lat) } : undefined
}

function fromFeature({ id, properties, geometry }: Flat): Flat {
  const own = isRecord(properties) ? properties : {}
  const middle = isRecord(geometry) ? middleOf(geometry.coordinates) : undefined
  // Among Google's saved places, a dropped pin has its position only in its link.
  const linked = middle?.lat ? undefined : positionInLink(own.google_maps_url ?? own['Google Maps URL'])
  return { ...withTags({ ...(id !== undefined && { id }), ...own }), ...(linked ?? middle) }
}

/** Opendatasoft and ArcGIS wrap a record's own keys. */
function unwrapped(record: Flat): Flat {
  const inner = 'recordid' in record ? record.fields : 'geometry' in record && record.attributes
  return isRecord(inner) ? { ...inner, geometry: record.geometry } : record
}

/** Overpass gives a way a `center`, its `bounds` or its points, as the query asks. */
function fromOsmElement({ center, bounds, geometry, ...element }: Flat): Flat {
  const corners = (box: Flat): unknown[] => [
    { lat: box.minlat, lon: box.minlon },
    { lat: box.maxlat, lon: box.maxlon },
  ]
  const outline = Array.isArray(geometry) ? geometry : isRecord(bounds) ? corners(bounds) : [element]
  const points = (isRecord(center) ? [center] : outline).filter(isRecord)
  return { ...withTags(element), ...middleOf(points.map((point) => [point.lon, point.lat])) }
}

function isPlainObject(value: unknown): value is Flat {
  return isRecord(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null
}

/** Overture's `theme` and `type` name its data set, and would pass for a category. */
function withoutDataSet(record: Flat): Flat {
  if (!isRecord(record.names) || !('theme' in record || record.type === 'place')) return record
  return Object.fromEntries(Object.entries(record).filter(([key]) => key !== 'theme' && key !== 'type'))
}

export interface FlatRecord {
  keys: string[]
  cells: unknown[]
  /** The keys from this one on are those of objects within the record. */
  nestedFrom: number
}

/**
 * A GeoJSON feature or an OpenStreetMap element becomes its properties, with its id and position. An object
 * under a key is opened only if `leadsToColumn` says so.
 */
export function flatten(record: object, leadsToColumn: (key: string) => boolean): FlatRecord {
  const given = record as Flat
  const isElement = OSM_TYPES.includes(given.type) && isRecord(given.tags)
  const isFeature = given.type === 'Feature' && 'geometry' in given
  const own = isFeature ? fromFeature(given) : isElement ? fromOsmElement(given) : unwrapped(given)
  const flat: FlatRecord = { keys: [], cells: [], nestedFrom: 0 }
  const objects: [object: Flat, path: string, depth: number][] = [[withoutDataSet(own), '', 0]]
  for (const [object, path, depth] of objects) {
    for (const [key, value] of Object.entries(object)) {
      const isOpened =
        isPlainObject(value) && !('coordinates' in value) && depth < MOST_DEPTH && leadsToColumn(path + key)
      if (isOpened) objects.push([value, `${path}${key}.`, depth + 1])
      else {
        flat.keys.push(path + key)
        flat.cells.push(value)
      }
    }
    if (depth === 0) flat.nestedFrom = flat.keys.length
  }
  return flat
}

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

function fromFeature({ id, properties, geometry }: Flat): Flat {
  const own = isRecord(properties) ? properties : {}
  const { tags, ...others } = own
  return {
    ...(id !== undefined && { id }),
    // Converters from OpenStreetMap may keep the tags together.
    ...(isRecord(tags) ? { ...tags, ...others } : own),
    ...(isRecord(geometry) && middleOf(geometry.coordinates)),
  }
}

/** Overpass gives a way a `center`, its `bounds` or its points, as the query asks. */
function fromOsmElement({ id, lat, lon, center, bounds, geometry, tags }: Flat): Flat {
  const corners = (box: Flat): unknown[] => [
    { lat: box.minlat, lon: box.minlon },
    { lat: box.maxlat, lon: box.maxlon },
  ]
  const outline = Array.isArray(geometry) ? geometry : isRecord(bounds) ? corners(bounds) : [{ lat, lon }]
  const points = (isRecord(center) ? [center] : outline).filter(isRecord)
  const position = middleOf(points.map((point) => [point.lon, point.lat]))
  return { ...(isRecord(tags) && tags), id, lat: position?.lat, lon: position?.lon }
}

function isPlainObject(value: unknown): value is Flat {
  return isRecord(value) && Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null
}

/**
 * A GeoJSON feature or an OpenStreetMap element becomes its properties, with its id and position. An object
 * under a key is opened only if `leadsToColumn` says so.
 */
export function flatten(
  record: object,
  leadsToColumn: (key: string) => boolean,
): [keys: string[], cells: unknown[]] {
  const given = record as Flat
  const isElement = OSM_TYPES.includes(given.type) && isRecord(given.tags)
  const isFeature = given.type === 'Feature' && 'geometry' in given
  const [keys, cells]: [string[], unknown[]] = [[], []]
  const visit = (object: Flat, path: string, depth: number): void => {
    for (const [key, value] of Object.entries(object)) {
      const isShape = isPlainObject(value) && 'type' in value && 'coordinates' in value
      if (isPlainObject(value) && !isShape && depth < MOST_DEPTH && leadsToColumn(path + key)) {
        visit(value, `${path}${key}.`, depth + 1)
      } else {
        keys.push(path + key)
        cells.push(value)
      }
    }
  }
  visit(isFeature ? fromFeature(given) : isElement ? fromOsmElement(given) : given, '', 0)
  return [keys, cells]
}

// Where a day starts or ends, as a query, a schema and a flag give it.

import type { native } from '../../addon.js'
import * as check from '../../check.js'
import type { Catalog, Place } from '../../model/catalog.js'
import type { ResolvedEndpoint } from './draft.js'
import * as schema from './schema.js'

/** A place by id or name, or a position such as a hotel's. */
export type Endpoint = string | { lat: number; lon: number; name?: string }

export const ENDPOINT_SCHEMA = schema.either(
  schema.text,
  schema.object({ lat: schema.number(-90, 90), lon: schema.number(-180, 180), name: schema.text }, [
    'lat',
    'lon',
  ]),
)

/** @internal */
export function resolveEndpoint(name: string, value: unknown, catalog: Catalog): ResolvedEndpoint {
  if (check.isAbsent(value) || Array.isArray(value) || typeof value === 'boolean')
    throw check.invalid(name, 'a place id, a name, or { lat, lon }', value ?? undefined)
  if (!check.isRecord(value)) return catalog.place(name, value)
  // One of `model.places`, or a trip's stop, is that place and not just its position.
  const [known] = typeof value.id === 'string' ? catalog.findPlaces(value.id) : []
  if (known !== undefined) return known
  return {
    lat: check.number(`${name}.lat`, value.lat, -90, 90),
    lon: check.number(`${name}.lon`, value.lon, -180, 180),
    name: check.optional(check.text, `${name}.name`, value.name),
  }
}

/** @internal */
export function toNativeLocation(place: ResolvedEndpoint): Pick<native.OwnStop, 'place' | 'at'> {
  return typeof place === 'number' ? { place } : { at: place }
}

/** `LAT,LON` is a position, unless a place has it as its id. */
export function parseEndpoint(text: string, places: readonly Place[]): Endpoint {
  const position = /^(-?\d+(?:\.\d+)?), ?(-?\d+(?:\.\d+)?)$/.exec(text)
  return position && !places.some(({ id }) => id === text)
    ? { lat: Number(position[1]), lon: Number(position[2]) }
    : text
}

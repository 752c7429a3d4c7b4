// What a page's map shows behind the trip.

import * as check from '../check.js'
import { TriprecError } from '../errors.js'
import { LIMITS } from '../limits.js'
import type { Place } from '../model/catalog.js'
import type { StreetMap } from '../planning/street-map.js'

export interface MapOptions {
  /** Other places to show as dots, such as `model.places`. Those also bring the model's streets, if it has any. */
  places?: readonly Place[]
  /** From `model.map(trip)`, for a trip that has been through JSON. False draws no streets. */
  map?: StreetMap | false
  /** A tile URL with `{z}`, `{x}` and `{y}`. Without it the page fetches nothing. */
  tiles?: string
  /** The credit that the tiles' provider asks for, as plain text. */
  attribution?: string
  /** Makes that credit a link. */
  attributionUrl?: string
}

/** What Leaflet fills in. */
const PLACEHOLDER = /^\{ *(x|y|-y|z|s|r) *\}$/

function checkTiles(name: string, value: unknown): void {
  const tiles = check.text(name, value)
  if (!/^https?:\/\/.*\{z\}/.test(tiles))
    throw check.invalid(name, 'an http or https URL with {z}, {x} and {y}', tiles)
  const unknown = tiles.match(/\{[\w -]+\}/g)?.find((placeholder) => !PLACEHOLDER.test(placeholder))
  if (unknown)
    throw new TriprecError(
      'INVALID_INPUT',
      `${name} has the placeholder ${check.show(unknown)}. Write its value, such as your key, in its place.`,
    )
}

export function checkMapOptions(options: MapOptions): void {
  check.object('The options', options, ['places', 'tiles', 'attribution', 'map', 'attributionUrl'])
  const { places, map, tiles, attribution, attributionUrl } = options
  check.optional(check.text, 'attribution', attribution)
  if (places !== undefined) check.list('places', places, check.object, LIMITS.places)
  if (tiles !== undefined) checkTiles('tiles', tiles)
  if (map && !Array.isArray(map.features))
    throw check.invalid('map', 'the result of model.map, or false', map)
  if (!/^https?:\/\//.test(check.text('attributionUrl', attributionUrl ?? 'https://')))
    throw check.invalid('attributionUrl', 'an http or https URL', attributionUrl)
}

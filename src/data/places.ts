// Reads the place file.

import * as check from '../check.js'
import { TriprecError } from '../errors.js'
import { LIMITS } from '../limits.js'
import type { About } from './about.js'
import { standInName, tidyCategory } from './categories.js'
import { hoursIn, usableHours, whereHoursAre } from './hours.js'
import { KINDS, type Kind } from './kinds.js'
import type { PlaceField, Sources } from './options.js'
import { categoryOfTags } from './osm/category.js'
import { LOCATED_PLACE_SCHEMA, NAME_COLUMNS, PLACE_SCHEMA } from './place-columns.js'
import { type Acclaim, popularities, readAcclaim } from './popularity.js'
import { arePriceTiers, hasFeeIn, readPrice } from './prices.js'
import { plain } from './read/columns.js'
import { readPosition } from './read/position.js'
import { BadRow, type Row, textOf } from './read/row.js'
import { type Reading, type Source, readTable } from './read/table.js'
import { StayColumn } from './stays.js'

/** A place as the data gives it. */
export interface PlaceRecord {
  id: string
  name: string
  /** The data gives no name, so `name` is made of the category and the id. */
  isNameless?: boolean
  /** NaN if unknown. */
  lat: number
  lon: number
  /** Empty if unknown. */
  category: string
  /** OpenStreetMap `opening_hours`; empty if unknown or unreadable. */
  hours: string
  /** Minutes; NaN if the stay is to be learned. */
  stay: number
  /** Minutes that a stay is expected to take before any is seen. By default that is its kind's. */
  expectedStay?: number
  kind: Kind
  /** Above zero, like a count of visitors; NaN if unknown. */
  popularity: number
  /** NaN if unknown. */
  price: number
  about?: About
}

/** A place as it is read: it has a kind only if its row gives one. */
export type GivenPlace = Omit<PlaceRecord, 'kind'> & { kind?: Kind }

interface Listing {
  /** What a repeated row must agree on. */
  place: Omit<GivenPlace, 'kind' | 'popularity' | 'price'>
  line: number
  hours: string
  kind: Kind | undefined
  acclaim: Acclaim
  price: number
  hasFee: true | undefined
}

/** Undoes the forms that names take in URLs: `Ripley%27s_Aquarium`. */
export function readableName(name: string): string {
  if (name.includes(' ')) return name
  const decode = (escapes: string): string => {
    try {
      return decodeURIComponent(escapes)
    } catch {
      return escapes
    }
  }
  return name.replaceAll(/(?<=[^_])_(?=[^_])/g, ' ').replaceAll(/(%[\da-f]{2})+/gi, decode)
}

export function givenKind(row: Row<PlaceField>, { warnings }: Reading): Kind | undefined {
  const text = row.text('placeKind')
  const kind = KINDS.find((known) => known === text.toLowerCase())
  if (text && !kind) warnings.add('UNKNOWN_KIND', () => `${row.where('placeKind')}: ${check.show(text)}`)
  return kind
}

/** What OpenStreetMap's `type` says of a thing's geometry, and not of the thing. */
const GEOMETRY_TYPE =
  /^(node|way|relation|multipolygon|multilinestring|boundary|site|building|route|feature)$/i
/** Columns that hold a category only for want of a better. */
const LOOSE_CATEGORY = /^(type|kind)$/

export function categoryIn(row: Row<PlaceField>): string {
  const own = tidyCategory(row.text('category'))
  const isGeometry = GEOMETRY_TYPE.test(own) && LOOSE_CATEGORY.test(plain(row.column('category')))
  if (!row.gathered.category) return isGeometry && /^(node|way|relation|multi.*)$/.test(own) ? '' : own
  if (own && !isGeometry) return own
  const tags = Object.entries(row.parts('category')).map(([key, value]) => [key, textOf(value)])
  return categoryOfTags(Object.fromEntries(tags) as Record<string, string>)
}

/** A place's name; or else its id, if that reads as one; or else a stand-in. */
export function naming(id: string, name: string, category: string): Pick<PlaceRecord, 'name' | 'isNameless'> {
  if (name) return { name: readableName(name) }
  return /^\D+$| /.test(id) ? { name: id } : { name: standInName(id, category), isNameless: true }
}

/** Whether the row's id is its name, for want of an id column. */
export function isNamedById<Field extends string>(row: Row<Field>, field: Field): boolean {
  return ` ${NAME_COLUMNS} `.includes(` ${plain(row.column(field))} `)
}

function placeIn(row: Row<PlaceField>, stays: StayColumn): Listing['place'] {
  const [id, category] = [row.id('id'), categoryIn(row)]
  const name = row.text('name')
  if ((!name || name === id) && /^(grand )?(totals?|sum):?$/i.test(id))
    throw row.unreadable('id', "is a spreadsheet's total")
  const { lat, lon } = readPosition(row)
  const own = !name && isNamedById(row, 'id') ? { name: id } : naming(id, name, category)
  const [hours, stay] = [hoursIn(row), stays.parse(row)]
  return { id, name: own.name, isNameless: own.isNameless, lat, lon, category, hours, stay }
}

/** `needsPositions` is false where a travel table can stand in for them. */
export async function readPlaces(
  source: Source,
  needsPositions: boolean,
  reading: Reading,
): Promise<GivenPlace[]> {
  const { checkins, distances, durations, rides, overrides } = reading.options as Sources<unknown>
  const isReferredTo = ![checkins, distances, durations, rides, overrides].every(check.isAbsent)
  const [places, stays] = [new Map<string, Listing>(), new StayColumn(reading)]
  const sharedNames = new Set<string>()
  const schema = needsPositions ? LOCATED_PLACE_SCHEMA : PLACE_SCHEMA
  const withPosition = ({ id, lat, lon }: Listing['place']): string => `${id} (${lat}, ${lon})`

  const use = (row: Row<PlaceField>): void => {
    const place = placeIn(row, stays)
    // Two places may have one name. Where nothing refers to them by it, their positions tell them apart.
    const key =
      !isReferredTo && (isNamedById(row, 'id') || row.positions.id === row.positions.name)
        ? withPosition(place)
        : place.id
    const earlier = places.get(key)
    if (earlier && JSON.stringify(earlier.place) === JSON.stringify(place))
      throw new BadRow('REPEATED_ROW', 'id', `place ${check.show(place.id)} comes again`)
    if (earlier) {
      const problem = `place ${check.show(place.id)} has other details at ${row.unit} ${earlier.line}. Remove one, or name the real id with \`columns\` (--column pois.id=NAME).`
      throw row.error('AMBIGUOUS_DATA', 'id', problem)
    }
    check.atMost('places', places.size + 1, LIMITS.places)
    stays.push(place.stay, row)
    places.set(key, {
      place,
      line: row.line,
      hours: usableHours(place.hours, () => whereHoursAre(row), reading),
      kind: givenKind(row, reading),
      acclaim: readAcclaim(row, row.decimalMark(reading.options.decimal)),
      price: readPrice(row, reading),
      hasFee: hasFeeIn(row),
    })
  }
  await readTable(source, schema, reading, use, (has) => [
    ...(has('lat') && has('lon') ? (['position'] as const) : []),
    ...(has('opens') && has('closes') ? [] : (['opens', 'closes'] as const)),
  ])
  if (places.size === 0)
    throw new TriprecError('BAD_DATA', 'There are no places: the place file has no rows.')

  const [listings, minutes, ids] = [[...places.values()], stays.finish(), new Set<string>()]
  for (const { place } of listings) (ids.has(place.id) ? sharedNames : ids).add(place.id)
  const hasTiers = arePriceTiers(
    listings.map(({ price }) => price),
    reading,
  )
  const popularity = popularities(listings.map(({ acclaim }) => acclaim))
  return listings.map(({ place, hours, kind, price, hasFee }, index) => ({
    id: sharedNames.has(place.id) ? withPosition(place) : place.id,
    name: place.name,
    isNameless: place.isNameless,
    lat: place.lat,
    lon: place.lon,
    category: place.category,
    hours,
    kind,
    price: hasTiers ? NaN : price,
    stay: minutes[index],
    popularity: popularity[index],
    about: hasFee && { hasFee },
  }))
}

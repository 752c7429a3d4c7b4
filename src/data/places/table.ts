// Reads the place file.

import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import { categoryOfTags } from '../kinds/osm-tags.js'
import type { PlaceField, Sources } from '../options.js'
import { type GivenPlace, KINDS, type Kind, type PlaceRecord } from '../place.js'
import { plain } from '../read/columns.js'
import { readPosition } from '../read/position.js'
import { BadRow, type Row, textOf } from '../read/row.js'
import { type Reading, type Source, readTable } from '../read/table.js'
import { standInName, tidyCategory } from './categories.js'
import { NAME_COLUMNS, placeSchema } from './columns.js'
import { hoursIn, usableHours, whereHoursAre } from './hours.js'
import { type Acclaim, popularities, readAcclaim } from './popularity.js'
import { arePriceTiers, hasFeeIn, readPrice } from './prices.js'
import { StayColumn } from './stays.js'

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

/** Nearly every row has the header of the one before. */
let lastColumn = { name: '', isName: false }

/** Whether the row's id is its name, for want of an id column. */
export function isNamedById<Field extends string>(row: Row<Field>, field: Field): boolean {
  const column = row.column(field)
  if (column !== lastColumn.name)
    lastColumn = { name: column, isName: NAME_COLUMNS.split(' ').includes(plain(column)) }
  return lastColumn.isName
}

/** Without an id, a place goes by its name, or else by its position. `isOwnId` says that it has one. */
function placeIn(
  row: Row<PlaceField>,
  stays: StayColumn,
  needsId: boolean,
): [Listing['place'], isOwnId: boolean] {
  const [name, category, { lat, lon }] = [row.text('name'), categoryIn(row), readPosition(row)]
  const isName = isNamedById(row, 'id') || row.positions.id === row.positions.name
  const given = isName && name ? name.slice(0, LIMITS.idLength) : row.optionalId('id')
  const fallback =
    given === undefined && (isName || !needsId)
      ? name || (Number.isNaN(lat + lon) ? undefined : [lat, lon].map((own) => Number(own.toFixed(7))).join())
      : undefined
  const id = given ?? fallback ?? row.id('id')
  if ((!name || name === id) && /^(grand )?(totals?|sum):?$/i.test(id))
    throw row.unreadable('id', "is a spreadsheet's total")
  const own = !name && given && isName ? { name: id } : naming(id, name, category)
  const [hours, stay] = [hoursIn(row), stays.parse(row)]
  return [
    { id, name: own.name, isNameless: own.isNameless, lat, lon, category, hours, stay },
    Boolean(given) && !isName,
  ]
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
  const schema = placeSchema(needsPositions, isReferredTo)
  const withPosition = ({ id, lat, lon }: Listing['place']): string =>
    `${id} (${Number.isNaN(lat) ? 'no position' : `${lat}, ${lon}`})`

  const use = (row: Row<PlaceField>): void => {
    const [place, isOwnId] = placeIn(row, stays, isReferredTo)
    // Two places may have one name. Where nothing refers to them by it, their positions tell them apart, or else their rows.
    const isNamed = !isReferredTo && !isOwnId
    let key = isNamed ? withPosition(place) : place.id
    const isSame = (own: Listing | undefined): boolean =>
      Boolean(own) && JSON.stringify(own?.place) === JSON.stringify(place)
    if (isNamed && Number.isNaN(place.lat) && places.has(key) && !isSame(places.get(key)))
      key = `${place.id} (${row.unit} ${row.line})`
    const earlier = places.get(key)
    if (isSame(earlier) || (earlier && isNamed))
      throw new BadRow(
        'REPEATED_ROW',
        row.has('id') ? 'id' : undefined,
        `place ${check.show(place.id)} comes again`,
      )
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

  const [keys, listings, minutes, ids] = [
    [...places.keys()],
    [...places.values()],
    stays.finish(),
    new Set<string>(),
  ]
  for (const { place } of listings) (ids.has(place.id) ? sharedNames : ids).add(place.id)
  const hasTiers = arePriceTiers(
    listings.map(({ price }) => price),
    reading,
  )
  const popularity = popularities(listings.map(({ acclaim }) => acclaim))
  return listings.map(({ place, hours, kind, price, hasFee }, index) => ({
    id: sharedNames.has(place.id) ? keys[index] : place.id,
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

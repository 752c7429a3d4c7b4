// Reads the place file.

import * as check from '../check.js'
import { TriprecError } from '../errors.js'
import { LIMITS } from '../limits.js'
import { usableHours } from './hours.js'
import { KINDS, type Kind } from './kinds.js'
import type { PlaceField } from './options.js'
import { type Acclaim, popularities, readAcclaim } from './popularity.js'
import { readPrice } from './prices.js'
import type { Schema } from './read/columns.js'
import { AmountColumn, parseDegrees, parseMinutes } from './read/numbers.js'
import { BadRow, type Row } from './read/row.js'
import { type Reading, type Source, readTable } from './read/table.js'

/** A place as the data gives it. */
export interface PlaceRecord {
  id: string
  name: string
  /** NaN if unknown. */
  lat: number
  lon: number
  /** Empty if unknown. */
  category: string
  /** OpenStreetMap `opening_hours`; empty if unknown or unreadable. */
  hours: string
  /** Minutes; NaN if the stay is to be learned. */
  stay: number
  kind: Kind
  /** Above zero, like a count of visitors; NaN if unknown. */
  popularity: number
  /** NaN if unknown. */
  price: number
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
}

export const PLACE_ID =
  'poiid placeid venueid fsqid fsqplaceid locationid locid spotid businessid poi place venue location'
export const PLACE_DETAILS = {
  lat: 'lat latitude poilat poilatitude venuelat venuelatitude placelat',
  lon: 'lon lng long longitude poilon poilng poilong poilongitude venuelon venuelng venuelongitude placelon',
  name: 'poiname placename venuename locationname',
  category:
    'category poicat poicategory theme poitheme venuecategory venuecategoryname categoryname cat categories',
}

const SCHEMA: Schema<PlaceField> = {
  role: 'pois',
  names: {
    id: `${PLACE_ID.replace(' poi ', ' id poi ')} osmid name`,
    lat: `${PLACE_DETAILS.lat} y`,
    lon: `${PLACE_DETAILS.lon} x`,
    name: `${PLACE_DETAILS.name} name title label place venue poi`,
    category: `${PLACE_DETAILS.category} type kind tourism amenity`,
    stay: 'stayminutes staymin staymins stay visitminutes durationminutes durationmin visitduration duration',
    staySeconds: 'stayseconds staysec durationseconds',
    hours: 'openinghours hours openhours openingtimes',
    placeKind: 'tripreckind placekind',
    popularity:
      'popularity visitors visitorcount annualvisitors userscount reviewcount reviewscount numreviews numberofreviews totalratings userratingstotal userratingcount ratingcount ratingscount numratings checkins checkincount checkinscount totalcheckins visitcount visits reviews',
    rating: 'rating stars averagerating avgrating starrating score',
    price:
      'price ticketprice entryprice entryfee entrancefee admissionfee admissionprice admission priceeur priceusd pricegbp cost charge fee',
  },
  required: [['id']],
  rivals: ['stay', 'staySeconds'],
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

function givenKind(row: Row<PlaceField>, { warnings }: Reading): Kind | undefined {
  const text = row.text('placeKind')
  const kind = KINDS.find((known) => known === text.toLowerCase())
  if (text && !kind) warnings.add('UNKNOWN_KIND', () => `${row.where('placeKind')}: ${check.show(text)}`)
  return kind
}

/** `needsPositions` is false where a travel table can stand in for them. */
export async function readPlaces(
  source: Source,
  needsPositions: boolean,
  reading: Reading,
): Promise<GivenPlace[]> {
  const places = new Map<string, Listing>()
  const stays = new AmountColumn(reading.options.decimal)
  const schema: Schema<PlaceField> = needsPositions
    ? { ...SCHEMA, required: [['id'], ['lat'], ['lon']] }
    : SCHEMA
  await readTable(source, schema, reading, (row) => {
    const id = row.id('id')
    const stayField = row.has('stay') ? 'stay' : 'staySeconds'
    const stay =
      stays.parse(row, stayField) / (stayField === 'stay' ? 1 : 60) || parseMinutes(row.text(stayField))
    const place: Listing['place'] = {
      id,
      name: readableName(row.text('name')) || id,
      lat: parseDegrees(row.value('lat')),
      lon: parseDegrees(row.value('lon')),
      category: row.text('category'),
      hours: row.text('hours'),
      stay: stay > 0 && stay <= 1e5 ? stay : NaN,
    }
    if (place.name === id && /^(grand )?(totals?|sum):?$/i.test(id))
      throw row.unreadable('id', "is a spreadsheet's total")
    const earlier = places.get(id)
    if (earlier && JSON.stringify(earlier.place) === JSON.stringify(place))
      throw new BadRow('REPEATED_ROW', 'id', `place ${check.show(id)} comes again`)
    if (earlier) {
      const problem = `place ${check.show(id)} has other details at ${row.unit} ${earlier.line}. Remove one, or name the real id with \`columns\` (--column pois.id=NAME).`
      throw row.error('AMBIGUOUS_DATA', 'id', problem)
    }
    check.atMost('places', places.size + 1, LIMITS.places)
    if (Number.isNaN(place.stay) && row.content(stayField) !== undefined) {
      reading.warnings.add(
        'UNUSABLE_STAY',
        () => `${row.where(stayField)}: ${check.show(row.value(stayField))}`,
      )
    }
    stays.push(place.stay, row, stayField)
    places.set(id, {
      place,
      line: row.line,
      hours: usableHours(row, place.hours, reading),
      kind: givenKind(row, reading),
      acclaim: readAcclaim(row, reading.options.decimal),
      price: readPrice(row, reading),
    })
  })
  if (places.size === 0)
    throw new TriprecError('BAD_DATA', 'There are no places: the place file has no rows.')
  const minutes = stays.finish()
  const listings = [...places.values()]
  const popularity = popularities(listings.map(({ acclaim }) => acclaim))
  return listings.map(({ place, hours, kind, price }, index) => ({
    ...place,
    hours,
    kind,
    price,
    stay: minutes[index],
    popularity: popularity[index],
  }))
}

// The names by which the columns of a place file are known.

import { CATEGORY_KEYS } from '../kinds/osm-tags.js'
import type { PlaceField } from '../options.js'
import { type Gathered, type Schema, plain } from '../read/columns.js'
import { POSITION_COLUMNS } from '../read/position.js'
import { weekdayOf } from './weekly-hours.js'

export const PLACE_ID =
  'poiid placeid venueid fsqid fsqplaceid locationid locid spotid businessid poi place venue location'

/** A check-in may have these too. */
export const PLACE_DETAILS = {
  lat: 'lat latitude poilat poilatitude venuelat venuelatitude placelat',
  lon: 'lon lng long longitude poilon poilng poilong poilongitude venuelon venuelng venuelongitude placelon',
  position: '',
  name: 'poiname placename venuename locationname',
  category:
    'category poicat poicategory theme poitheme venuecategory venuecategoryname categoryname cat categories',
}

/** Where the services that nest a position keep it. */
const NESTS =
  'location coordinates position center geo geometry geometrylocation locationgeocoordinates geocodesmain venuelocation'
const nested = (...keys: string[]): string =>
  NESTS.split(' ')
    .flatMap((path) => keys.map((key) => path + key))
    .join(' ')

export const OTHER_DETAILS = {
  lat: `${nested('lat', 'latitude')} geometryy`,
  lon: `${nested('lon', 'lng', 'longitude')} geometryx`,
  position: POSITION_COLUMNS,
  category:
    'poicategoryname poicatname catname categorylabel categoriesprimary maincategory primarycategory basiccategory fsqcategorylabels',
}

export const NAME_COLUMNS = `${PLACE_DETAILS.name} name title`

/** Any of these marks a table as OpenStreetMap's. Its other keys, such as `building`, are words that any table may use. */
const OSM_MARKS = 'tourism historic leisure amenity manmade shop osmid osmtype'.split(' ')
const TAG_KEYS = new Map(CATEGORY_KEYS.map((key) => [plain(key), key]))

export const PLACE_SCHEMA: Schema<PlaceField> = {
  role: 'pois',
  names: {
    id: `${PLACE_ID.replace(' poi ', ' id poi ')} osmid name`,
    lat: `${PLACE_DETAILS.lat} y`,
    lon: `${PLACE_DETAILS.lon} x`,
    position: '',
    name: `${NAME_COLUMNS} label place venue poi`,
    category: `${PLACE_DETAILS.category} type kind`,
    stay: 'stayminutes staymin staymins stay visitminutes durationminutes durationmin visitduration duration',
    staySeconds: 'stayseconds staysec durationseconds',
    stayHours: '',
    hours: 'openinghours hours openhours openingtimes',
    opens: '',
    closes: '',
    placeKind: 'tripreckind placekind',
    popularity:
      'popularity visitors visitorcount annualvisitors userscount reviewcount reviewscount numreviews numberofreviews totalratings userratingstotal userratingcount ratingcount ratingscount numratings checkins checkincount checkinscount totalcheckins visitcount visits reviews',
    rating: 'rating stars averagerating avgrating starrating score',
    price:
      'price ticketprice entryprice entryfee entrancefee admissionfee admissionprice admission priceeur priceusd pricegbp cost charge fee',
  },
  otherNames: {
    ...OTHER_DETAILS,
    id: 'attractionid',
    name: 'namesprimary namescommon locationname locationbusinessname displaynametext displayname nameen',
    category: `${OTHER_DETAILS.category} primarytype types kinds folder`,
    stay: `durationmins timeminutes visitdurationminutes visitdurationmin visittimeminutes timespent timeneeded
      dwelltime avgvisitduration recommendedduration`,
    stayHours: `stayhours visithours durationhours durationhrs durationh visitdurationhours visitdurationhrs timehours
      timeneededtovisitinhrs`,
    hours: 'businesshours operatinghours workinghours',
    opens: 'opentime openingtime opens opensat openat openinghour open',
    closes: 'closetime closedtime closingtime closes closesat closeat closinghour close closed',
  },
  amend(positions) {
    if (positions.id < 0) positions.id = positions.name
  },
  required: [['id']],
  rivals: ['stay', 'staySeconds', 'stayHours'],
  prefixed: ['lat', 'lon', 'name', 'category', 'stay', 'hours', 'rating', 'price'],
  gather(names, isNamed) {
    const where = (keyOf: (name: string) => string | false | undefined): [string, number][] =>
      names.flatMap((name, position) => {
        const key = keyOf(name.replace(/^tags/, ''))
        return key ? [[key, position]] : []
      })
    const day = (name: string): string => name.replace(/^(opening)?hours|hours$/, '')
    const days = where((name) => weekdayOf(day(name)) >= 0 && day(name))
    const isOsm = where((name) => OSM_MARKS.includes(name) && name).length > 0
    const gathered: Gathered<PlaceField> = {}
    if (isOsm && !isNamed('category')) gathered.category = where((name) => TAG_KEYS.get(name))
    // A day without a column counts as closed, so a lone `sunday_hours` is not enough.
    if (!isNamed('hours') && days.length >= (names.some((name) => day(name) !== name) ? 5 : 7))
      gathered.hours = days
    return gathered
  },
}

/** `needsPositions` is false where a travel table can stand in for them, and `needsIds` where no table refers to them. */
export function placeSchema(needsPositions: boolean, needsIds: boolean): Schema<PlaceField> {
  const position: PlaceField[][] = [
    ['lat', 'position'],
    ['lon', 'position'],
  ]
  return {
    ...PLACE_SCHEMA,
    required: [...(needsIds ? PLACE_SCHEMA.required : []), ...(needsPositions ? position : [])],
    requiredByNumber: ['id'],
    guess: async (sample) => (await import('./guess-columns.js')).guessPlaceColumns(sample, needsIds),
    amend(positions, names) {
      if (needsPositions && positions.lat < 0 && positions.position < 0 && names[positions.id] === 'location')
        Object.assign(positions, { position: positions.id, id: -1 })
      PLACE_SCHEMA.amend?.(positions, names)
    },
  }
}

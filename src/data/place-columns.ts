// The names by which the columns of a place file are known.

import type { PlaceField } from './options.js'
import { CATEGORY_KEYS } from './osm/category.js'
import { type Gathered, type Schema, plain } from './read/columns.js'
import { POSITION_COLUMNS } from './read/position.js'
import { weekdayOf } from './weekly-hours.js'

export const PLACE_ID =
  'poiid placeid venueid fsqid fsqplaceid locationid locid spotid businessid attractionid poi place venue location'

/** Where the services that nest a position keep it. */
const NESTED = 'location coordinates position center geo geometrylocation geocodesmain venuelocation'.split(
  ' ',
)
const nested = (...keys: string[]): string =>
  NESTED.flatMap((path) => keys.map((key) => path + key)).join(' ')

/** A check-in may have these too. A category's name goes before its other columns, which may hold a code. */
export const PLACE_DETAILS = {
  lat: `lat latitude poilat poilatitude venuelat venuelatitude placelat ${nested('lat', 'latitude')}`,
  lon: `lon lng long longitude poilon poilng poilong poilongitude venuelon venuelng venuelongitude placelon ${nested('lon', 'lng', 'longitude')}`,
  position: POSITION_COLUMNS,
  name: 'poiname placename venuename locationname',
  category:
    'category poicat poicategory theme poitheme venuecategory venuecategoryname categoryname poicategoryname poicatname catname categorylabel cat categoriesprimary categories maincategory primarycategory basiccategory fsqcategorylabels',
}

export const NAME_COLUMNS = `${PLACE_DETAILS.name} name namesprimary displaynametext displayname title`

/** Any of these marks a table as OpenStreetMap's. Its other keys, such as `building`, are words that any table may use. */
const OSM_MARKS = 'tourism historic leisure amenity manmade shop osmid osmtype'.split(' ')
const TAG_KEYS = new Map(CATEGORY_KEYS.map((key) => [plain(key), key]))

export const PLACE_SCHEMA: Schema<PlaceField> = {
  role: 'pois',
  names: {
    id: `${PLACE_ID.replace(' poi ', ' id poi ')} osmid ${NAME_COLUMNS}`,
    lat: `${PLACE_DETAILS.lat} y`,
    lon: `${PLACE_DETAILS.lon} x`,
    position: POSITION_COLUMNS,
    name: `${NAME_COLUMNS} label place venue poi nameen`,
    category: `${PLACE_DETAILS.category} type kind primarytype types kinds`,
    stay: 'stayminutes staymin staymins stay visitminutes durationminutes durationmin visitduration duration durationmins timeminutes visitdurationminutes visitdurationmin visittimeminutes timespent timeneeded dwelltime avgvisitduration recommendedduration',
    staySeconds: 'stayseconds staysec durationseconds',
    stayHours:
      'stayhours visithours durationhours durationhrs durationh visitdurationhours visitdurationhrs timehours timeneededtovisitinhrs',
    hours: 'openinghours hours openhours openingtimes businesshours operatinghours workinghours',
    opens: 'opentime openingtime opens opensat openat openinghour open',
    closes: 'closetime closedtime closingtime closes closesat closeat closinghour close closed',
    placeKind: 'tripreckind placekind',
    popularity:
      'popularity visitors visitorcount annualvisitors userscount reviewcount reviewscount numreviews numberofreviews totalratings userratingstotal userratingcount ratingcount ratingscount numratings checkins checkincount checkinscount totalcheckins visitcount visits reviews',
    rating: 'rating stars averagerating avgrating starrating score',
    price:
      'price ticketprice entryprice entryfee entrancefee admissionfee admissionprice admission priceeur priceusd pricegbp cost charge fee',
  },
  required: [['id']],
  rivals: ['stay', 'staySeconds', 'stayHours'],
  prefixed: ['lat', 'lon', 'name', 'category', 'stay', 'hours', 'rating', 'price'],
  gather(names, _, isNamed) {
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
    if (!isNamed('hours') && (days.length === 7 || names.some((name) => day(name) !== name)))
      gathered.hours = days
    return gathered
  },
}

import test from 'ava'
import { Dataset, createDataset, loadDataset } from 'triprec'
import { kindOf } from '../../dist/data/kinds/kind-of.js'
import { KINDS } from '../../dist/data/place.js'
import { wordsOf } from '../../dist/data/kinds/phrases.js'
import { BROAD, SPECIFIC } from '../../dist/data/kinds/vocabulary.js'
import { cli, temporary } from '../helpers/files.js'

const EXAMPLES = {
  other: ['', 'Xyzzy', 'constructor', '寺'],
  sight: [
    'Historical',
    'Education',
    'City precincts',
    'place_of_worship',
    'CHURCHES',
    'Campuses',
    'Landmarks & Historical Buildings',
    'Organization-Monument-Plaza',
    'Historic School',
    'historic=house',
  ],
  museum: [
    'Cultural',
    'Public galleries',
    'Arts & Entertainment, Museums',
    'Museum of the Railway',
    'Factory Museum',
  ],
  park: ['Parks and spaces', 'Beaches', 'nature_reserve', 'Active Life, Parks', 'Sculpture Garden'],
  entertainment: ['Theatre Live', 'Movie Theaters', 'theme_park', 'Arts and Entertainment', 'Pool Hall'],
  sport: ['Sports stadiums', 'Athletic & Sport', 'golf_course', 'College Stadium'],
  shop: ['Shop & Service', "Men's Store", 'Golf Shop', 'Furniture / Home Store', 'Shopping Plaza'],
  restaurant: [
    'Food',
    'fast_food',
    'Burger Joint',
    'Sushi Bars',
    'Night Club-Brazilian Restaurant',
    'Sandwich Shop',
  ],
  cafe: ['Café', 'Coffee Shop', 'Food, Bakeries', 'Juice Bar', 'Ice-Cream', 'Park Cafe'],
  nightlife: ['Beer Garden', 'Hotel Bar', 'Sports Bar', 'Nightlife Spot', 'Dining and Drinking > Bar > Pub'],
  transport: ['Transport', 'Train Station', 'Bus Station', 'Harbour / Marina', 'Airport Lounge'],
  private: [
    'Home (private)',
    "Doctor's Office",
    'Primary Schools',
    'Factories',
    'Retail/Office',
    'College Classroom',
    'College Residence Hall',
    'Housing Development',
    'Office-Restaurant',
  ],
  lodging: ['Hotel', 'guest_house', 'Bed & Breakfast', 'Hotels & Travel, Hostels'],
  service: [
    'Building',
    'Moving Target',
    'Buses',
    'Gas Station / Garage',
    'Car-Park',
    'Food, Grocery',
    'Hardware Store',
    'Retail > Pharmacy',
    'toilets',
    'information',
    'Vacant Land',
  ],
}

for (const kind of KINDS) {
  test(`categories of the kind ${kind}`, (t) => {
    for (const category of EXAMPLES[kind]) t.is(kindOf(category), kind, category)
  })
}

test('no phrase is in the vocabulary twice', (t) => {
  const phrases = [SPECIFIC, BROAD]
    .flatMap(Object.values)
    .flatMap((list) => list.split(/\s+/))
    .map((phrase) => wordsOf(phrase).join(' '))
  t.deepEqual(
    phrases.filter((phrase, index) => phrases.indexOf(phrase) !== index),
    [],
  )
})

const located = (rows) => rows.map((row, id) => ({ id, lat: 41.9 + id / 1000, lon: 12.5, stay: 30, ...row }))
const kindsIn = (dataset) => Dataset.open(dataset).places.map(({ kind }) => kind)

test('the option comes before the column, and the column before the words', async (t) => {
  const pois = located([
    { kind: 'Tea Room', place_kind: 'shop' },
    { kind: 'Hotel', place_kind: 'Sight' },
    { kind: 'Hotel', place_kind: '' },
    { kind: 'Bank', place_kind: 'branch' },
  ])
  const dataset = await createDataset({ pois, kinds: { TEA_ROOM: 'museum', Igloo: 'sight' } })
  t.deepEqual(kindsIn(dataset), ['museum', 'sight', 'lodging', 'service'])
  const messages = Object.fromEntries(dataset.warnings.map(({ code, message }) => [code, message]))
  t.regex(messages.UNKNOWN_KIND, /"branch"/)
  t.regex(messages.UNMATCHED_CATEGORY, /"Igloo"/)
  await t.throwsAsync(createDataset({ pois, kinds: { Hotel: 'inn' } }), {
    code: 'INVALID_INPUT',
    message: /"Hotel" must be one of other, sight/,
  })
})

test('places known only from check-ins have kinds', async (t) => {
  const checkins = temporary(
    'user,poi,time,lat,lon,category\nu,a,1700000000,41.9,12.5,Office\nu,b,1700003600,41.91,12.5,Zoo\n',
  )
  t.deepEqual(kindsIn(await loadDataset({ checkins })), ['private', 'museum'])
})

test('--kind is repeatable, and refuses an unknown kind', async (t) => {
  const train = [
    'train',
    '--pois',
    temporary(JSON.stringify(located([{ category: 'amenity=bank' }]))),
    '--out',
    temporary(),
  ]
  const taken = await cli([...train, '--kind', 'Igloo=park', '--kind', 'amenity=bank=sight'])
  t.is(taken.code, 0)
  t.regex(taken.stderr, /belong to no place.*"Igloo"/)
  const refused = await cli([...train, '--kind', 'Igloo=cold'])
  t.not(refused.code, 0)
  t.regex(refused.stderr, /CATEGORY=KIND/)
})

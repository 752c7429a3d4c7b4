// Small files in the shapes that published ones have, each with the values that it must give.

import test from 'ava'
import { createDataset, formatInspection, formatTrip, inspect, loadDataset, train } from 'triprec'
import { ROME, cli, temporary } from '../helpers/files.js'

const lines = (...rows) => temporary(rows.join('\n') + '\n')
const json = (value) => temporary(JSON.stringify(value))
const modelOf = async (options) => train(await loadDataset(options))
const column = async (field, options) => (await modelOf(options)).places.map((place) => place[field])
const codes = ({ warnings }) => warnings.map(({ code }) => code)
const near = (index) => ({ lat: 46 + index / 1000, lon: 14.5 })
const rowsOf = (...details) => details.map((own, index) => ({ id: `p${index}`, ...near(index), ...own }))
const inner = ({ stops }) => stops.slice(1).map(({ id }) => id)
const START = { lat: 46, lon: 14.5001 }

test('hours by weekday are read in every form, and a missing day is closed', async (t) => {
  const cases = [
    [{ Monday: '9:30-16:0', Tuesday: '9:30-16:0', Friday: '0:0-0:0' }, 'Mo-Tu 09:30-16:00, Fr 00:00-24:00'],
    [{ sat: '18:0-2:0', sun: '18:0-0:0' }, 'Sa 18:00-02:00, Su 18:00-24:00'],
    [{ Mo: { open: '0900', close: '1700' }, Tu: null }, 'Mo 09:00-17:00'],
    [
      { Monday: ['9:00-12:00', '14:00-18:00'], Sunday: ['10:00', '13:00'] },
      'Mo 09:00-12:00,14:00-18:00, Su 10:00-13:00',
    ],
    ["{'Monday': '8:0-17:0', 'Tuesday': '8:0-18:30'}", 'Mo 08:00-17:00, Tu 08:00-18:30'],
    [
      ['Monday: Closed', 'Tuesday: 5:00 – 10:00 PM', 'Wednesday: 9 AM – 5 PM'],
      'Tu 17:00-22:00, We 09:00-17:00',
    ],
    [{ Monday: 'closed' }, 'off'],
    ['Monday-Friday: 09:00-17:00', 'Monday-Friday: 09:00-17:00'],
    [{ Monday: '12:00 – 6:00 AM' }, 'Mo 00:00-06:00'],
    [{ Monday: null, Tuesday: null }, ''],
    [null, ''],
  ]
  const dataset = await loadDataset({ pois: json(rowsOf(...cases.map(([hours]) => ({ hours })))) })
  t.deepEqual(
    (await train(dataset)).places.map(({ openingHours }) => openingHours),
    cases.map(([, expected]) => expected),
  )
  const unknown = rowsOf(
    { hours: { Monday: '9-5' } },
    { hours: { season: 'summer' } },
    { hours: [{ day: 1 }] },
  )
  t.like((await createDataset({ pois: unknown })).warnings[0], { code: 'UNREADABLE_HOURS', count: 3 })
})

test("a night's hours run into a day that has its own", async (t) => {
  const pois = json(rowsOf({ hours: { Friday: '20:0-4:0', Saturday: '19:0-23:0' }, stay: 30 }))
  const query = { start: START, budgetMinutes: 60, startTime: '2025-06-14T02:00' }
  t.deepEqual(inner(await (await modelOf({ pois })).recommend(query)), ['p0'])
})

test('hours come from a pair of columns, or from one for each day', async (t) => {
  const pair = lines(
    'id,lat,lon,Opening Time,Closing Time',
    'a,46,14,8:00 AM,4:30 PM',
    'b,46,14,18.00,02.00',
    'c,46,14,,',
  )
  t.deepEqual(await column('openingHours', { pois: pair }), ['08:00-16:30', '18:00-02:00', ''])
  const daily = lines('id,lat,lon,hours.Mon,hours.Tue,hours.Wed,hours.Thu,hours.Fri', 'a,46,14,,9:0-17:0,,,')
  t.deepEqual(await column('openingHours', { pois: daily }), ['Tu 09:00-17:00'])
  const lone = await loadDataset({ pois: lines('id,lat,lon,open', 'a,46,14,yes') })
  t.deepEqual(lone.summary.tables[0].ignored, ['open'])
})

test('each item of a list of categories counts in interests, avoid, caps and kinds', async (t) => {
  const lists = ['Galleries, Arts', ['Arts', 'galleries'], "['Towers', 'Arts']", [{ title: 'Parks' }]]
  const pois = json(rowsOf(...lists.map((categories) => ({ categories, stay: 10 }))))
  const model = await modelOf({ pois })
  const stops = async (more) =>
    inner(await model.recommend({ start: START, budgetMinutes: 200, ...more })).sort()
  t.deepEqual(model.categories, ['Galleries', 'Arts', 'Towers', 'Parks'])
  t.deepEqual(await stops({ avoid: ['Galleries'] }), ['p2', 'p3'])
  t.deepEqual(await stops({ avoid: ['Galleries, Arts'] }), ['p1', 'p2', 'p3'])
  t.is((await stops({ maxPerCategory: { Galleries: 1 } })).length, 3)
  t.is((await stops({ maxPerCategory: 1 })).length, 2)
  const liked = model.rankPlaces({ interests: ['Galleries'] }, { limit: 2 })
  t.deepEqual(liked.map(({ id }) => id).sort(), ['p0', 'p1'])
  t.deepEqual(await column('kind', { pois, kinds: { arts: 'shop' } }), ['shop', 'shop', 'shop', 'park'])
})

test('categories that differ in case are one, under the commonest spelling', async (t) => {
  const spelt = (...all) =>
    column('category', { pois: json(rowsOf(...all.map((category) => ({ category })))) })
  t.deepEqual(await spelt('PARK', 'park', 'Park'), ['Park', 'Park', 'Park'])
  t.deepEqual(await spelt('park', 'Park', 'park'), ['park', 'park', 'park'])
})

test('column names may have a type, or a word for a place before them', async (t) => {
  const typed = lines(
    'spot_id:token\tSpotCatId:token\tSpot_CatName:token\tlat:float\tlon:float',
    'a\t7\tPark\t46\t14',
  )
  t.like((await modelOf({ pois: typed })).places[0], { id: 'a', category: 'Park', lat: 46 })
  const prefixed = lines(
    'id,attraction_name,attraction_type,attraction_lat,attraction_lng',
    '1,Keep,Castle,46,14',
  )
  t.like((await modelOf({ pois: prefixed })).places[0], { name: 'Keep', category: 'Castle', lon: 14 })
})

test('stays in hours are warned of, and read by an option or by their header', async (t) => {
  const file = (header) => lines(`id,lat,lon,${header}`, 'a,46,14,1.5', 'b,46,14,2', 'c,46,14,45 min')
  t.true(codes(await loadDataset({ pois: file('duration') })).includes('STAY_UNIT'))
  for (const options of [{ pois: file('duration'), stayUnit: 'hours' }, { pois: file('Duration (hours)') }]) {
    t.deepEqual(await column('stayMinutes', options), [90, 120, 45])
    t.false(codes(await loadDataset(options)).includes('STAY_UNIT'))
  }
  t.false(codes(await loadDataset({ pois: file('stay_minutes') })).includes('STAY_UNIT'))
  const { warnings } = await createDataset({ pois: rowsOf({ stay: 3600 }, { stay: 1800 }) })
  t.regex(warnings[0].message, /suggests seconds/)
})

test("among several cities, hours are read in the start's own zone", async (t) => {
  const town = (name, lat, lon, count) =>
    Array.from({ length: count }, (_, at) => ({
      id: name + at,
      lat: lat + at / 500,
      lon,
      hours: '09:00-17:00',
    }))
  const pois = [...town('lisbon', 38.71, -9.14, 3), ...town('athens', 37.97, 23.72, 4)]
  const dataset = await createDataset({ pois })
  t.like(
    dataset.warnings.find(({ code }) => code === 'MANY_CITIES'),
    { count: 2 },
  )
  const model = await train(dataset)
  const zones = (own, more) =>
    Promise.all(
      ['lisbon0', { lat: 37.97, lon: 23.72 }].map(
        async (start) =>
          (await own.recommend({ start, budgetMinutes: 90, startTime: '2025-06-10T12:00Z', ...more }))
            .timeZone,
      ),
    )
  t.deepEqual([model.timeZone, ...(await zones(model))], ['Europe/Athens', 'Europe/Lisbon', 'Europe/Athens'])
  t.deepEqual(await zones(model, { timeZone: 'UTC' }), ['UTC', 'UTC'])
  t.deepEqual(await zones(await train(await createDataset({ pois, timeZone: 'UTC' }))), ['UTC', 'UTC'])
  t.false(codes(await createDataset({ pois: pois.slice(2) })).includes('MANY_CITIES'))
})

test('names, categories and positions are found in nested records', async (t) => {
  const point = { type: 'Point', coordinates: ['14.5', '46.1'] }
  const expected = { name: 'Keep', category: 'castle', lat: 46.1, lon: 14.5 }
  const tags = { name: 'Keep', historic: 'castle', tourism: 'attraction' }
  const feature = (properties) => ({
    type: 'FeatureCollection',
    features: [{ type: 'Feature', id: 1, properties, geometry: point }],
  })
  for (const document of [
    feature({ names: { primary: 'Keep' }, categories: { primary: 'castle', alternate: ['x'] } }),
    feature({
      theme: 'places',
      type: 'place',
      names: { primary: 'Keep' },
      categories: { primary: 'castle' },
    }),
    feature({ ...tags, type: 'multipolygon' }),
    feature({ type: 'way', tags }),
    {
      elements: [
        { type: 'way', id: 1, center: { lat: 46.1, lon: 14.5 }, tags },
        { type: 'node', id: 2, lat: 1, lon: 2 },
      ],
    },
    {
      elements: [{ type: 'way', id: 1, bounds: { minlat: 46, maxlat: 46.2, minlon: 14, maxlon: 15 }, tags }],
    },
    {
      results: [
        { place_id: 'x', name: 'Keep', types: ['castle'], geometry: { location: { lat: 46.1, lng: 14.5 } } },
      ],
    },
    [
      {
        id: 1,
        name: 'Keep',
        categories: [{ name: 'castle' }],
        coordinates: { latitude: 46.1, longitude: 14.5 },
      },
    ],
    [{ id: 1, name: 'Keep', category: 'castle', geometry: point }],
  ]) {
    const { places } = await modelOf({ pois: json(document) })
    t.is(places.length, 1)
    t.like(places[0], expected, JSON.stringify(document))
  }
  const pois = json(rowsOf({ about: { en: { heading: 'Keep' } } }))
  t.deepEqual(await column('name', { pois, columns: { pois: { name: 'about.en.heading' } } }), ['Keep'])
})

test('a column that is named and in no record is missing, as in a CSV', async (t) => {
  const pois = json(rowsOf({}, { times: '09:00-17:00' }))
  const error = await t.throwsAsync(loadDataset({ pois, columns: { pois: { hours: 'tmies' } } }), {
    code: 'MISSING_COLUMN',
  })
  t.regex(error.message, /hours \("tmies"\) among .*"times"/)
  t.deepEqual(await column('openingHours', { pois, columns: { pois: { hours: 'times' } } }), [
    '',
    '09:00-17:00',
  ])
})

test('a position is read from one cell', async (t) => {
  for (const [header, cell] of [
    ['geometry', 'POINT (14.5 46.1)'],
    ['the_geom', '"SRID=4326;MULTIPOINT((14 46), (15 46.2))"'],
    ['coordinates', '"(46.1, 14.5)"'],
    ['gps', '"46,1; 14,5"'],
    ['lon_lat', '"14.5,46.1"'],
    ['coordinates', '"[14.5, 46.1]"'],
    ['geo_point_2d', '"[46.1, 14.5]"'],
    ['location', '"(46.1, 14.5)"'],
    ['geometry', '"{""type"":""Point"",""coordinates"":[14.5,46.1]}"'],
    ['position', '"14.5° E, 46.1° N"'],
  ]) {
    const { places } = await modelOf({ pois: lines(`name,${header}`, `Keep,${cell}`) })
    t.like(places[0], { id: 'Keep', lat: 46.1, lon: 14.5 }, cell)
  }
  const isGuess = async (header) =>
    codes(await loadDataset({ pois: lines(`name,${header}`, 'Keep,46.1 14.5') })).includes('GUESSED_ORDER')
  t.deepEqual([await isGuess('coords'), await isGuess('lat_lon')], [true, false])
})

test('a title serves as an id, and two places of one name stay two', async (t) => {
  const pois = lines('title,lat,lon', 'Keep,46,14', 'Fountain,46.1,14', 'Fountain,46.2,14')
  t.deepEqual(await column('id', { pois }), ['Keep', 'Fountain (46.1, 14)', 'Fountain (46.2, 14)'])
  const checkins = lines('user,poi,time', 'u,Fountain,1700000000')
  await t.throwsAsync(loadDataset({ pois, checkins }), { code: 'AMBIGUOUS_DATA' })
})

test('a place without a name shows its category, and is found by either', async (t) => {
  const pois = lines(
    'id,lat,lon,category',
    'v1,46,14.5,art_gallery',
    'Old Keep,46,14.501,Castle',
    'v3,46,14.502,',
  )
  const model = await modelOf({ pois })
  t.deepEqual(
    model.places.map(({ name }) => name),
    ['Art gallery (v1)', 'v3', 'Old Keep'],
  )
  for (const start of ['v1', 'Art gallery (v1)'])
    t.regex(formatTrip(await model.recommend({ start, budgetMinutes: 200 })), /^Art gallery \(v1\) to/)
})

test('a square table is read by ids or names, in the unit of its corner', async (t) => {
  const pois = lines('id,name,lat,lon', 'a,Keep,46,14', 'b,Mill,46.01,14', 'c,Quay,46.02,14')
  const legs = async (key, ...rows) => {
    const model = await modelOf({ pois, [key]: lines(...rows), speedKmh: 6 })
    return ['ab', 'ba', 'cb'].map(([from, to]) => +model.travelMinutes(from, to).toFixed(3))
  }
  t.deepEqual(
    await legs('distances', 'km,Keep,Mill,Quay', 'Keep,0,1.5,3', 'Mill,1.6,0,1.2', 'Quay,3,,0'),
    [15, 16, 12],
  )
  t.deepEqual(
    await legs('distances', ';c;b;a', 'a;3000;1500;-', 'b;1200;-;1600', 'c;-;1300;3000'),
    [15, 16, 13],
  )
  t.deepEqual(await legs('durations', 'Time (min),a,b,c', 'a,0,15,30', 'b,16,0,12', 'c,30,inf,0'), [
    15,
    16,
    Infinity,
  ])
  t.deepEqual(
    await legs('distances', 'Miles,a,b,c', 'a,0,1,2', 'b,1,0,1', 'c,2,1,0'),
    [16.093, 16.093, 16.093],
  )
  await t.throwsAsync(legs('distances', 'a,b,c', 'b,c,a'), { code: 'MISSING_COLUMN' })
  await t.throwsAsync(legs('durations', ',a,b,c', 'a,0,15,30'), {
    code: 'AMBIGUOUS_DATA',
    message: /first cell/,
  })
})

test('published layouts need no header, and any other is told every flag', async (t) => {
  const venue = (digit) => digit.repeat(24)
  for (const row of [
    (at) => `7\t2020-01-01T1${at}:00:00Z\t46.${at}\t14.5\t${at}`,
    (at) => `7\t${venue(`${at}`)}\tc1\tArt Museum\t46.${at}\t14.5\t60\tWed Jan 01 1${at}:00:00 +0000 2020`,
  ]) {
    const dataset = await loadDataset({ checkins: lines(row(1), row(2)) })
    t.deepEqual(dataset.stats, { users: 1, pois: 2, checkins: 2, visits: 2, trips: 1 })
    t.true(codes(dataset).includes('GUESSED_COLUMNS'))
  }
  const { message } = await t.throwsAsync(loadDataset({ checkins: lines('1,2,3,4,5,6') }), {
    code: 'MISSING_COLUMN',
  })
  t.deepEqual(message.match(/(?<=--column checkins\.)\w+/g), ['user', 'poi', 'time', 'lat', 'lon'])
})

test('inspect and train say what was read', async (t) => {
  const pois = lines(
    'code,title,lat,lon,Theme,Minutes,opening_hours',
    'a,Keep,46,14,Castle,5,24/7',
    'b,,46,14.01,,9,',
  )
  const dataset = await loadDataset({ pois, columns: { pois: { id: 'code' } } })
  t.deepEqual(dataset.summary, {
    tables: [
      {
        table: 'pois',
        file: pois,
        used: {
          id: ['code'],
          lat: ['lat'],
          lon: ['lon'],
          name: ['title'],
          category: ['Theme'],
          hours: ['opening_hours'],
        },
        ignored: ['Minutes'],
      },
    ],
    placesWith: { name: 2, category: 1, hours: 1, stay: 0, price: 0 },
    timeZone: 'Europe/Ljubljana',
  })
  for (const format of ['text', 'csv', 'html', 'json'])
    t.regex(formatInspection(await inspect(dataset), format), /Minutes[^]*Europe.Ljubljana/, format)

  const flags = ['--checkins', ROME.checkins, '--pois', ROME.pois]
  const [trained, inspected] = [
    await cli(['train', ...flags, '--out', temporary()]),
    await cli(['inspect', ...flags]),
  ]
  const report = (text) => /^Table pois[^]*^Usual stays +median.*$/m.exec(text)[0]
  t.is(report(trained.stderr), report(inspected.stdout))
})

test('a less telling column or a nested key never takes the place of a plain one', async (t) => {
  const expected = { id: 'a', name: 'Keep', category: 'Castle', lat: 46, openingHours: 'Mo-Fr 09:00-17:00' }
  const plain = { id: 'a', title: 'Keep', type: 'Castle', y: 46, x: 14, hours: 'Mo-Fr 09:00-17:00' }
  for (const more of [
    { location: { id: 5, name: 'Town' }, center: { lat: 40, lon: 3 } },
    { attraction_id: 9, display_name: '1 High Street', main_category: 'Sights' },
    { saturday_hours: '10:00-14:00' },
    { mon: 1, tue: 1, wed: 1, thu: 1, fri: 1, sat: 0, sun: 0 },
    { type: 'node', category: 'Castle', tags: { id: 9, name: 'Other', wheelchair: 'yes' } },
  ]) {
    const { places } = await train(await createDataset({ pois: [{ ...plain, ...more }] }))
    t.like(places[0], expected, JSON.stringify(more))
  }
  t.deepEqual(await column('openingHours', { pois: json(rowsOf({ open: 1900, closed: 1939 })) }), [''])
  t.deepEqual(
    await column('name', { pois: lines('Title,Sights,lat,lon', 'id,name,lat,lon', 'a,Keep,46,14') }),
    ['Keep'],
  )
  const checkins = ['p0', 'p9'].map((poi_id) => ({ user: 'u', poi_id, location: 'Old Town', time: 1.7e9 }))
  t.like((await createDataset({ pois: rowsOf({}), checkins })).warnings[0], {
    code: 'UNLISTED_PLACE',
    count: 1,
  })
})

test('prices that are all tiers are no amounts, unless their column is named', async (t) => {
  const pois = json(rowsOf(...Array.from({ length: 20 }, (_, index) => ({ price: 1 + (index % 4) }))))
  t.is((await loadDataset({ pois })).summary.placesWith.price, 0)
  t.is((await loadDataset({ pois, columns: { pois: { price: 'price' } } })).summary.placesWith.price, 20)
})

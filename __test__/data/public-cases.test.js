// The folders of small files beside the public data, each of which stands for a kind of fault.

import { readFileSync } from 'node:fs'
import { formatTrip, loadDataset, train } from 'triprec'
import { native } from '../../dist/addon.js'
import { Dataset } from '../../dist/data/dataset.js'
import { dataFile, testWithData } from '../helpers/public-data.js'

function load(folder, files, options) {
  const paths = Object.entries(files).map(([key, name]) => [key, dataFile(`../cases/${folder}/${name}`)])
  return loadDataset({ ...Object.fromEntries(paths), ...options })
}
const modelOf = async (folder, pois, options) => train(await load(folder, { pois }, options))
const all = ({ places }, field) => places.map((place) => place[field])
const codes = ({ warnings }) => warnings.map(({ code }) => code)

/** The names of the stops of a trip from beside the first place, in the order of the alphabet. */
async function stopsOf(model, query) {
  const [{ lat, lon }] = model.places
  const { stops } = await model.recommend({ start: { lat, lon }, budgetMinutes: 480, ...query })
  return stops
    .slice(1)
    .map(({ name }) => name)
    .sort()
}

testWithData('hours: an object, and a pair of columns', async (t) => {
  const yelp = await modelOf('hours-object', 'business.json', { kinds: { Diners: 'sight' } })
  const night = { startTime: '2025-06-09T03:00', budgetMinutes: 200, mustVisit: ['b3', 'b4'] }
  t.deepEqual(await stopsOf(yelp, night), ['Corner Diner', 'Elm Park'])
  for (const museum of ['b1', 'b2'])
    await t.throwsAsync(stopsOf(yelp, { ...night, mustVisit: [museum] }), { code: 'CLOSED' })
  const market = await modelOf('unused-columns', 'places.csv')
  t.deepEqual(all(market, 'stayMinutes'), [90, 120, 45])
  t.deepEqual(await stopsOf(market, { startTime: '2025-06-09T08:00' }), ['Clock Museum', 'Old Palace'])
})

testWithData('categories: lists, case, columns and tags', async (t) => {
  const museums = async (model, query) =>
    (await stopsOf(model, query)).filter((name) => /Museum/.test(name)).length
  for (const file of ['business.json', 'array.json']) {
    const model = await modelOf('category-list', file)
    const liked = model.rankPlaces({ interests: ['Museums'] }, { limit: 2 })
    t.deepEqual(liked.map(({ id }) => id).sort(), ['b1', 'b2'])
    const queries = [{}, { avoid: ['Museums'] }, { maxPerCategory: { Museums: 1 } }]
    t.deepEqual(await Promise.all(queries.map((query) => museums(model, query))), [2, 0, 1])
  }
  const cased = await modelOf('category-case', 'places.csv')
  t.deepEqual([cased.categories, await museums(cased, { maxPerCategory: 1 })], [['Tower', 'Museum'], 1])
  for (const checkins of ['getnext.csv', 'sthgcn.csv']) {
    const { categories } = await train(await load('category-column', { checkins }))
    t.deepEqual(categories.sort(), ['Home (private)', 'Museum', 'Office', 'Park'])
  }
  t.deepEqual(all(await modelOf('osm-historic', 'export.geojson'), 'category').sort(), [
    'castle',
    'museum',
    'park',
    'ruins',
  ])
})

testWithData('stays in hours, and several cities', async (t) => {
  t.true(codes(await load('stay-in-hours', { pois: 'places.csv' })).includes('STAY_UNIT'))
  t.deepEqual(
    all(await modelOf('stay-in-hours', 'places.csv', { stayUnit: 'hours' }), 'stayMinutes'),
    [90, 60, 180, 120],
  )
  const dataset = await load('many-cities', { pois: 'places.csv' })
  t.true(codes(dataset).includes('MANY_CITIES'))
  const query = { start: 'w1', mustVisit: ['w0'], startTime: '2025-06-09T15:00-07:00', budgetMinutes: 110 }
  t.like(await (await train(dataset)).recommend(query), { timeZone: 'America/Los_Angeles' })
})

testWithData('nested names, and places that are no stops', async (t) => {
  const overture = await modelOf('nested-names', 'overture.geojson')
  t.deepEqual(all(overture, 'name'), ['Clock Museum', 'Elm Park', 'Old Tower'])
  t.deepEqual(all(overture, 'category'), ['museum', 'park', 'landmark'])
  t.like((await modelOf('nested-names', 'overpass.json')).places, [
    { name: 'Clock Museum', category: 'museum', openingHours: 'Tu-Su 10:00-17:00' },
    { name: 'Old Tower', category: 'attraction' },
    { name: 'Map Museum', lat: 51.512, lon: -0.12 },
  ])
  const query = { start: { lat: 27.7045, lon: 85.307 }, budgetMinutes: 120 }
  t.deepEqual(await stopsOf(await modelOf('osm-lodging', 'export.geojson'), query), [
    'Old Tower',
    'Town Museum',
  ])
  const nameless = await train(await load('private-places', { checkins: 'checkins.csv' }))
  t.deepEqual(await stopsOf(nameless), ['Museum (v1)', 'Park (v3)'])
  t.regex(formatTrip(await nameless.recommend({ start: 'v1', budgetMinutes: 300 })), /Park/)
})

testWithData('files that were refused', async (t) => {
  const typo = { columns: { pois: { hours: 'opne' } } }
  await t.throwsAsync(load('json-column-typo', { pois: 'places.jsonl' }, typo), { code: 'MISSING_COLUMN' })
  for (const [folder, file, lat, lon] of [
    ['geojson-text-coordinates', 'places.geojson', 41.9, 12.48],
    ['title-as-id', 'listings.csv', 35.661, 139.721],
    ['one-cell-position', 'wkt.csv', 27.682, 85.335],
    ['one-cell-position', 'pair.csv', 18.795, 98.963],
  ]) {
    const { places } = await modelOf(folder, file)
    t.deepEqual([places.length, places[0].lat, places[0].lon], [2, lat, lon], file)
  }
  for (const [folder, checkins, pois] of [
    ['typed-headers', 'city.inter', 'city.item'],
    ['theme-park', 'visits.csv', 'pois.csv'],
    ['photos-no-place', 'photos.txt', 'pois.txt'],
  ])
    t.like(
      (await load(folder, { checkins, pois })).stats,
      { users: 3, pois: 4, checkins: 18, trips: 6 },
      folder,
    )
  t.is((await modelOf('typed-headers', 'city.item')).categories.length, 4)
  t.like((await load('headerless-snap', { checkins: 'checkins.txt' })).stats, {
    users: 2,
    pois: 3,
    checkins: 6,
    trips: 2,
  })
  const square = await train(
    await load('square-matrix', { pois: 'places.csv', distances: 'matrix.csv' }, { speedKmh: 6 }),
  )
  t.deepEqual(
    [square.travelMinutes('Station', 'Palace'), square.travelMinutes('Palace', 'Station')],
    [15, 16],
  )
})

testWithData("Pisa's photos go to its places, and most of all to the Tower's square", async (t) => {
  const files = {
    checkins: dataFile('tripbuilder/pisa-photos.txt'),
    pois: dataFile('tripbuilder/pisa-pois.txt'),
  }
  const { places } = await train(await loadDataset(files))
  t.regex(places.toSorted((a, b) => b.visitors - a.visitors)[0].name, /Torre pendente|Duomo|Miracoli/)
})

const byName = (model, field) => Object.fromEntries(model.places.map((place) => [place.name, place[field]]))

testWithData('silent misreads: decimal ids, 1904 dates, merged cells, trades and swaps', async (t) => {
  const { userIds } = Dataset.open(await load('decimal-ids', { checkins: 'checkins.parquet' })).log
  t.deepEqual(
    userIds.toSorted(),
    [0n, 1n, 2n].map((step) => String(2n ** 60n + step)),
  )
  for (const name of ['checkins.xlsx', 'control.xlsx']) {
    const [{ csv }] = native.readSheets(readFileSync(dataFile(`../cases/xlsx-1904-true/${name}`)))
    t.is(
      Buffer.from(csv)
        .toString()
        .match(/2024-06-17/g).length,
      3,
    )
  }
  const merged = await modelOf('xlsx-merged-category', 'places.xlsx')
  t.deepEqual(all(merged, 'kind').sort(), ['lodging', 'lodging', 'lodging', 'museum', 'museum'])
  const overture = await modelOf('overture-kinds', 'places.csv')
  t.deepEqual(all(overture, 'kind'), ['museum', 'service', 'service', 'shop', ...Array(4).fill('service')])
  t.like(
    (await modelOf('wrong-swap', 'places.csv')).places.find(({ lon }) => Math.abs(lon) > 20),
    { lat: -21, lon: 55.5 },
  )
})

testWithData('headers and categories in other languages', async (t) => {
  const first = { es: 'Museo Uno', fr: 'Musée Un', it: 'Museo Uno', ja: '一号館', ko: '일관' }
  for (const [language, name] of Object.entries(first)) {
    const { places } = await modelOf('foreign-headers', `${language}.csv`)
    t.is(places.length, 3)
    t.like(
      places.find((place) => place.name === name),
      { lat: 41.9, lon: 12.48 },
    )
  }
  const model = await modelOf('foreign-categories', 'places.csv')
  t.deepEqual(all(model, 'kind'), [...Array(6).fill('museum'), 'lodging', ...Array(3).fill('service')])
  const stops = await stopsOf(model)
  t.true(stops.length > 1 && stops.every((name) => /[0-5]$/.test(name)))
})

testWithData('workbooks, Parquet and text as programs write them', async (t) => {
  for (const file of ['duckdb.parquet', 'pandas.csv', 'pandas.parquet', 'pandas.xlsx'])
    t.deepEqual(all(await modelOf('duration-stays', file), 'stayMinutes'), [90, 45, 120, 30], file)
  const [text, sheet] = await Promise.all(
    ['csv', 'xlsx'].map((type) => modelOf('xlsx-hours-on-lines', `places.${type}`)),
  )
  t.deepEqual(sheet.places, text.places)
  t.regex(sheet.places[0].openingHours, /17:00\sSa/)
  for (const [folder, file] of [
    ['xlsx-chart-sheet', 'places.xlsx'],
    ['xlsx-two-row-header', 'places.xlsx'],
    ['parquet-wkb', 'places.parquet'],
  ]) {
    const { places } = await modelOf(folder, file)
    t.is(places.length, 4)
    t.like(places[0], { name: 'Alder Museum', lat: 41.9, lon: 12.48 })
  }
  t.is(byName(await modelOf('cp1252-nbsp', 'places.csv'), 'lat')['Museo della Città'], 41.9)
})

testWithData('places without a name, an id or a position, and what travellers save', async (t) => {
  const { stats, warnings } = await load('same-name-no-position', { pois: 'places.csv' })
  t.deepEqual([stats.pois, warnings.find(({ code }) => code === 'UNKNOWN_POSITION').count], [4, 2])
  t.is((await modelOf('nameless-rows', 'places.csv')).places.length, 4)
  t.deepEqual(all(await modelOf('nameless-rows', 'places.geojson'), 'name').sort(), [
    'Clock Museum',
    'Elm Park',
  ])
  const two = { 'Alder Museum': 41.9, 'Birch Park': 41.902 }
  const saved = byName(await modelOf('takeout-saved-places', 'places.json'), 'lat')
  t.deepEqual(saved, { ...two, 'Cedar Church': 41.898, '41.897,12.478': 41.897 })
  for (const file of ['map.osm', 'places.gpx', 'places.kml'])
    t.deepEqual(byName(await modelOf('kml-gpx-osm', file), 'lat'), two)
})

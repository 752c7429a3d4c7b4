// A user's table over the places of a simulated town. QRank's file is simulated too.

import { readFileSync } from 'node:fs'
import { Readable } from 'node:stream'
import { createGzip } from 'node:zlib'
import test from 'ava'
import { createDataset, formatPlaces, loadDataset, loadModel, train } from 'triprec'
import { cli, temporary } from '../helpers/files.js'
import { Town, at, line, modelOf } from '../helpers/town.js'

const town = new Town()
town.way(line('0 0, 4000 0'))
for (let index = 0; index < 30; index++)
  town.node(100 * index + 50, 5, {
    name: `Museum ${index}`,
    tourism: 'museum',
    wikidata: `Q${(10 ** (index / 4 + 1)) | 0}`,
  })
const statue = `node/${town.node(70, 9, { name: '=Statue', tourism: 'artwork' })}`
town.node(3500, 5, { name: 'Unlinked', tourism: 'museum', wikipedia: 'en:Unlinked', fee: 'yes' })

const table = (...rows) => temporary(rows.join('\n'))
const named = (model, name) => model.places.find((place) => place.name === name)
const ranking = (model) => model.rankPlaces({}, { limit: 100 }).map(({ name }) => name)

test('a row sets columns, hides a place or adds one, by either id, and an empty cell changes nothing', async (t) => {
  const { lat, lon } = at(3900, 5)
  const overrides = table(
    'id,name,category,stay,opening_hours,price,popularity,hide,lat,lon',
    'n3,First Museum,,25,Mo-Su 10:00-18:00,7,,,,',
    'Q17,,,,,,,yes,,',
    `https://www.openstreetmap.org/${statue},,,,,,5000,,,`,
    `mine,Rooftop,viewpoint,,,,,,${lat},${lon}`,
    'way/999,Nowhere,,,,,,,,',
    'node/6,,,,,,,perhaps,,',
  )
  const dataset = await loadDataset({ osm: town.file, overrides })
  t.like(dataset.warnings, [
    { code: 'UNLISTED_PLACE', count: 1 },
    { code: 'UNREADABLE_ROW', count: 1 },
  ])
  const model = await train(dataset)
  t.like(named(model, 'First Museum'), {
    id: 'node/3',
    category: 'museum',
    stayMinutes: 25,
    price: 7,
    openingHours: 'Mo-Su 10:00-18:00',
  })
  t.deepEqual(
    [named(model, 'Museum 1'), named(model, 'Rooftop').kind, ranking(model)[0]],
    [undefined, 'sight', '=Statue'],
  )
  const { stops } = await model.recommend({ start: at(0, 0), budgetMinutes: 300, mustVisit: ['Museum 0'] })
  t.is(stops.find(({ id }) => id === 'node/3').stayMinutes, 25)
  t.true(stops.some(({ id }) => id === statue))
})

test("QRank's gzipped file is streamed as it is, and a place without an item keeps its standing", async (t) => {
  const items = new Map(
    town.nodes.flatMap(({ tags }, index) => (tags?.wikidata ? [[tags.wikidata, 1000 * index]] : [])),
  )
  function* rows() {
    yield 'Entity,QRank\n'
    for (let from = 1e9; from < 1e9 + 200_000; from += 1000)
      yield Array.from({ length: 1000 }, (_, item) => `Q${from + item},${item}\n`).join('')
    for (const [item, views] of items) yield `${item},${views}\n`
  }
  const dataset = await loadDataset({ osm: town.file, overrides: Readable.from(rows()).pipe(createGzip()) })
  t.deepEqual(
    dataset.warnings.map(({ code }) => code),
    ['NO_CHECKINS'],
  )
  const [before, after] = [ranking(await modelOf(town)), ranking(await train(dataset))]
  t.deepEqual(
    after.filter((name) => name.startsWith('Museum')),
    Array.from({ length: 30 }, (_, index) => `Museum ${29 - index}`),
  )
  t.true(
    before.indexOf('Unlinked') < 25 && Math.abs(after.indexOf('Unlinked') - before.indexOf('Unlinked')) <= 1,
  )
  const { warnings } = await loadDataset({ osm: town.file, overrides: table('Entity,QRank', 'Q2,5') })
  t.is(warnings[0].code, 'UNUSED_OVERRIDES')
})

test('the table that triprec places writes is safe in a spreadsheet, and read back it changes nothing', async (t) => {
  const [file, out, again] = [temporary(), temporary(), temporary()]
  const model = await modelOf(town)
  await model.save(file)
  t.is((await cli(['places', '--model', file, '--out', out])).code, 0)
  t.is(readFileSync(out, 'utf8'), `\ufeff${formatPlaces(model.places)}`)
  t.true(formatPlaces(model.places).includes(`${statue},'=Statue,`))
  const trained = await cli(['train', '--osm', town.file, '--overrides', out, '--out', again])
  t.is(trained.code, 0, trained.stderr)
  t.deepEqual((await loadModel(again)).places, model.places)
})

test('a row that is skipped for its position neither hides its place nor sets its stay', async (t) => {
  const overrides = table('id,stay,hide,lat,lon', 'n3,25,,north,30', 'n4,,yes,95,30', 'n5,35,,,')
  const model = await modelOf(town, { overrides })
  t.deepEqual(
    [0, 1, 2].map((index) => named(model, `Museum ${index}`)?.stayMinutes),
    [60, 60, 35],
  )
})

test('without ids, a name finds its place or adds one, which is then worth a stop', async (t) => {
  const { lat, lon } = at(3990, 5)
  const overrides = table('name,hide,lat,lon,category', 'Unlinked,x,,,', `Mine,,${lat},${lon},museum`)
  const names = ranking(await modelOf(town, { overrides }))
  t.deepEqual([names.includes('Unlinked'), names.slice(0, 20).includes('Mine')], [false, true])
})

test('rows override a place file too, and need places to change', async (t) => {
  const pois = ['a', 'b'].map((id, index) => ({ id, name: id.toUpperCase(), ...at(100 * index, 0) }))
  const overrides = [
    { id: 'a', hide: true },
    { id: 'b', category: 'Museum', price: 0 },
  ]
  const { places } = await train(await createDataset({ pois, overrides }))
  t.like(places, { length: 1, 0: { id: 'b', kind: 'museum', price: 0 } })
  await t.throwsAsync(createDataset({ checkins: [], overrides }), { message: /^osm or pois is required/ })
})

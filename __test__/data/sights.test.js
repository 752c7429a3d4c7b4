// What is a sight, how long it takes, its parts and its names, in simulated towns.

import test from 'ava'
import { formatTrip, loadDataset, loadModel } from 'triprec'
import { openAddress, testInBrowser } from '../helpers/browser.js'
import { cli, temporary } from '../helpers/files.js'
import { startService } from '../helpers/service.js'
import { Town, at, line, modelOf } from '../helpers/town.js'

const FAMOUS = { wikipedia: 'en:Famous', tourism: 'attraction', 'name:fr': 'Célèbre', 'name:it': 'Famoso' }

/** A street of 2 km, with a museum near each end. */
function street() {
  const town = new Town()
  town.way(line('0 0, 2000 0'), { highway: 'primary', name: 'Невский проспект', 'name:en': 'Nevsky Avenue' })
  town.node(100, 5, { name: 'West Museum', tourism: 'museum' })
  town.node(1900, 5, { name: 'East Museum', tourism: 'museum' })
  return town
}

const along = (more) => ({ start: at(0, 0), end: at(2000, 0), budgetMinutes: 480, ...more })
const namesOf = ({ stops }) => stops.slice(1, -1).map(({ name }) => name)
const named = (model, name) => model.places.find((place) => place.name === name)

test('fame does not lengthen a look, and size does lengthen a visit', async (t) => {
  const town = street()
  town.node(500, 5, { name: 'Column', historic: 'memorial', ...FAMOUS })
  town.box(900, 10, 1100, 200, {
    name: 'Station',
    railway: 'station',
    building: 'yes',
    opening_hours: '05:00-23:00',
    ...FAMOUS,
    wikipedia: 'en:Station',
  })
  town.box(1300, 10, 1400, 110, { name: 'Great Museum', tourism: 'museum', building: 'yes' })
  const model = await modelOf(town)
  const [column, station, small, great] = ['Column', 'Station', 'West Museum', 'Great Museum'].map((name) =>
    named(model, name),
  )
  t.like(
    [column, station, small],
    [
      { visit: 'look', stayMinutes: 10 },
      { visit: 'look', stayMinutes: 15 },
      { visit: 'enter', stayMinutes: 60 },
    ],
  )
  t.true(great.stayMinutes > 1.5 * small.stayMinutes)
})

test('a small thing on the way takes no time, is listed once, and is a stop if it is asked for', async (t) => {
  const town = street()
  town.node(900, 20, { name: 'Fountain', amenity: 'fountain' })
  town.node(600, -10, { name: 'Statue', tourism: 'artwork' })
  town.node(700, 90, { name: 'Bust', historic: 'memorial' })
  const model = await modelOf(town)
  const trip = await model.recommend(along({ whyNot: ['Statue'] }), { paths: true })
  t.deepEqual(namesOf(trip), ['West Museum', 'East Museum'])
  t.deepEqual(
    trip.stops.map(({ passes }) => passes?.map(({ name }) => name)),
    [undefined, [], ['Statue', 'Fountain'], []],
  )
  t.like(trip.leftOut, [{ reason: 'in-passing' }])
  t.regex(formatTrip(trip, 'text'), /On the way: Statue, Fountain/)
  const back = await model.recommend(along({ end: at(0, 0), mustVisit: ['Statue'] }), { paths: true })
  t.deepEqual(
    back.stops.flatMap(({ passes = [] }) => passes.map(({ name }) => name)),
    ['Fountain'],
  )
  t.true(namesOf(back).includes('Statue'))
})

test('a part goes with its whole by the real outline, and its name and id still find that', async (t) => {
  const town = street()
  town.way(line('400 10, 600 10, 600 40, 430 40, 430 210, 400 210, 400 10'), {
    name: 'Town Hall',
    amenity: 'townhall',
    building: 'yes',
    ...FAMOUS,
  })
  const tower = town.node(410, 200, { name: 'Clock Tower', man_made: 'tower' })
  town.node(450, 60, { name: 'Corner Gallery', tourism: 'gallery' })
  town.node(1500, 50, { name: 'Delimara Fort', historic: 'fort' })
  town.node(1560, 50, { name: 'Fort Delimara', historic: 'castle' })
  const model = await modelOf(town)
  t.deepEqual(model.places.map(({ name }) => name).sort(), [
    'Corner Gallery',
    'Delimara Fort',
    'East Museum',
    'Town Hall',
    'West Museum',
  ])
  t.deepEqual(
    [model.travelMinutes('Clock Tower', 'Town Hall'), model.travelMinutes(`node/${tower}`, 'Town Hall')],
    [0, 0],
  )
})

test('an island of museums is passed, and lends its fame to the best of them', async (t) => {
  const town = street()
  town.box(1700, -100, 2000, 100, { name: 'Museum Island', ...FAMOUS })
  const model = await modelOf(town)
  t.deepEqual(namesOf(await model.recommend(along())), ['West Museum', 'East Museum'])
  t.true(named(model, 'East Museum').popularity > 2 * named(model, 'West Museum').popularity)
})

test('squares, bridges and towers are places, and what is named after one raises it', async (t) => {
  const town = street()
  town.way(line('500 0, 500 80'), { highway: 'residential', name: 'Odeonsplatz' })
  town.way(line('900 0, 900 80'), { highway: 'residential', name: 'Nebenplatz' })
  town.node(510, 20, { highway: 'bus_stop', name: 'Odeonsplatz' })
  town.way(line('1200 0, 1200 80'), {
    highway: 'footway',
    bridge: 'yes',
    name: 'Chain Bridge',
    wikidata: 'Q5',
  })
  town.way(line('1300 0, 1300 80'), { highway: 'footway', bridge: 'yes', name: 'Mill Lane', wikidata: 'Q6' })
  town.box(1500, 10, 1550, 60, { building: 'commercial', name: 'Sky Tower', wikipedia: 'en:Sky Tower' })
  const model = await modelOf(town)
  t.deepEqual(
    ['Odeonsplatz', 'Chain Bridge', 'Sky Tower', 'Mill Lane'].map((name) => named(model, name)?.category),
    ['square', 'bridge', 'landmark', undefined],
  )
  t.true(named(model, 'Odeonsplatz').popularity > named(model, 'Nebenplatz').popularity)
})

test('tags say what is gone, what is a museum and what charges, and nothing is dropped without a warning', async (t) => {
  const town = street()
  town.node(300, 5, { name: 'Tea Museum', tourism: 'museum', amenity: 'cafe', fee: 'yes' })
  town.node(600, 5, { name: 'Lost Castle', historic: 'castle', demolished: 'yes' })
  town.node(700, 5, { name: 'Shut Museum', tourism: 'museum', historic: 'building', disused: 'yes' })
  town.node(800, 5, { name: 'Old Fort', historic: 'fort', abandoned: 'yes', access: 'no', foot: 'yes' })
  town.node(900, 900, { name: 'Far Ruin', historic: 'ruins' })
  const { warnings } = await loadDataset({ osm: town.file })
  t.like(warnings, [
    { code: 'CLOSED_SIGHT', count: 2 },
    { code: 'UNREACHED_PLACE', message: warnings[1].message.match(/.*Far Ruin.*/)?.[0] },
  ])
  const model = await modelOf(town)
  t.like(named(model, 'Tea Museum'), { kind: 'museum', hasFee: true })
  const [free, any] = [
    await model.recommend(along({ maxSpend: 0 })),
    await model.recommend(along({ maxSpend: 5 })),
  ]
  t.deepEqual(namesOf(free), ['West Museum', 'Old Fort', 'East Museum'])
  t.true(namesOf(any).includes('Tea Museum') && free.remarks.every(({ code }) => code !== 'no-prices'))
})

const foreign = street()
foreign.node(1000, 5, {
  name: 'Эрмитаж',
  'name:en': 'Hermitage <b>',
  'name:fr': 'Ermitage',
  'name:zh-Hant': '冬宮',
  alt_name: 'Зимний',
  tourism: 'museum',
  website: 'www.example.org/a',
  wikipedia: 'ru:Что? Где',
})
foreign.node(1400, 5, {
  name: 'Stadtmuseum',
  'name:en': 'City Museum',
  tourism: 'museum',
  website: 'javascript:alert(1)',
})
const file = temporary()
test.before(async () => (await modelOf(foreign)).save(file))

test("names are in the traveller's language, or else in a script that they read, and any name finds the place", async (t) => {
  const model = await loadModel(file)
  const inner = async (language) => (await model.recommend(along({ language }))).stops.slice(2, 4)
  const expected = {
    en_GB: 'Hermitage <b>,City Museum',
    'fr-CA': 'Ermitage,Stadtmuseum',
    de: 'Hermitage <b>,Stadtmuseum',
    ru: 'Эрмитаж,Stadtmuseum',
    'zh-TW': '冬宮,Stadtmuseum',
  }
  for (const [language, names] of Object.entries(expected))
    t.is((await inner(language)).map(({ name }) => name).join(), names, language)
  const [[local], [hermitage, city]] = [await inner(), await inner('en')]
  t.deepEqual(
    [local.name, local.localName, hermitage.localName, city.website],
    ['Эрмитаж', undefined, 'Эрмитаж', undefined],
  )
  t.like(hermitage, {
    website: 'http://www.example.org/a',
    wikipedia: `https://ru.wikipedia.org/wiki/${encodeURIComponent('Что?_Где')}`,
  })
  for (const name of ['ermitage', '冬宮', 'Зимний']) t.is(model.travelMinutes(name, 'Эрмитаж'), 0)
  t.true(model.rankPlaces({ language: 'fr' }).some(({ name }) => name === 'Ermitage'))
  t.like(model.map([29.9, -0.1, 30.1, 0.1], { language: 'en' }).labels, [{ name: 'Nevsky Avenue' }])
  await t.throwsAsync(inner('not a tag'), {
    code: 'INVALID_INPUT',
    message: /^language must be a language tag/,
  })
  const { stdout } = await cli([
    'recommend',
    '--model',
    file,
    '--start',
    'Ermitage',
    '--budget',
    '2h',
    '--language',
    'en',
  ])
  t.regex(stdout, /Hermitage <b> \(Эрмитаж\)/)
})

testInBrowser(
  "the page follows the browser's language, names the main street and links a stop",
  async (t) => {
    const { url } = await startService(t, ['serve', '--model', file])
    const { page, problems } = await openAddress(t, `${url}/?time=2025-06-10T09:30`, { locale: 'en-GB' })
    await page.getByText('Nevsky Avenue').waitFor()
    const stop = page.locator('#plan ol li', { hasText: 'Hermitage <b>' }).first()
    t.regex(await stop.textContent(), /Эрмитаж/)
    t.is(await stop.getByRole('link', { name: 'Website' }).getAttribute('href'), 'http://www.example.org/a')
    await page.getByRole('combobox', { name: 'Add a place' }).fill('city mus')
    await page.getByRole('option', { name: 'City Museum' }).waitFor()
    t.deepEqual(problems, [])
  },
)

import { check as parseGeoJson } from '@placemarkio/check-geojson'
import { gpx } from '@tmcw/togeojson'
import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom'
import test from 'ava'
import ICAL from 'ical.js'
import { createDataset, formatTrip, train } from 'triprec'
import { openPage, testInBrowser } from '../helpers/browser.js'

const NAMES = [
  '<b>"A&B"</b>, =1+1',
  '</script><img src=x onerror=alert(1)>',
  `Café; a\\b ${'東京'.repeat(30)}`,
  'Line\r\nEND:VEVENT \x1b[31m\0',
]
const pois = NAMES.map((name, id) => ({
  id,
  name,
  lat: 41.9 + id / 500,
  lon: 12.5 + (id % 2) / 300,
  stay: 30,
}))
const model = await train(await createDataset({ pois }))
const trip = await model.recommend({
  start: '0',
  end: '3',
  budgetMinutes: 200,
  startTime: '2025-06-16T09:00',
})
const shown = trip.stops.map(({ name }) => name.replaceAll(/\p{Cc}/gu, ' '))
const positions = trip.stops.map(({ lat, lon }) => [lon, lat])
const rounded = (list) => list.map((position) => position.map((value) => value.toFixed(6)))

test('GeoJSON is valid, with a point for each stop and a line through them', (t) => {
  const { features } = parseGeoJson(formatTrip(trip, 'geojson'))
  t.deepEqual(
    features.slice(0, -1).map(({ properties }) => properties.name),
    trip.stops.map(({ name }) => name),
  )
  t.deepEqual(features.at(-1).geometry, { type: 'LineString', coordinates: positions })
})

test('GPX is read back by an XML parser', (t) => {
  const { features } = gpx(
    new DOMParser({ onError: onErrorStopParsing }).parseFromString(formatTrip(trip, 'gpx'), 'text/xml'),
  )
  const [route, ...points] = features
  t.deepEqual(rounded(route.geometry.coordinates), rounded(positions))
  t.deepEqual(
    points.map(({ properties }) => properties.name),
    shown,
  )
  t.is(points[0].properties.time, '2025-06-16T07:00:00.000Z')
})

test('iCalendar is read back, with each visit at its instant', async (t) => {
  const text = formatTrip(trip, 'ics')
  t.true(text.split('\r\n').every((line) => Buffer.byteLength(line) <= 75))
  const events = new ICAL.Component(ICAL.parse(text))
    .getAllSubcomponents('vevent')
    .map((event) => new ICAL.Event(event))
  t.deepEqual(
    events.map(({ summary }) => summary),
    shown,
  )
  t.deepEqual(
    events.map(({ endDate }) => endDate.toJSDate()),
    trip.stops.map(({ departureTime }) => new Date(departureTime)),
  )
  t.true(
    events.every(({ duration }) => duration.toSeconds() === 1800) &&
      new Set(events.map(({ uid }) => uid)).size === 4,
  )
  const undated = await model.recommend({ start: '0', budgetMinutes: 200 })
  t.throws(() => formatTrip(undated, 'ics'), { code: 'INVALID_INPUT', message: /startTime/ })
})

test('the timetable has no control characters, and JSON is the trip', (t) => {
  const text = formatTrip(trip)
  t.true(text.includes(`09:00  09:30         30 min  ${NAMES[0]}`))
  t.notRegex(text, /[^\P{Cc}\n]/u)
  t.deepEqual(JSON.parse(formatTrip(trip, 'json')), trip)
  t.throws(() => formatTrip({ stops: trip.stops }), { code: 'INVALID_INPUT' })
})

testInBrowser('the page shows the route beside the timetable, offline, with names as text', async (t) => {
  const { page, problems, requests } = await openPage(t, formatTrip(trip, 'html', { places: model.places }))
  t.is(await page.locator('#map .pin').count(), 4)
  t.deepEqual(
    await page.locator('.leaflet-tooltip').allTextContents(),
    trip.stops.map(({ name }) => name),
  )
  t.true(
    (await page.locator('tr[data-stop] td:nth-child(2)').allTextContents()).every((text, index) =>
      text.startsWith(shown[index]),
    ),
  )
  t.is(await page.locator('b, img').count(), 0)
  const [plan, map] = [await page.locator('#plan').boundingBox(), await page.locator('#map').boundingBox()]
  t.true(map.x >= plan.x + plan.width && map.width > 500)
  t.deepEqual([problems, requests], [[], []])
})

testInBrowser('tiles are opt-in, and an alternative redraws the map', async (t) => {
  const several = await model.recommend({ start: '0', budgetMinutes: 75, alternatives: 1 })
  const { page, requests } = await openPage(
    t,
    formatTrip(several, 'html', { tiles: 'http://127.0.0.1:1/{z}/{x}/{y}.png', attribution: '<i>Ours</i>' }),
  )
  await page.getByText('Alternative 1').click()
  await page
    .locator('.leaflet-tooltip')
    .getByText(several.alternatives[0].stops[1].name.slice(0, 5))
    .waitFor({ state: 'attached' })
  t.true(requests.length > 0 && requests.every((url) => url.startsWith('http://127.0.0.1:1/')))
  t.regex(await page.locator('.leaflet-control-attribution').textContent(), /<i>Ours<\/i>/)
})

testInBrowser(
  "a credit can be a link, and a page from a file asks nothing of OpenStreetMap's tile servers",
  async (t) => {
    const options = { attribution: 'Ours', attributionUrl: 'https://tiles.test/"credit' }
    const tiles = 'https://tile.openstreetmap.org/{z}/{x}/{y}.png'
    const { page, requests } = await openPage(t, formatTrip(trip, 'html', { tiles, ...options }))
    t.is(await page.getByRole('link', { name: 'Ours' }).getAttribute('href'), options.attributionUrl)
    t.true(await page.getByText('gives no tiles').isVisible())
    t.deepEqual(requests, [])
  },
)

test('a placeholder that would blank the map, and a credit that is a script, are refused', (t) => {
  t.throws(() => formatTrip(trip, 'html', { tiles: 'https://tiles.test/{z}/{x}/{y}?key={apikey}' }), {
    code: 'INVALID_INPUT',
    message: /"\{apikey\}"/,
  })
  t.throws(() => formatTrip(trip, 'html', { attributionUrl: 'javascript:0' }), { code: 'INVALID_INPUT' })
})

const acrossTheDateLine = async () => {
  const pois = [
    { id: 'west', lat: -16.8, lon: 179.999 },
    { id: 'east', lat: -16.804, lon: -179.997 },
  ]
  return (await train(await createDataset({ pois }))).recommend({ start: 'west', end: 'east', stopCount: 0 })
}

test('a line in GeoJSON is cut at the antimeridian', async (t) => {
  const { type, coordinates } = JSON.parse(formatTrip(await acrossTheDateLine(), 'geojson')).features.at(
    -1,
  ).geometry
  t.is(type, 'MultiLineString')
  t.deepEqual(
    coordinates.map((line) => line.map((point) => point.map((degrees) => +degrees.toFixed(6)))),
    [
      [
        [179.999, -16.8],
        [180, -16.801],
      ],
      [
        [-180, -16.801],
        [-179.997, -16.804],
      ],
    ],
  )
})

testInBrowser('a page keeps a trip across the antimeridian in one piece', async (t) => {
  const { page } = await openPage(t, formatTrip(await acrossTheDateLine(), 'html'))
  t.regex(await page.locator('.leaflet-control-scale').textContent(), /^\d+ m$/)
})

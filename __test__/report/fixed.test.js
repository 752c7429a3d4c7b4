// Bookings, breaks, prices and problems in every format; KML; and links to directions.

import { kml } from '@tmcw/togeojson'
import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom'
import test from 'ava'
import ICAL from 'ical.js'
import { createDataset, directions, formatTrip, train } from 'triprec'
import { openPage, testInBrowser } from '../helpers/browser.js'

const HOSTILE = '<img src=x onerror=alert(1)>&'
const pois = Array.from({ length: 14 }, (_, id) => ({
  id,
  name: id === 1 ? HOSTILE : `Place ${id}`,
  lat: 41.9 + id / 1000 + (id === 13 ? 0.1 : 0),
  lon: 12.5,
  stay: 10,
  price: id === 1 ? 7.5 : undefined,
}))
const model = await train(await createDataset({ pois }))
const trip = await model.schedule({
  start: '0',
  end: '13',
  stops: pois.slice(1, 13).map(({ id }) => id),
  budgetMinutes: 200,
  startTime: '2025-06-16T09:00',
  transport: 'mixed',
  bookings: [{ place: '1', time: '09:30' }],
  breaks: [{ name: `Tea ${HOSTILE}`, from: '09:35', to: '10:00', minutes: 20 }],
})
const xml = (text) => new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, 'text/xml')
const position = ({ lat, lon }) => `${lat.toFixed(6)},${lon.toFixed(6)}`
const wayOf = (url) => {
  const { origin, waypoints, destination } = Object.fromEntries(new URL(url).searchParams)
  return [origin, ...(waypoints?.split('|') ?? []), destination]
}

test('every format has the booking, the break, the price and the problem', (t) => {
  for (const format of ['text', 'gpx', 'kml', 'ics', 'html']) {
    const text = formatTrip(trip, format).replaceAll('\r\n ', '')
    for (const part of [/booked for 09:30/, /Tea /, /costs 7.50[^]*costs 7.50/, /over its budget/])
      t.regex(text, part, format)
  }
  const { features, totalPrice, problems } = JSON.parse(formatTrip(trip, 'geojson'))
  t.deepEqual([totalPrice, problems[0].code], [7.5, 'over-budget'])
  t.like(features.slice(1, 3), [
    { properties: { kind: 'booking', price: 7.5 } },
    { properties: { kind: 'break' } },
  ])
})

test('a trip is not called free while a price is unknown', (t) => {
  const priced = (price) => ({
    ...trip,
    totalPrice: 0,
    stops: trip.stops.map((stop) => ({ ...stop, price })),
  })
  t.regex(formatTrip(priced(0)), /; costs 0;/)
  t.notRegex(formatTrip(priced(undefined)), /costs/)
})

test('KML is read back, with its names as text', (t) => {
  const { features } = kml(xml(formatTrip(trip, 'kml')))
  const [points, lines] = ['Point', 'LineString'].map((type) =>
    features.filter(({ geometry }) => geometry.type === type),
  )
  t.deepEqual(
    points.map(({ properties }) => properties.name),
    trip.stops.map(({ name }) => name),
  )
  t.is(points[1].properties.timespan.end, '2025-06-16T09:40:00+02:00')
  t.deepEqual(
    lines.map(({ geometry, properties }) => [properties.name, geometry.coordinates.length]),
    [
      ['Walk', 13],
      ['Ride', 2],
    ],
  )
  // Viewers read a description as HTML.
  const descriptions = Array.from(
    xml(formatTrip({ ...trip, notes: [HOSTILE] }, 'kml')).getElementsByTagName('description'),
  )
  t.true(descriptions.every(({ textContent }) => !textContent.includes('<')))
})

test("a day's links pass every stop in order, and a leg's has its two ends and its mode", (t) => {
  const {
    days: [links],
    legs,
  } = directions(trip)
  const places = trip.stops.filter(({ kind }) => kind !== 'break').map(position)
  t.deepEqual(links.map(wayOf), [places.slice(0, 11), places.slice(10, 13), places.slice(12)])
  t.deepEqual(
    links.map((url) => new URL(url).searchParams.get('travelmode')),
    ['walking', 'walking', 'transit'],
  )
  t.deepEqual([legs[0], legs[2], wayOf(legs[3]), legs.at(-1)], [null, null, places.slice(1, 3), links[2]])
  t.throws(() => directions({}), { code: 'INVALID_INPUT' })
})

test('the calendar has the links', (t) => {
  const events = new ICAL.Component(ICAL.parse(formatTrip(trip, 'ics'))).getAllSubcomponents('vevent')
  const { days, legs } = directions(trip)
  t.deepEqual(
    events.map((event) => event.getFirstPropertyValue('url')),
    legs,
  )
  t.deepEqual(events[0].getFirstPropertyValue('description').match(/https:\S+/g), days[0])
  t.is(events[2].getFirstPropertyValue('location'), HOSTILE)
})

testInBrowser('the page has the links, no pin for a pause, and still fetches nothing', async (t) => {
  const { page, problems, requests } = await openPage(t, formatTrip(trip, 'html'))
  const { days, legs } = directions(trip)
  t.deepEqual(await page.$$eval('#plan a', (links) => links.map(({ href }) => href)), [
    ...legs.filter(Boolean),
    ...days[0],
  ])
  t.is(await page.locator('#map .pin').count(), 14)
  t.deepEqual([problems, requests, await page.locator('#plan img').count()], [[], [], 0])
})

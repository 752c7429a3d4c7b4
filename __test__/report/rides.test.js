import { check as parseGeoJson } from '@placemarkio/check-geojson'
import { DOMParser, onErrorStopParsing } from '@xmldom/xmldom'
import test from 'ava'
import ICAL from 'ical.js'
import { createDataset, formatTrip, train } from 'triprec'
import { openPage, testInBrowser } from '../helpers/browser.js'

const ids = ['a', 'b', 'c', 'd', 'e']
const pois = ids.map((id, index) => ({ id, lat: 41.9 + index / 100, lon: 12.5, stay: 30 }))
const durations = ids.slice(1).map((to, index) => ({ from: ids[index], to, minutes: 10 + index }))
const model = await train(await createDataset({ pois, durations }))
const planned = await model.recommend({
  start: 'a',
  end: 'e',
  mustVisit: ['b', 'c', 'd'],
  budgetMinutes: 197,
  startTime: '2025-06-16T09:00',
})
const withModes = (modes) => ({
  ...planned,
  stops: planned.stops.map((stop, index) => ({ ...stop, mode: modes[index] })),
})
const trip = withModes(['walk', 'walk', 'walk', 'ride', 'walk'])

function linesOf(one) {
  const lines = parseGeoJson(formatTrip(one, 'geojson')).features.slice(ids.length)
  const idAt = ([, lat]) => pois.find((place) => place.lat === lat).id
  return lines.map(
    ({ properties, geometry }) => `${properties.mode} ${geometry.coordinates.map(idAt).join('')}`,
  )
}

test('the timetable names each leg, and sums walks and rides apart', (t) => {
  const text = formatTrip(trip)
  t.regex(text, /of which 34 min walking and 12 min riding;/)
  t.regex(text, /Leave +Travel +Stay/)
  t.deepEqual(text.match(/\d+ min (walk|ride)\b/g), [
    '10 min walk',
    '11 min walk',
    '12 min ride',
    '13 min walk',
  ])
})

test('a trip without rides says nothing of modes', (t) => {
  const print = (one, format) => formatTrip(one, format).replaceAll(/^(DTSTAMP|SEQUENCE).*/gm, '')
  for (const format of ['text', 'geojson', 'gpx', 'ics', 'html'])
    t.is(print(withModes(ids.map(() => 'walk')), format), print(withModes([]), format), format)
  t.regex(formatTrip(withModes([])), /of which 46 min walking;[^]*Leave +Walk +Stay/)
})

test('GeoJSON cuts the line where the mode changes', (t) => {
  t.deepEqual(linesOf(trip), ['walk abc', 'ride cd', 'walk de'])
  t.is(JSON.parse(formatTrip(trip, 'geojson')).features[3].properties.mode, 'ride')
  const stops = trip.stops.with(3, { ...trip.stops[3], lat: NaN, lon: NaN })
  t.deepEqual(linesOf({ ...trip, stops }), ['walk abc', 'ride ce'])
})

test('GPX and the calendar mark the stop that a ride reaches', (t) => {
  const gpx = new DOMParser({ onError: onErrorStopParsing }).parseFromString(
    formatTrip(trip, 'gpx'),
    'text/xml',
  )
  const points = [...gpx.getElementsByTagName('rtept')]
  t.deepEqual(
    points.map((point) => point.getElementsByTagName('type')[0]?.textContent ?? ''),
    ['', '', '', 'ride', ''],
  )
  t.regex(points[3].textContent, /after a ride of 12 min/)
  const events = new ICAL.Component(ICAL.parse(formatTrip(trip, 'ics'))).getAllSubcomponents('vevent')
  t.regex(events[2].getFirstPropertyValue('description'), /^11 min from the last stop/)
  t.regex(events[3].getFirstPropertyValue('description'), /^12 min ride from the last stop/)
})

testInBrowser('the page dashes a ride on the map, and names it in the table', async (t) => {
  const { page, problems } = await openPage(t, formatTrip(trip, 'html'))
  const dashed = await page
    .locator('#map path')
    .evaluateAll((paths) => paths.map((path) => path.hasAttribute('stroke-dasharray')))
  t.deepEqual(dashed, [false, true, false])
  t.is(await page.locator('tr[data-stop="1.3"] td:nth-child(3)').textContent(), '12 min ride')
  t.deepEqual(problems, [])
})

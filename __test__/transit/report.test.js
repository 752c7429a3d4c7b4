// Rides by the timetable in each format.

import { kml } from '@tmcw/togeojson'
import { DOMParser } from '@xmldom/xmldom'
import test from 'ava'
import ICAL from 'ical.js'
import { formatTrip } from 'triprec'
import { Feed, cityOf, secondsOf } from '../helpers/gtfs.js'
import { at } from '../helpers/town.js'

const LINE = '<b>4</b> & "co"'
const TEN = secondsOf('10:00:00')

const feed = new Feed()
  .stop('a', 0, 0, { stop_name: 'Opera; <i>' })
  .stop('b', 3000, 0)
  .stop('c', 6000, 0)
  .stop('d', 6000, 150)
  .stop('e', 6000, 5000)
feed.add('routes', {
  route_id: 'tram',
  route_short_name: LINE,
  route_type: 0,
  route_color: 'FFD800',
  route_text_color: 'FFFFFF',
})
feed.trip(
  'first',
  'tram',
  [
    ['a', TEN + 45],
    ['b', TEN + 300],
    ['c', TEN + 600],
  ],
  { shape_id: 'bow', trip_headsign: 'Docks' },
)
feed.trip('often', '9', [
  ['d', 0],
  ['e', 600],
])
feed.add('frequencies', { trip_id: 'often', start_time: '06:00:00', end_time: '20:00:00', headway_secs: 300 })
for (const [index, { lat, lon }] of [
  at(-900, 0),
  at(0, 0),
  at(1500, 800),
  at(3000, 0),
  at(7000, 0),
].entries())
  feed.add('shapes', {
    shape_id: 'bow',
    shape_pt_sequence: index,
    shape_pt_lat: lat.toFixed(7),
    shape_pt_lon: lon.toFixed(7),
  })

const city = await cityOf(
  [
    ['home', 0, -200],
    ['tower', 6000, 5200],
  ],
  feed.zip,
)
const query = {
  start: 'home',
  end: 'tower',
  visitEndpoints: false,
  startTime: '2025-06-14T09:50',
  budgetMinutes: 60,
  transport: 'transit',
}
const [trip, bare] = [await city.recommend(query, { paths: true }), await city.recommend(query)]
const metresNorth = (line) => line.map(([, lat]) => Math.round(lat * 111_195) + 0)

test('a ride follows its part of the shape, or else its stops, and the leg joins them with its walks', (t) => {
  const { rides, path } = trip.stops[1]
  t.deepEqual(
    rides.map((ride) => [...new Set(metresNorth(ride.path))]),
    [
      [0, 800],
      [150, 5000],
    ],
  )
  t.true(rides[0].path.every(([lon]) => lon >= 30 && lon <= at(6001, 0).lon))
  t.deepEqual([...new Set(metresNorth(path))], [-200, 0, 800, 150, 5000, 5200])
  t.like(rides[1], { everyMinutes: 5, approximate: true })
  t.true(bare.stops[1].rides.every((ride) => !ride.path))
})

test('the text gives each walk, line, stop and time, and the credit', (t) => {
  const text = formatTrip(trip, 'text')
  t.true(
    text.includes(
      `Walk 4 min. Tram ${LINE} towards Docks: 10:00 from Opera; <i>, 2 stops to Stop c, 10:10.\n`,
    ),
  )
  t.true(
    text.includes(
      'Walk 3 min. Bus 9 towards Stop e: about 10:15 (every 5 min) from Stop d, 1 stop to Stop e, about 10:25. Walk 4 min.\n',
    ),
  )
  t.regex(text, /10 min walking and 22 min riding/)
  t.regex(text, /set out 6 min later/)
  for (const format of ['text', 'html', 'ics', 'gpx', 'kml', 'geojson']) {
    const output = formatTrip(trip, format).replaceAll('\r\n ', '')
    t.true(output.includes('Timetable: Simulated Transit') && output.includes('Docks'), format)
    t.false(output.includes('contributors') || output.includes('openstreetmap.org/copyright'), format)
  }
})

test('the calendar has an event for the journey, from the time to set out', (t) => {
  const events = new ICAL.Component(ICAL.parse(formatTrip(trip, 'ics')))
    .getAllSubcomponents('vevent')
    .map((own) => new ICAL.Event(own))
  t.deepEqual(
    events.map(({ summary }) => summary),
    ['home', `Tram ${LINE}, then Bus 9 to tower`, 'tower'],
  )
  t.deepEqual(
    [events[1].location, events[1].startDate.toJSDate()],
    ['Opera; <i>', new Date(trip.stops[0].departureTime)],
  )
})

test('maps have a line for each walk and each vehicle, in its colour, with or without paths', (t) => {
  for (const own of [trip, bare]) {
    const lines = JSON.parse(formatTrip(own, 'geojson')).features.filter(
      ({ geometry }) => geometry.type === 'LineString',
    )
    t.deepEqual(
      lines.map(({ properties: { mode, line, stroke }, geometry }) => [
        mode,
        line,
        stroke,
        metresNorth(geometry.coordinates).at(-1),
      ]),
      [
        ['walk', undefined, undefined, 0],
        ['ride', LINE, '#ffd800', 0],
        ['walk', undefined, undefined, 150],
        ['ride', '9', undefined, 5000],
        ['walk', undefined, undefined, 5200],
      ],
    )
  }
  const { features } = kml(new DOMParser().parseFromString(formatTrip(trip, 'kml'), 'text/xml'))
  t.like(features.find(({ properties }) => properties.name === `Tram ${LINE}`).properties, {
    stroke: '#ffd800',
  })
})

test("a feed's text stays text on the page, and its colours stay legible", (t) => {
  const page = formatTrip(trip, 'html')
  t.false(page.includes('<b>4') || page.includes('; <i>'))
  t.true(page.includes('background:#ffd800;color:#000000'))
  const forged = structuredClone(trip)
  forged.stops[1].rides[0].colour = '"><img src=x>'
  t.false(formatTrip(forged, 'html').includes('<img src=x'))
})

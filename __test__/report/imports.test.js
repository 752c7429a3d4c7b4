// What other apps make of a trip's files: a calendar that imports it twice, and a map that knows no folders.

import { kml } from '@tmcw/togeojson'
import { DOMParser } from '@xmldom/xmldom'
import test from 'ava'
import ICAL from 'ical.js'
import { formatTrip } from 'triprec'
import { trainRome } from '../helpers/cities.js'

const rome = await trainRome()
const FRAME = { start: 'colosseum', end: 'colosseum', budgetMinutes: 480, startTime: '2025-06-17T09:00' }

test('every event keeps its UID when other stops are dropped or moved, and no two share one', async (t) => {
  const fixed = {
    bookings: [{ place: 'pantheon', time: '15:00' }],
    breaks: [{ name: 'Lunch', from: '12:00', to: '14:00', minutes: 40 }],
  }
  const eventsOf = async (stops, changes) => {
    const trip = await rome.schedule({ ...FRAME, ...fixed, stops, ...changes })
    const events = new ICAL.Component(ICAL.parse(formatTrip(trip, 'ics'))).getAllSubcomponents('vevent')
    t.true(events.every((event) => event.getFirstPropertyValue('sequence') > 0))
    const byUid = new Map(
      events.map((event) => ['uid', 'summary'].map((name) => event.getFirstPropertyValue(name))),
    )
    t.is(byUid.size, trip.stops.length)
    return byUid
  }
  const before = await eventsOf(['forum', 'trevi', 'navona', 'pantheon'])
  const after = await eventsOf(['navona', 'trevi', 'pantheon'])
  t.deepEqual(
    [...before].filter(([uid, name]) => after.get(uid) !== name).map(([, name]) => name),
    ['Roman Forum'],
  )
  const nextDay = await eventsOf(['trevi', 'pantheon'], { startTime: '2025-06-18T09:00' })
  t.false([...nextDay.keys()].some((uid) => before.has(uid)))
})

test('without its folders, KML still tells days and alternatives apart, by name and by colour', async (t) => {
  const trip = await rome.recommend({ ...FRAME, budgetMinutes: 240, days: 2, alternatives: 1 })
  const flat = formatTrip(trip, 'kml').replaceAll(/<\/?Folder>/g, '')
  const looks = kml(new DOMParser().parseFromString(flat, 'text/xml')).features.map(({ properties }) => {
    const { name, styleUrl, stroke, visibility } = properties
    return `${/^.*Day \d/.exec(name)} ${styleUrl ?? stroke}${visibility === false ? ' hidden' : ''}`
  })
  t.deepEqual(
    [...new Set(looks)],
    [
      'Day 1 #placemark-blue',
      'Day 1 #0b62c4',
      'Day 2 #placemark-orange',
      'Day 2 #c2410c',
      ...[1, 2].flatMap((day) =>
        ['#placemark-gray', '#808080'].map((look) => `Alternative 1: Day ${day} ${look} hidden`),
      ),
    ],
  )
})

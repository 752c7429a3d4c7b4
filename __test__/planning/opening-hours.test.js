import test from 'ava'
import ICAL from 'ical.js'
import { createDataset, formatTrip, train } from 'triprec'
import { ROME, cityWithHours, stateAt } from '../helpers/hours.js'

// A week with no holiday in Italy.
const [MO, TU, WE, , FR, SA, SU] = [9, 10, 11, 12, 13, 14, 15].map(
  (day) => `2025-06-${String(day).padStart(2, '0')}`,
)
const SYDNEY = { lat: -33.87, lon: 151.21 }
const MUNICH = { lat: 48.14, lon: 11.58 }
const DELHI = { lat: 28.61, lon: 77.21 }

const hoursWarnings = (warnings) => warnings.map(({ code }) => code).filter((code) => code.endsWith('_HOURS'))

const reads = test.macro({
  title: (title, hours) => `${title}: ${hours}`,
  async exec(t, hours, states, { position, warns = [] } = {}) {
    const { model, warnings } = await cityWithHours([hours], position)
    t.deepEqual(hoursWarnings(warnings), warns)
    t.deepEqual(
      Object.fromEntries(Object.keys(states).map((time) => [time, stateAt(model, 0, time)])),
      states,
    )
  },
})

test('a space in a list of weekdays', reads, 'Mo-Fr 09:00-17:00; Sa, Su off', {
  [`${FR} 12:00`]: 'open',
  [`${SA} 12:00`]: 'closed',
  [`${SU} 12:00`]: 'closed',
})
test('a space in a list of months', reads, '09:00-17:00; Jan, Feb off', {
  '2025-01-15 12:00': 'closed',
  '2025-02-15 12:00': 'closed',
  '2025-03-15 12:00': 'open',
})
test('a night outlasts an earlier rule', reads, 'Su-Th 11:30-23:00; Fr-Sa 11:30-04:00', {
  [`${SU} 00:30`]: 'open',
  [`${SU} 04:00`]: 'closed',
  [`${MO} 00:30`]: 'closed',
})
test('the night after a closed day is in doubt', reads, 'Mo-Su 20:00-03:00; Tu off', {
  [`${MO} 01:00`]: 'open',
  [`${TU} 21:00`]: 'closed',
  [`${WE} 01:00`]: 'unknown',
})
test('a holiday narrows a weekday', reads, 'PH Mo 10:00-18:00', {
  [`${MO} 12:00`]: 'closed',
  '2025-06-02 12:00': 'open',
  '2025-08-15 12:00': 'closed',
})
test(
  'school holidays never apply, and warn',
  reads,
  'Mo-Fr 15:00-18:00; SH Mo-Fr 10:00-14:00',
  { [`${MO} 12:00`]: 'closed', [`${MO} 16:00`]: 'open' },
  { warns: ['HOLIDAY_HOURS'] },
)
test('a comment does not open the night', reads, 'Mo "by appointment"', {
  [`${MO} 03:00`]: 'closed',
  [`${MO} 12:00`]: 'unknown',
  [`${MO} 23:00`]: 'closed',
  [`${TU} 12:00`]: 'closed',
})
test('stated hours are preferred to an appointment', reads, 'Tu-Fr 09:00-17:00; Mo "by appointment"', {
  [`${MO} 12:00`]: 'closed',
  [`${TU} 12:00`]: 'open',
})
test('a comment puts its times in doubt', reads, 'Mo 09:00-17:00 "if dry"', {
  [`${MO} 12:00`]: 'unknown',
  [`${MO} 18:00`]: 'closed',
})
test('a closed day alone leaves the others', reads, 'Mo off', {
  [`${MO} 12:00`]: 'closed',
  [`${TU} 12:00`]: 'unknown',
})
test('an open end', reads, 'Mo 18:00+', {
  [`${MO} 17:00`]: 'closed',
  [`${MO} 23:00`]: 'unknown',
  [`${TU} 03:00`]: 'closed',
})

for (const [title, hours] of [
  ['a trailing semicolon', 'Tu-Fr 09:00-17:00;'],
  ['an en dash', 'Tu–Fr 09:00–17:00'],
  ['three-letter days', 'Tue-Sun 09:00-17:00'],
  ['spaces round a dash', 'Tu - Fr 09:00 - 17:00'],
  ['a plus in a comment', 'Tu-Fr 09:00-17:00 open "ages 18+; ring at dusk"'],
]) {
  test(title, reads, hours, { [`${MO} 12:00`]: 'closed', [`${WE} 12:00`]: 'open', [`${WE} 17:00`]: 'closed' })
}
test('a list of days in a month', reads, '09:00-17:00; Dec 24,25 off', {
  '2025-12-24 12:00': 'closed',
  '2025-12-25 12:00': 'closed',
  '2025-12-26 12:00': 'open',
})

// In Rome the sun is up from 05:35 to 20:49 at midsummer, and from 07:34 to 16:42 at midwinter.
test('the sun in summer and winter', reads, 'sunrise-sunset', {
  '2025-06-21 05:30': 'closed',
  '2025-06-21 05:40': 'open',
  '2025-06-21 20:43': 'open',
  '2025-06-21 20:53': 'closed',
  '2025-12-21 07:29': 'closed',
  '2025-12-21 07:39': 'open',
  '2025-12-21 16:36': 'open',
  '2025-12-21 16:46': 'closed',
})
test('the sun across a change of daylight saving', reads, '08:00-sunset', {
  '2025-03-29 19:00': 'closed',
  '2025-03-30 19:00': 'open',
})
test(
  'twilight in the south',
  reads,
  'dawn-dusk',
  {
    '2025-12-21 05:00': 'closed',
    '2025-12-21 05:25': 'open',
    '2025-12-21 20:20': 'open',
    '2025-12-21 20:45': 'closed',
  },
  { position: SYDNEY },
)

test('the holidays of Italy', reads, '09:00-17:00; PH off', {
  '2025-06-02 12:00': 'closed',
  '2024-10-03 12:00': 'open',
})
test(
  'the holidays of Germany, with a regional one in doubt',
  reads,
  '09:00-17:00; PH off',
  {
    '2025-06-02 12:00': 'open',
    '2025-10-03 12:00': 'closed',
    '2025-08-15 12:00': 'unknown',
  },
  { position: MUNICH },
)
test(
  'a country whose calendar may lack days warns, and is never certain',
  reads,
  '09:00-17:00; PH off',
  { '2025-08-15 12:00': 'closed', '2025-08-20 12:00': 'unknown' },
  { position: DELHI, warns: ['HOLIDAY_HOURS'] },
)
test(
  'hours that could mean two things warn',
  reads,
  'We-Su 11-8',
  { [`${MO} 12:00`]: 'unknown' },
  { warns: ['UNREADABLE_HOURS'] },
)

test('hours that follow the sun warn where a place has no position', async (t) => {
  const dataset = await createDataset({
    pois: [
      { id: 'park', hours: 'sunrise-sunset', stay: 1 },
      { id: 'gate', stay: 1 },
    ],
    durations: [{ from: 'park', to: 'gate', minutes: 5 }],
  })
  t.deepEqual(hoursWarnings(dataset.warnings), ['UNREADABLE_HOURS'])
  t.is(stateAt(await train(dataset), 'park', `${MO} 12:00`), 'unknown')
})

async function tripThrough(values, startTime) {
  const { model } = await cityWithHours(values)
  return model.recommend({ start: ROME, mustVisit: Object.keys(values), budgetMinutes: 60, startTime })
}

const mentions = (trip) =>
  ['text', 'html', 'ics'].map(
    (format) =>
      formatTrip(trip, format)
        .replaceAll('\r\n ', '')
        .match(/opening hours/g)?.length ?? 0,
  )

test('the stops whose hours are unknown say so, in each format', async (t) => {
  const trip = await tripThrough(['09:00-17:00', '', 'Mo 10:00+'], `${MO} 12:00`)
  const unknown = trip.stops.filter(({ hoursUnknown }) => hoursUnknown).map(({ name }) => name)
  t.deepEqual(unknown.toSorted(), ['1', '2'])
  t.deepEqual(mentions(trip), [2, 2, 2])
  const events = new ICAL.Component(ICAL.parse(formatTrip(trip, 'ics'))).getAllSubcomponents('vevent')
  const marked = events.filter((event) =>
    /opening hours unknown/.test(event.getFirstPropertyValue('description')),
  )
  t.deepEqual(
    marked.map((event) => event.getFirstPropertyValue('summary')),
    unknown,
  )
})

test('where no place has hours, each format says so once', async (t) => {
  const trip = await tripThrough(['', '', ''], `${MO} 12:00`)
  t.deepEqual(
    trip.stops.map(({ hoursUnknown }) => hoursUnknown),
    [undefined, true, true, true],
  )
  t.deepEqual(mentions(trip), [1, 1, 1])
})

test('without a start time, nothing is said of hours', async (t) => {
  const trip = await tripThrough(['09:00-17:00', ''])
  t.false(trip.stops.some((stop) => 'hoursUnknown' in stop))
  t.notRegex(formatTrip(trip), /opening hours/)
})

// Feeds as they are published, and feeds that are of no use.

import { createReadStream, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import test from 'ava'
import { train } from 'triprec'
import { cli, temporary } from '../helpers/files.js'
import { Feed, cityOf, datasetOf, secondsOf, zipOf } from '../helpers/gtfs.js'
import { earliestRides, nativeOf } from '../helpers/native-model.js'
import { at } from '../helpers/town.js'
import { HEADER_SLIPS, withHeaders } from '../helpers/zip.js'

const PLACES = [
  ['west', 0, 50],
  ['east', 6000, 50],
]
const TEN = secondsOf('10:00:00')

function plain() {
  const feed = new Feed().stop('a', 0, 0).stop('b', 1500, 0).stop('c', 6000, 0)
  return feed.trip('t', '7', [
    ['a', TEN],
    ['b', TEN + 300],
    ['c', TEN + 1200],
  ])
}

const changed = (change) => {
  const feed = plain()
  change(feed.tables, feed)
  return feed.zip
}
const eachFile = (change) =>
  zipOf(Object.fromEntries(Object.entries(plain().files).map(([name, text]) => change(name, text))))
const feedWarnings = ({ warnings }) => warnings.filter(({ code }) => code.includes('FEED'))

async function rideIn(gtfs, from = 'a', to = 'c', time = '2025-06-14T09:00+02:00') {
  const model = await nativeOf(await cityOf(PLACES, gtfs))
  return earliestRides(model, [0, from], [0, to], Date.parse(time) / 1000)[0]
}
const timesOf = (ride) =>
  ride && [ride.departure, ride.arrival].map((time) => new Date(1000 * time).toISOString().slice(5, 19))

function unpacked() {
  const folder = temporary()
  mkdirSync(folder)
  for (const [name, text] of Object.entries(plain().files)) writeFileSync(join(folder, name), text)
  return folder
}

const SHAPES = {
  'in a folder within the zip, beside what a Mac adds': () =>
    zipOf({
      ...Object.fromEntries(Object.entries(plain().files).map(([name, text]) => [`feed/${name}`, text])),
      '__MACOSX/feed/._stops.txt': '\0\0',
      'feed/old/stops.txt': '',
    }),
  'in a folder': unpacked,
  'at a URL': () => pathToFileURL(plain().zip),
  'as a stream': () => createReadStream(plain().zip),
  'with a BOM, quotes and CRLF': () =>
    eachFile((name, text) => [
      name,
      `\ufeff${text.replaceAll(/[^,\n]+/g, '"$&"').replaceAll('\n', '\r\n')}\r\n`,
    ]),
  'with carriage returns alone': () => eachFile((name, text) => [name, text.replaceAll('\n', '\r')]),
  'with padding, and no last line break': () =>
    eachFile((name, text) => [name, text.trim().replaceAll(',', '  , ')]),
  'with names and headers in capitals': () =>
    eachFile((name, text) => [name.toUpperCase(), text.replace(/.*/, (header) => header.toUpperCase())]),
  'with calendar_dates.txt alone': () =>
    changed((tables) => {
      delete tables.calendar
      tables.calendar_dates = [{ service_id: 'daily', date: '20250614', exception_type: 1 }]
    }),
  'with a calendar that never ends': () => changed(({ calendar }) => (calendar[0].end_date = '99991231')),
  'with times that lack their seconds': () => eachFile((name, text) => [name, text.replaceAll(/:00,/g, ',')]),
  'with headers that differ from the directory': () =>
    temporary(Object.values(HEADER_SLIPS).reduce(withHeaders, readFileSync(plain().zip))),
}

for (const [shape, make] of Object.entries(SHAPES)) {
  test(`a feed is read ${shape}`, async (t) => {
    t.deepEqual(feedWarnings(await datasetOf(PLACES, make())), [])
    t.deepEqual(timesOf(await rideIn(make())), ['06-14T08:00:00', '06-14T08:20:00'])
  })
}

test('times count from noon less twelve hours on the days that clocks change', async (t) => {
  const feed = plain().trip('early', '7', [
    ['a', 1800],
    ['c', 4 * 3600],
  ]).zip
  t.deepEqual(timesOf(await rideIn(feed, 'a', 'c', '2025-03-29T23:00+01:00')), [
    '03-29T22:30:00',
    '03-30T02:00:00',
  ])
  t.deepEqual(timesOf(await rideIn(feed, 'a', 'c', '2025-10-26T00:00+02:00')), [
    '10-25T23:30:00',
    '10-26T03:00:00',
  ])
})

test('a trip that starts again from 00:00 runs on into the next day', async (t) => {
  const feed = plain().trip('late', '7', [
    ['a', secondsOf('23:50:00')],
    ['c', 600],
  ]).zip
  t.deepEqual(timesOf(await rideIn(feed, 'a', 'c', '2025-06-14T23:00+02:00')), [
    '06-14T21:50:00',
    '06-14T22:10:00',
  ])
})

test('a blank time goes by the distance that the feed gives, or else by the stops, and is marked', async (t) => {
  const blank = ({ stop_times: rows }) => Object.assign(rows[1], { arrival_time: '', departure_time: '' })
  t.like(await rideIn(changed(blank), 'a', 'b'), {
    arrival: Date.parse('2025-06-14T08:05Z') / 1000,
    isEstimated: true,
  })
  const measured = changed((tables) => {
    blank(tables)
    tables.stop_times.forEach((row, index) => (row.shape_dist_traveled = 4 * index))
  })
  t.is(timesOf(await rideIn(measured, 'a', 'b'))[1], '06-14T08:10:00')
})

test('a ride has the names that a traveller sees', async (t) => {
  t.like(await rideIn(plain().zip), {
    line: '7',
    vehicle: 'bus',
    headsign: 'Stop c',
    operator: 'Simulated Transit',
    stopCount: 2,
  })
  const named = changed(({ routes, trips, stop_times: rows, stops }, feed) => {
    Object.assign(routes[0], {
      route_short_name: '',
      route_long_name: 'Coast, "fast"',
      route_type: 109,
      route_color: '00A1DE',
    })
    trips[0].trip_headsign = 'Harbour'
    rows[1].stop_headsign = 'Depot'
    Object.assign(stops[0], { stop_name: '', stop_lat: '', stop_lon: '', parent_station: 'p' })
    feed.stop('p', 0, 0, { stop_name: 'Central', location_type: 1 })
  })
  t.like(await rideIn(named), {
    line: 'Coast, "fast"',
    vehicle: 'train',
    headsign: 'Harbour',
    colour: '#00a1de',
    from: { id: 'a', name: 'Central' },
  })
  t.is((await rideIn(named, 'b')).headsign, 'Depot')
})

test('a rule for a change between some lines holds only if it is stricter', async (t) => {
  const arrival = async (rule) => {
    const feed = plain().stop('d', 6000, 3000)
    for (const minutes of [1, 3, 9])
      feed.trip(`on${minutes}`, '8', [
        ['c', TEN + 1200 + 60 * minutes],
        ['d', TEN + 1800 + 60 * minutes],
      ])
    feed.add('transfers', { from_stop_id: 'c', to_stop_id: 'c', ...rule })
    const model = await nativeOf(await cityOf(PLACES, feed.zip))
    return earliestRides(model, [0, 'a'], [0, 'd'], Date.parse('2025-06-14T07:00Z') / 1000)[1]?.tripId
  }
  t.is(await arrival({ transfer_type: 0 }), 'on3')
  t.is(await arrival({ transfer_type: 1 }), 'on1')
  t.is(await arrival({ transfer_type: 1, from_route_id: '9' }), 'on3')
  t.is(await arrival({ transfer_type: 2, min_transfer_time: 300, from_route_id: '7' }), 'on9')
  t.is(await arrival({ transfer_type: 3 }), undefined)
})

test('only what serves the city is kept', async (t) => {
  const feed = plain().stop('far', 90_000, 0).stop('further', 95_000, 0).stop('unused', 10, 10)
  feed.trip('elsewhere', '8', [
    ['far', TEN],
    ['further', TEN + 600],
  ])
  feed.trip('through', '9', [
    ['far', 0],
    ['c', undefined],
    ['a', 9000],
  ])
  feed.add('frequencies', {
    trip_id: 'through',
    start_time: '12:00:00',
    end_time: '13:00:00',
    headway_secs: 3600,
  })
  t.like((await datasetOf(PLACES, feed.zip)).summary.feeds[0], { stops: 3, lines: 2, trips: 2 })
  t.deepEqual(timesOf(await rideIn(feed.zip, 'c', 'a')), ['06-14T12:20:00', '06-14T12:30:00'])
})

test('a feed covers its holidays, but not the years in which one line outlasts the rest', async (t) => {
  const feed = plain().line('8', ['a', 'c'], { every: 60 })
  feed.add('calendar_dates', { service_id: 'daily', date: '20250501', exception_type: 2 })
  feed.add('calendar', {
    ...feed.tables.calendar[0],
    service_id: 'ever',
    start_date: '20260301',
    end_date: '20400101',
  })
  feed.add('calendar_dates', { service_id: 'daily', date: '20260201', exception_type: 1 })
  feed.trip(
    'lasting',
    '9',
    [
      ['a', TEN],
      ['c', TEN + 600],
    ],
    { service_id: 'ever' },
  )
  t.deepEqual((await cityOf(PLACES, feed.zip)).timetables, [
    {
      credit: 'Simulated Transit',
      dates: [
        ['2025-01-01', '2025-12-31'],
        ['2026-02-01', '2026-02-01'],
      ],
    },
  ])
})

const WARNED = [
  [
    'BAD_FEED_VALUE',
    /routes.txt, line 2: route_color "0" is not a colour/,
    ({ routes }) => (routes[0].route_color = '0'),
  ],
  ['BAD_FEED_VALUE', /gives no time zone/, (tables) => delete tables.agency],
  [
    'BAD_FEED_ROW',
    /stop_times.txt, line 3: arrival_time "soon"/,
    ({ stop_times: rows }) => (rows[1].arrival_time = 'soon'),
  ],
  [
    'BAD_FEED_ROW',
    /stop_times.txt, line 3: stop_id "x" is not in stops.txt/,
    ({ stop_times: rows }) => (rows[1].stop_id = 'x'),
  ],
  [
    'BAD_FEED_ROW',
    /stop_times.txt, line 5: stop_sequence 10 comes a second/,
    ({ stop_times: rows }) => rows.push(rows[1]),
  ],
  ['BAD_FEED_ROW', /stops.txt, line 5: the position 95/, (_, feed) => feed.stop('d', 0, 0, { stop_lat: 95 })],
  ['BAD_FEED_ROW', /trips.txt, line 3: trip_id "t" comes a second time/, ({ trips }) => trips.push(trips[0])],
  [
    'BAD_FEED_ROW',
    /line 6: the trip "u" is left out, as its times run backwards/,
    (_, feed) =>
      feed.trip('u', '7', [
        ['a', TEN - 60],
        ['c', TEN - 120],
      ]),
  ],
  [
    'BAD_FEED_ROW',
    /frequencies.txt, line 2: headway_secs "0"/,
    (_, feed) =>
      feed
        .trip('u', '7', [
          ['a', TEN - 120],
          ['c', TEN],
        ])
        .add('frequencies', { trip_id: 'u', start_time: '6:00:00', end_time: '22:00:00', headway_secs: 0 }),
  ],
  [
    'FEED_ENCODING',
    /stops.txt, line 3/,
    (tables, feed) =>
      (tables.stops = Buffer.from(feed.files['stops.txt'].replace('Stop b', 'Café'), 'latin1')),
  ],
]

test('a bad row or value is a warning with its file and line, and the rest is used', async (t) => {
  for (const [code, pattern, change] of WARNED) {
    const warnings = feedWarnings(await datasetOf(PLACES, changed(change)))
    t.deepEqual(
      warnings.map((warning) => warning.code),
      [code],
    )
    t.regex(warnings[0].message, pattern)
    t.deepEqual(timesOf(await rideIn(changed(change))), ['06-14T08:00:00', '06-14T08:20:00'])
    const strict = datasetOf(PLACES, changed(change), { strict: true })
    await (code === 'BAD_FEED_ROW' ? t.throwsAsync(strict, { code: 'BAD_DATA', message: pattern }) : strict)
  }
})

test('a feed that is of no use is refused, with its file and line', async (t) => {
  const everyRow = (table, values) =>
    changed((tables) => tables[table].forEach((row) => Object.assign(row, values)))
  const each = { trip_id: 't', start_time: '0:00:00', end_time: '99:00:00', headway_secs: 1 }
  const cases = [
    ['FILE_ERROR', '', undefined, /cannot be read/, temporary()],
    ['BAD_FORMAT', '', undefined, /not a zip/, temporary('<html>Not found</html>')],
    ['BAD_FORMAT', '', undefined, /cut short/, temporary(readFileSync(plain().zip).subarray(0, 300))],
    ['BAD_FORMAT', '', undefined, /further zip files/, zipOf({ 'bus.zip': readFileSync(plain().zip) })],
    ['BAD_FORMAT', '', undefined, /several feeds/, zipOf({ 'bus/stops.txt': '', 'rail/stops.txt': '' })],
    [
      'BAD_FORMAT',
      '/stop_times.txt',
      undefined,
      /lacks this file/,
      changed((tables) => delete tables.stop_times),
    ],
    ['BAD_FORMAT', '/trips.txt', 1, /no column route_id/, changed(({ trips }) => delete trips[0].route_id)],
    [
      'BAD_FORMAT',
      '/routes.txt',
      1,
      /UTF-16/,
      changed((tables) => (tables.routes = Buffer.from('\ufeffroute_id', 'utf16le'))),
    ],
    [
      'BAD_DATA',
      '/calendar.txt',
      undefined,
      /when any trip runs/,
      changed((tables) => delete tables.calendar),
    ],
    ['BAD_DATA', '/calendar.txt', 2, /start_date "June"/, everyRow('calendar', { start_date: 'June' })],
    ['BAD_DATA', '/agency.txt', 2, /"Rome" is not an IANA/, everyRow('agency', { agency_timezone: 'Rome' })],
    [
      'BAD_DATA',
      '/stop_times.txt',
      2,
      /trip_id "x" is not in trips.txt/,
      everyRow('stop_times', { trip_id: 'x' }),
    ],
    [
      'BAD_DATA',
      '/stop_times.txt',
      2,
      /too few times/,
      everyRow('stop_times', { arrival_time: '', departure_time: '' }),
    ],
    ['BAD_DATA', '/stops.txt', undefined, /another city's feed/, everyRow('stops', { stop_lat: 50 })],
    [
      'LIMIT_EXCEEDED',
      '/stops.txt',
      2,
      /within 1 MB/,
      changed((tables) => (tables.stops = `stop_id,stop_lat,stop_lon\n"${'x'.repeat(3e6)}`)),
    ],
    [
      'LIMIT_EXCEEDED',
      '/shapes.txt',
      2,
      /within 1 MB/,
      changed((tables) => (tables.shapes = `shape_id${'\n'.repeat(3e7)}`)),
    ],
  ]
  for (const [code, table, line, message, path] of cases) {
    const { details } = await t.throwsAsync(datasetOf(PLACES, [plain().zip, path]), { code, message })
    t.deepEqual([details.file, details.line], [path + table, line], String(message))
  }
  const endless = changed((tables) => (tables.frequencies = Array.from({ length: 30 }, () => each)))
  await t.throwsAsync(datasetOf(PLACES, endless), { code: 'LIMIT_EXCEEDED', message: /departures/ })
  await t.throwsAsync(datasetOf(PLACES, [7]), { code: 'INVALID_INPUT', message: /gtfs/ })
})

test('no damage to a feed does more than warn or refuse', async (t) => {
  const feed = plain().add('transfers', {
    from_stop_id: 'a',
    to_stop_id: 'b',
    transfer_type: 2,
    min_transfer_time: 60,
  })
  feed.add('frequencies', { trip_id: 't', start_time: '6:00:00', end_time: '22:00:00', headway_secs: 900 })
  feed.add('shapes', { shape_id: 's', shape_pt_sequence: 1, shape_pt_lat: 0.001, shape_pt_lon: 30 })
  feed.add('calendar_dates', {
    service_id: 'daily',
    date: '20250615',
    exception_type: 2,
  }).tables.trips[0].shape_id = 's'
  const query = {
    start: 'west',
    end: 'east',
    startTime: '2025-06-14T09:00',
    budgetMinutes: 400,
    transport: 'transit',
  }
  for (const row of Object.values(feed.tables).flat())
    for (const [key, good] of Object.entries(row)) {
      for (const bad of ['', '-1', 'NaN', '4294967295', '99:59:59', '00000101']) {
        row[key] = bad
        const result = await cityOf(PLACES, feed.zip)
          .then((city) => city.recommend(query, { paths: true }))
          .catch((error) => error)
        t.true(
          Boolean(result.stops) || ['BAD_DATA', 'BAD_FORMAT'].includes(result.code),
          `${key} ${bad}: ${result.message}`,
        )
      }
      row[key] = good
    }
})

test('reading feeds shows its progress, and can be cancelled', async (t) => {
  const [seen, zip] = [[], plain().line('8', ['a', 'b', 'c'], { every: 1 }).zip]
  await datasetOf(PLACES, [zip, zip], { onProgress: ({ done, total }) => seen.push(done / total) })
  t.deepEqual(
    seen,
    seen.toSorted((a, b) => a - b),
  )
  t.true(seen.length > 2 && seen.at(-1) === 1)
  const stop = new AbortController()
  await t.throwsAsync(datasetOf(PLACES, zip, { signal: stop.signal, onProgress: () => stop.abort() }), {
    code: 'ABORTED',
  })
})

test('a model without a feed has nothing of one', async (t) => {
  const [without, withFeed] = [temporary(), temporary()]
  await (await train(await datasetOf(PLACES, []))).save(without)
  await (await cityOf(PLACES, plain().zip)).save(withFeed)
  t.deepEqual(
    [without, withFeed].map((path) => readFileSync(path).includes('transit')),
    [false, true],
  )
  t.true(statSync(without).size < statSync(withFeed).size)
})

test('train takes --gtfs again and again, and says which dates each covers', async (t) => {
  const pois = temporary(`id,lat,lon\nwest,${at(0, 50).lat},${at(0, 50).lon}\n`, 'places.csv')
  const summer = changed(({ calendar }) =>
    Object.assign(calendar[0], { start_date: '20250601', end_date: '20250831' }),
  )
  const { code, stderr } = await cli([
    'train',
    '--pois',
    pois,
    '--gtfs',
    plain().zip,
    '--gtfs',
    summer,
    '--out',
    temporary(),
  ])
  t.is(code, 0)
  t.regex(stderr, /Covers +2025-01-01 to 2025-12-31[^]*Covers +2025-06-01 to 2025-08-31/)
})

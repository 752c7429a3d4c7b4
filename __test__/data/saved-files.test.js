// Each way of saving a file gives the same dataset as the clean file, or an error that says what settles it.

import { createReadStream } from 'node:fs'
import { PassThrough, Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import test from 'ava'
import iconv from 'iconv-lite'
import { Dataset, TriprecError, createDataset, loadDataset } from 'triprec'
import { seededRandom } from '../helpers/cities.js'
import { temporary } from '../helpers/files.js'

const TABLES = {
  pois: [
    ['id', 'name', 'lat', 'lon', 'category', 'stay'],
    ['007', 'Café “Crème”, Nord', '48.8601', '2.3376', 'Food', '12.5'],
    ['7', 'Tour; "Est"', '48.8584', '2.2945', 'Sight', ''],
    ['__proto__', 'Parc', '48.8462', '2.3372', 'Park', '40'],
  ],
  checkins: [
    ['user', 'poi', 'time'],
    ['1234567890123456789', '007', '1715600000'],
    ['1234567890123456789', '7', '1715603600'],
    ['1234567890123456789', '7', '1715604500'],
    ['1234567890123456788', '__proto__', '1714600000'],
    ['constructor', '007', '1714600060'],
  ],
  distances: [
    ['from', 'to', 'metres'],
    ['007', '7', '3170.25'],
    ['7', '__proto__', '3400'],
    ['007', '__proto__', '1550.5'],
  ],
}

const csv = (rows, delimiter = ',', end = '\n') =>
  rows
    .map(
      (row) =>
        row
          .map((cell) =>
            cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell,
          )
          .join(delimiter) + end,
    )
    .join('')
const objects = ([header, ...rows]) =>
  rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])))
const commas = (rows) => rows.map((row) => row.map((cell) => cell.replace(/^(\d+)\.(\d+)$/, '$1,$2')))
const SPELLINGS = {
  id: 'FSQ_ID',
  lat: 'Latitude',
  lon: 'lng',
  user: 'User ID',
  poi: 'venue_id',
  time: 'utcTimestamp',
  from: 'Origin',
  metres: 'Distance (m)',
}

function contents(dataset) {
  const { places, log } = Dataset.open(dataset)
  return { stats: dataset.stats, places, log }
}

async function travel(dataset) {
  const model = await Dataset.open(dataset).city.train({ epochs: 1, ranker: false })
  return [model.travelMinutes(0, 1), model.travelMinutes(1, 2), model.travelMinutes(2, 0)]
}

const load = (write, options) =>
  loadDataset({
    ...Object.fromEntries(Object.entries(TABLES).map(([role, rows]) => [role, temporary(write(rows, role))])),
    ...options,
  })
const clean = await load((rows) => csv(rows))

async function assertClean(t, dataset) {
  t.deepEqual(contents(dataset), contents(clean))
  t.deepEqual(await travel(dataset), await travel(clean))
}

test('ids stay text', async (t) => {
  const { places, log } = contents(clean)
  t.deepEqual(
    places.map(({ id, name }) => [id, name]),
    [
      ['7', 'Tour; "Est"'],
      ['007', 'Café “Crème”, Nord'],
      ['__proto__', 'Parc'],
    ],
  )
  t.deepEqual(log.userIds, ['constructor', '1234567890123456788', '1234567890123456789'])
  t.deepEqual(await travel(clean), [3170.25 * 0.015, 1550.5 * 0.015, 3400 * 0.015])
})

const VARIANTS = {
  semicolons: (rows) => csv(rows, ';'),
  'tabs and CRLF': (rows) => csv(rows, '\t', '\r\n'),
  'carriage returns alone': (rows) => csv(rows, ',', '\r'),
  'no final line break': (rows) => csv(rows).trimEnd(),
  'a byte-order mark': (rows) => `\ufeff${csv(rows)}`,
  'UTF-16': (rows) => iconv.encode(csv(rows, '\t'), 'utf-16le', { addBOM: true }),
  'UTF-16 big-endian, unmarked': (rows) => iconv.encode(csv(rows), 'utf-16be'),
  'Windows-1252': (rows) => iconv.encode(csv(rows), 'windows-1252'),
  'decimal commas': (rows) => csv(commas(rows), ';'),
  'quoted decimal commas': (rows) => csv(commas(rows)),
  'thousands marks': (rows) => csv(rows, ';').replace('3170.25', '3,170.25').replace('3400', '3,400'),
  'German thousands marks': (rows) =>
    csv(commas(rows), ';').replace('3170,25', '3.170,25').replace('3400', '3.400'),
  'a title and blank rows': (rows) => `sep=,\nOur "export, May\n,,\n${csv(rows, ',', '\n\n')},,,\n`,
  'stray spaces': (rows) =>
    rows
      .map((row) => `${row.map((cell) => ` ${csv([[cell]]).trim()} `).join(',')}\n`)
      .join('')
      .replace(/ "Tour.*""" /, '"Tour; ""Est"""'),
  'a table that starts in column C': (rows) => csv(rows.map((row) => ['', '', ...row])),
  'decomposed accents and full-width digits': (rows) =>
    csv(rows).normalize('NFD').replace('48.8601', '４８.８６０１'),
  'an unnamed index column': (rows) => csv(rows.map((row, index) => [index ? String(index) : '', ...row])),
  'a total row': (rows) => csv([...rows, rows[0].map((_, column) => (column ? '' : 'Total'))]),
  'a note under the table': (rows) => `${csv(rows)}Exported in May\n`,
  'a comment column with line breaks': (rows) =>
    csv(rows.map((row, index) => [...row, index ? 'one,\ntwo' : 'comment'])),
  gzip: (rows) => gzipSync(csv(rows)),
  JSON: (rows) => JSON.stringify(objects(rows), null, 1),
  'JSON with a wrapper, and long ids as numbers': (rows) =>
    JSON.stringify({ count: 1, data: objects(rows) }).replaceAll(/"(\d{10,})"/g, '$1'),
  'JSON Lines': (rows) =>
    objects(rows)
      .map((row) => `${JSON.stringify(row)}\r\n\n`)
      .join(''),
  GeoJSON: (rows, role) => {
    const feature = ({ id, lat, lon, ...properties }) => ({
      type: 'Feature',
      id,
      properties,
      geometry: { type: 'Point', coordinates: [+lon, +lat] },
    })
    return role === 'pois'
      ? JSON.stringify({ type: 'FeatureCollection', features: objects(rows).map(feature) })
      : csv(rows)
  },
  'other column names and order': ([header, ...rows]) =>
    csv(
      [header.map((name) => SPELLINGS[name] ?? name.toUpperCase()), ...rows].map((row) => row.toReversed()),
    ),
  'rows in another order': ([header, ...rows]) => csv([header, ...rows.toReversed()]),
  'exchanged latitude and longitude': (rows) => csv(rows).replace('lat,lon', 'lon,lat'),
}

for (const [name, write] of Object.entries(VARIANTS))
  test(name, async (t) => assertClean(t, await load(write)))

test('files without a header, by column numbers', async (t) => {
  const columns = Object.fromEntries(
    Object.entries(TABLES).map(([role, [header]]) => [
      role,
      Object.fromEntries(header.map((name, index) => [name, index + 1])),
    ]),
  )
  await assertClean(t, await load((rows) => csv(commas(rows.slice(1)), ';'), { columns }))
  await assertClean(
    t,
    await load((rows) => csv(rows).replace(/^.*/, (header) => header.replaceAll(/\w+/g, 'Spalte')), {
      columns,
    }),
  )
  const error = await t.throwsAsync(
    load((rows) => csv(rows.slice(1))),
    { code: 'MISSING_COLUMN' },
  )
  t.regex(error.message, /line 1: .*--column pois\.id=/)
})

test('unusual column names, by a mapping', async (t) => {
  await assertClean(
    t,
    await load((rows) => csv(rows).replace(/^user/, 'Wer'), { columns: { checkins: { user: 'wer' } } }),
  )
  await t.throwsAsync(
    load((rows) => csv(rows), { columns: { pois: { hours: 'Zeiten' } } }),
    { code: 'MISSING_COLUMN' },
  )
})

test('a stream that is cut at every byte, and rows from a cursor', async (t) => {
  const bytes = Readable.from(Array.from(Buffer.from(csv(TABLES.pois)), (byte) => Buffer.of(byte)))
  await assertClean(t, await load((rows) => csv(rows), { pois: bytes }))
  const cursor = Readable.from(
    objects(TABLES.checkins).map((row) => ({ ...row, time: new Date(row.time * 1000) })),
  )
  await assertClean(
    t,
    await createDataset({
      pois: objects(TABLES.pois),
      checkins: cursor,
      distances: objects(TABLES.distances),
    }),
  )
})

test('a code page that cannot be told is refused until it is named', async (t) => {
  const pois = temporary(iconv.encode('id,name,lat,lon\n1,Кремль,55.75,37.61\n', 'windows-1251'))
  await t.throwsAsync(loadDataset({ pois }), { code: 'AMBIGUOUS_DATA', message: /line 2: .*`encoding`/ })
  t.is(contents(await loadDataset({ pois, encoding: 'windows-1251' })).places[0].name, 'Кремль')
})

test('a mark that may be decimal or thousands is refused until it is named', async (t) => {
  const write = (rows, role) => (role === 'distances' ? 'from;to;metres\n7;007;3,170\n' : csv(rows))
  const error = await t.throwsAsync(load(write), { code: 'AMBIGUOUS_DATA', message: /`decimal`/ })
  t.like(error.details, { line: 2, column: 'metres' })
  t.is((await travel(await load(write, { decimal: '.' })))[0].toFixed(3), (3170 * 0.015).toFixed(3))
})

const REFUSALS = {
  'a workbook that is cut short': [
    Buffer.from('504b030414000000', 'hex'),
    'BAD_FORMAT',
    /workbook that cannot be read/,
  ],
  'an empty file': ['\n', 'BAD_FORMAT', /is empty/],
  'a gzip file that is cut short': [gzipSync(csv(TABLES.pois)).subarray(0, 60), 'BAD_FORMAT', /gzip/],
  'an open quote': ['id,lat,lon\n1,2,3\n"2,2,3\n3,2,3\n', 'BAD_FORMAT', /line 3: a quote/],
  'a stray quote that a later one closes': [
    'id,name,lat,lon\na,"Big,2,3\nb,"B",2,3\n',
    'BAD_FORMAT',
    /line 2: a quote/,
  ],
  'a stray quote that an inch mark closes': [
    'id,lat,lon,note\na,2,3,"great\nb,2,3,\nc,2,3,12"\n',
    'BAD_FORMAT',
    /line 2: a quote/,
  ],
  'broken JSON': ['[{"id": 1,', 'BAD_FORMAT', /not valid JSON/],
  'two places with one id': ['id,lat,lon\n1,2,3\n1,2,4\n', 'AMBIGUOUS_DATA', /line 3.*line 2/],
  'an endless line': [`id,lat,lon\n${','.repeat(3 << 20)}`, 'LIMIT_EXCEEDED', /line 2.*1 MiB/],
}

for (const [name, [content, code, message]] of Object.entries(REFUSALS)) {
  test(`${name} is refused`, (t) =>
    t.throwsAsync(loadDataset({ pois: temporary(content) }), { instanceOf: TriprecError, code, message }))
}

test('a missing file is refused', (t) =>
  t.throwsAsync(loadDataset({ pois: temporary() }), { code: 'FILE_ERROR', message: /no such file/ }))

test('damaged files give a dataset or a coded error, and never lose a check-in unseen', async (t) => {
  const random = seededRandom(1)
  const pick = (items) => items[Math.floor(random() * items.length)]
  const outcomes = new Set()
  for (let round = 0; round < 400; round++) {
    const [write, victim] = [pick(Object.values(VARIANTS)), pick(Object.keys(TABLES))]
    const damage = (rows, role) => {
      const bytes = Buffer.from(write(rows, role))
      for (let hits = role === victim ? 3 : 0; hits > 0; hits--)
        bytes[Math.floor(random() * bytes.length)] = pick([0, 10, 34, 44, 45, 46, 57, 59, 101, 123, 255])
      return bytes
    }
    const result = await load(damage).catch((error) => error)
    t.true(
      result instanceof Dataset ||
        (result instanceof TriprecError &&
          !['INTERNAL', 'INVALID_INPUT', 'FILE_ERROR'].includes(result.code)),
      `round ${round}: ${result.stack}`,
    )
    if (result instanceof Dataset && victim !== 'checkins' && result.stats.checkins < 5)
      t.true(result.warnings.some(({ code }) => code === 'UNLISTED_PLACE'))
    outcomes.add(result.code)
  }
  t.true(outcomes.has(undefined) && outcomes.size > 3)
})

test('a stream that fails before its turn is an error, and one that stalls can be aborted', async (t) => {
  await t.throwsAsync(
    load((rows) => csv(rows), { checkins: createReadStream(temporary()) }),
    { code: 'FILE_ERROR' },
  )
  const [pois, controller] = [new PassThrough(), new AbortController()]
  setTimeout(() => controller.abort(), 20)
  await t.throwsAsync(loadDataset({ pois, signal: controller.signal }), { code: 'ABORTED' })
  t.true(pois.destroyed)
})

test('a named encoding leaves the files that are UTF-8 alone, and UTF-8 that is named is not guessed at', async (t) => {
  const pois = temporary(iconv.encode('id,lat,lon\nКремль,55.75,37.61\n', 'windows-1251'))
  const checkins = temporary('user,poi,time\nu,Кремль,1715600000\n')
  t.is((await loadDataset({ pois, checkins, encoding: 'windows-1251' })).stats.checkins, 1)
  await t.throwsAsync(load(VARIANTS['Windows-1252'], { encoding: 'utf-8' }), { code: 'AMBIGUOUS_DATA' })
})

test('GeoJSON features need no id of their own', async (t) => {
  const features = [
    {
      type: 'Feature',
      properties: { name: 'Tower' },
      geometry: {
        type: 'Polygon',
        coordinates: [
          [
            [9, 45],
            [9, 46],
            [10, 46],
            [10, 45],
          ],
        ],
      },
    },
  ]
  t.like(
    contents(await loadDataset({ pois: temporary(JSON.stringify({ type: 'FeatureCollection', features })) }))
      .places[0],
    { id: 'Tower', lat: 45.5, lon: 9.5 },
  )
})

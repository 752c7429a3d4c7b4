import { readFileSync } from 'node:fs'
import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import test from 'ava'
import { unzipSync, zipSync } from 'fflate'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { loadDataset, train } from 'triprec'
import writeWorkbook from 'write-excel-file/node'
import { native } from '../../dist/addon.js'
import { seededRandom } from '../../dist/evaluation/statistics.js'
import { ROME, script, temporary } from '../helpers/files.js'
import { HEADER_SLIPS, withHeaders } from '../helpers/zip.js'

const [checkins, pois] = [readFileSync(ROME.checkins), readFileSync(ROME.pois)]
const { stats } = await loadDataset(ROME)
const zip = (files) => temporary(zipSync(files), 'city.zip')

const PLACES = [
  ['id', 'name', 'lat', 'lon', 'stay', 'opens', 'closes'],
  [1, 'Grad, "stari"', 46.049, 14.508, 1.125, new Date('1899-12-30T09:00Z'), new Date('1899-12-30T17:30Z')],
  [2, 'Tržnica', 46.051, 14.51, 20, null, null],
]
const VISITS = [
  ['user', 'poi', 'time'],
  ['u', 1, new Date('2024-06-01T10:00Z')],
  ['u', 2, new Date('2024-06-01T12:00Z')],
  ['u', 2, new Date('2024-06-02T00:00Z')],
]

const FRENCH_KML = `<kml ><Folder><name>Musées</name>
  <Placemark><name>Un</name><Point><coordinates>2.35,48.85</coordinates></Point></Placemark></Folder></kml>`

function workbook(sheets) {
  const cell = (value) => (value instanceof Date ? { value, format: 'yyyy-mm-dd hh:mm' } : value)
  return writeWorkbook(
    Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows.map((row) => row.map(cell)) })),
  ).toBuffer()
}

function parquet([header, ...rows], options) {
  const columnData = header.map((name, at) => ({ name, data: rows.map((row) => row[at]) }))
  return Buffer.from(parquetWriteBuffer({ columnData, ...options }))
}

test('each table is found in a zip by its columns, or by its name', async (t) => {
  const file = zip({
    'a/README.txt': Buffer.from('Rome'),
    'a/1.csv': pois,
    'a/2.csv.gz': gzipSync(checkins),
    '__MACOSX/._1.csv': pois,
  })
  const dataset = await loadDataset({
    checkins: file,
    pois: Readable.from([readFileSync(file)]),
    sheets: { pois: '1.csv' },
  })
  t.deepEqual([dataset.stats, dataset.summary.tables[1].file], [stats, `${file} (a/2.csv.gz)`])
  const named = zip({ 'checkins.csv': checkins, 'places.csv': pois, 'Poitiers.csv': pois })
  t.deepEqual((await loadDataset({ checkins: named, pois: named })).stats, stats)
  await t.throwsAsync(loadDataset({ pois: zip({ 'a.csv': pois, 'b.csv': pois }) }), {
    code: 'AMBIGUOUS_DATA',
    message: /"a.csv", "b.csv" could each be pois.*--sheet pois=NAME/,
  })
  await t.throwsAsync(loadDataset({ pois: named, sheets: { pois: 'x' } }), {
    message: /has no "x", but "checkins.csv"/,
  })
})

test("a workbook's sheets, numbers, dates and times of day are read", async (t) => {
  const file = temporary(await workbook({ Notes: [['Read me']], A: [['Sights'], [], ...PLACES], B: VISITS }))
  const dataset = await loadDataset({ checkins: file, pois: file, decimal: ',', encoding: 'shift_jis' })
  t.deepEqual(dataset.stats, { users: 1, pois: 2, checkins: 3, visits: 3, trips: 2 })
  t.like((await train(dataset)).places, [
    { id: '1', name: 'Grad, "stari"', lat: 46.049, stayMinutes: 1.125, openingHours: '09:00-17:30' },
    { id: '2', name: 'Tržnica', lon: 14.51, openingHours: '' },
  ])
})

for (const [slip, change] of Object.entries(HEADER_SLIPS)) {
  test(`a workbook and a zip are read by their directory, when the headers have ${slip}`, async (t) => {
    const parts = unzipSync(await workbook({ A: PLACES }))
    const { places } = await train(
      await loadDataset({ pois: temporary(withHeaders(zipSync(parts), change)) }),
    )
    t.like(places, [{ name: 'Grad, "stari"', openingHours: '09:00-17:30' }, { name: 'Tržnica' }])
    const tables = temporary(withHeaders(zipSync({ 'checkins.csv': checkins, 'places.csv': pois }), change))
    t.deepEqual((await loadDataset({ checkins: tables, pois: tables })).stats, stats)
  })
}

test('a workbook whose headers differ is still refused if a part is damaged, or is there twice', async (t) => {
  const parts = unzipSync(await workbook({ A: PLACES }))
  const packed = (files) => withHeaders(zipSync(files, { level: 0 }), HEADER_SLIPS['an earlier time'])
  const damaged = packed(parts)
  damaged[damaged.indexOf('46.049') + 1]++
  t.throws(() => native.readSheets(damaged), { code: 'BAD_FORMAT', message: /checksum/i })
  const twice = packed({ ...parts, 'xl/workbook.xmL': parts['xl/workbook.xml'] })
  const renamed = Buffer.from(twice.toString('latin1').replaceAll('.xmL', '.xml'), 'latin1')
  await t.throwsAsync(loadDataset({ pois: temporary(renamed) }), { code: 'BAD_FORMAT', message: /same name/ })
})

test('Parquet is read over several row groups, with long ids and nested columns', async (t) => {
  const id = (own) => 2n ** 62n + BigInt(own)
  const visits = [VISITS[0], ...VISITS.slice(1).map(([user, poi, time]) => [user, id(poi), time])]
  const places = [
    ['id', 'names', 'lat', 'lon'],
    ...PLACES.slice(1).map(([own, primary, lat, lon]) => [id(own), { primary }, lat, lon]),
  ]
  const dataset = await loadDataset({
    checkins: temporary(parquet(visits, { rowGroupSize: 2 })),
    pois: zip({ 'places.parquet': parquet(places) }),
  })
  t.deepEqual(dataset.stats, { users: 1, pois: 2, checkins: 3, visits: 3, trips: 2 })
  t.like((await train(dataset)).places[1], { id: '4611686018427387906', name: 'Tržnica', lat: 46.051 })
})

test('a format that is not read is named', async (t) => {
  const bytes = (text) => Buffer.from(text.padEnd(600, '\0'), 'latin1')
  const cases = [
    [bytes('\xd0\xcf\x11\xe0'), /cannot be read as a workbook/],
    [bytes('SQLite format 3'), /SQLite/],
    ['```json\n[]\n```', /code fence/],
    [bytes('ARROW1'), /Feather/],
    [bytes('\x80\x04\x95'), /pickle/],
    [bytes('\xfd7zXZ'), /xz/],
    [bytes('\0\0\0\x0e\x0a\x09OSMHeader'), /--osm/],
    [gzipSync(bytes('a'.padEnd(257, '\0') + 'ustar')), /tar archive/],
    ['<?xml version="1.0"?>\n<kml xmlns="">', /XML/],
    [zipSync({ 'doc.kml': Buffer.from('<kml >') }), /\(doc.kml\).*XML/],
    [zipSync({ 'a.prj': Buffer.from('GEOGCS'), 'a.shp': bytes("\0\0'\n") }), /a shapefile/],
    [zipSync({ mimetype: bytes(''), 'content.xml': bytes('') }), /cannot be read as a workbook/],
    [gzipSync(gzipSync(gzipSync(gzipSync(pois)))), /within archives/],
    [zipSync({}), /is empty/],
  ]
  for (const [content, message] of cases)
    await t.throwsAsync(loadDataset({ pois: temporary(content) }), { code: 'BAD_FORMAT', message })
})

test('damage to a zip, a workbook or Parquet gives a coded error or a dataset', async (t) => {
  const random = seededRandom(1)
  const stored = Buffer.from(zipSync({ 'places.csv': pois }, { level: 0 }))
  stored[stored.indexOf('41.8') + 3]++
  await t.throwsAsync(loadDataset({ pois: temporary(stored) }), { code: 'BAD_FORMAT', message: /damaged/ })
  const flat = PLACES.map((row) => row.slice(0, 4))
  for (const whole of [zipSync({ 'places.csv': pois }), await workbook({ A: flat }), parquet(flat)]) {
    await t.throwsAsync(loadDataset({ pois: temporary(whole.subarray(0, -9)) }), { code: 'BAD_FORMAT' })
    for (let round = 0; round < 6; round++) {
      const bytes = Buffer.from(whole)
      bytes[Math.floor(random() * bytes.length)] ^= 0xff
      const outcome = await loadDataset({ pois: temporary(bytes) }).catch((error) => error)
      t.true(outcome.name === 'TriprecError' || outcome.stats.pois > 0)
    }
  }
})

test('a small archive that unpacks to a great deal is refused', async (t) => {
  const lines = Buffer.concat([pois, Buffer.alloc(60 << 20, '\n')])
  for (const content of [zipSync({ 'places.csv': lines }, { level: 1 }), gzipSync(lines)])
    await t.throwsAsync(loadDataset({ pois: temporary(content) }), { code: 'LIMIT_EXCEEDED' })
})

test('a workbook gives a merged cell to each of its rows', async (t) => {
  const rows = [
    ['name', 'category', 'lat', 'lon'],
    ['Un', { value: 'Hotel', rowSpan: 2 }, 46.05, 14.5],
    ['Deux', null, 46.06, 14.5],
  ]
  const { places } = await train(await loadDataset({ pois: temporary(await workbook({ A: rows })) }))
  t.deepEqual(
    places.map(({ kind }) => kind),
    ['lodging', 'lodging'],
  )
})

test('no other reader or vocabulary is loaded for a CSV in English', async (t) => {
  const hook = `export function load(url, context, next) { writeSync(1, url + '\\n'); return next(url, context) }
    import { writeSync } from 'node:fs'`
  const { stdout } = await script(`
    import { writeSync } from 'node:fs'
    import { register } from 'node:module'
    register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)})
    const { loadDataset } = await import('triprec')
    await loadDataset(${JSON.stringify(ROME)})
    writeSync(1, 'then\\n')
    await loadDataset({ pois: ${JSON.stringify(zip({ 'a.kml': Buffer.from(FRENCH_KML) }))} })`)
  const [before, after] = stdout.split('then\n')
  t.notRegex(before, /yauzl|sax|parquet|map-files|other-languages|tourism-words|xml/)
  for (const name of ['yauzl', 'sax', 'map-files', 'other-languages']) t.true(after.includes(name), name)
})

// Simulated extracts, small enough to work out by hand.

import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import test from 'ava'
import { formatTrip, loadDataset, loadModel, train } from 'triprec'
import { seededRandom } from '../helpers/cities.js'
import { cli, folder, temporary } from '../helpers/files.js'
import { pbf } from '../helpers/pbf.js'
import { DEGREES_A_METRE, Town, at, modelOf } from '../helpers/town.js'

/** Two museums 200 m apart across a river, and a bridge 1,000 m upstream. */
function riverTown() {
  const town = new Town()
  town.way([
    [0, 0],
    [0, 500],
    [0, 1000],
    [200, 1000],
    [200, 500],
    [200, 0],
  ])
  town.node(0, 0, { name: 'West Museum', tourism: 'museum' })
  town.node(200, 0, { name: 'East Museum', tourism: 'museum' })
  return town
}

const metresAcross = (model) => Math.round((model.travelMinutes('West Museum', 'East Museum') * 4000) / 60)

const CROSSINGS = [
  [{ highway: 'footway' }, undefined, 200],
  [{ highway: 'footway', tunnel: 'yes' }, undefined, 200],
  [{ highway: 'steps' }, undefined, 400],
  [{ highway: 'steps', conveying: 'forward' }, undefined, 200],
  [{ highway: 'cycleway', sidewalk: 'left' }, undefined, 200],
  [{ highway: 'trunk', tunnel: 'yes', sidewalk: 'both' }, undefined, 200],
  [{ highway: 'trunk', tunnel: 'yes' }, undefined, 2200],
  [{ highway: 'trunk', sidewalk: 'no' }, undefined, 2200],
  [{ highway: 'path', via_ferrata_scale: '1' }, undefined, 2200],
  [{ highway: 'path', sac_scale: 'alpine_hiking' }, undefined, 2200],
  [{ highway: 'path', tidal: 'yes' }, undefined, 2200],
  [{ highway: 'residential', oneway: 'yes' }, undefined, 200],
  [{ highway: 'service', access: 'private', foot: 'yes' }, undefined, 200],
  [{ highway: 'cycleway', foot: 'designated' }, { barrier: 'gate' }, 200],
  [{ highway: 'path' }, { barrier: 'fence', foot: 'yes' }, 200],
  [{ highway: 'service', access: 'private' }, undefined, 2200],
  [{ highway: 'primary', foot: 'no' }, undefined, 2200],
  [{ highway: 'motorway' }, undefined, 2200],
  [{ highway: 'trunk', motorroad: 'yes' }, undefined, 2200],
  [{ highway: 'cycleway' }, undefined, 2200],
  [{ highway: 'construction' }, undefined, 2200],
  [{ route: 'ferry' }, undefined, 2200],
  [{ highway: 'path' }, { barrier: 'gate', access: 'private' }, 2200],
  [{ highway: 'path' }, { barrier: 'wall' }, 2200],
]

for (const [tags, barrier, metres] of CROSSINGS) {
  test(`a crossing with ${JSON.stringify({ ...tags, barrier })} makes the walk ${metres} m`, async (t) => {
    const town = riverTown()
    town.way(
      [
        [0, 0],
        [100, 0, barrier],
        [200, 0],
      ],
      tags,
    )
    t.is(metresAcross(await modelOf(town)), metres)
  })
}

test("a hotel's walk follows the streets too, and joins neither a scrap of path nor a tunnel", async (t) => {
  const town = riverTown()
  town.way(
    [
      [-40, 290],
      [-40, 310],
    ],
    { highway: 'footway' },
  )
  town.way(
    [
      [-38, 250],
      [-38, 350],
      [200, 0],
    ],
    { highway: 'footway', tunnel: 'yes' },
  )
  const path = temporary()
  await (await modelOf(town)).save(path)
  const model = await loadModel(path)
  const { stops } = await model.recommend(
    { start: at(-39, 300), end: 'East Museum', stopCount: 0 },
    { paths: true },
  )
  t.is(Math.round((stops[1].travelMinutes * 4000) / 60), 39 + 700 + 200 + 1000)
  const metres = stops[1].path.map(([lon, lat]) =>
    [lon - 30, lat].map((degrees) => Math.round(degrees / DEGREES_A_METRE) + 0),
  )
  t.deepEqual(
    metres.filter((point, index) => `${point}` !== `${metres[index - 1]}`),
    [
      [-39, 300],
      [0, 300],
      [0, 500],
      [0, 1000],
      [200, 1000],
      [200, 500],
      [200, 0],
    ],
  )
})

test('a real island keeps its streets, and only a ride reaches it', async (t) => {
  const town = riverTown()
  town.way([
    [2000, 0],
    [2000, 900],
  ])
  town.node(2000, 0, { name: 'Island Museum', tourism: 'museum' })
  town.node(5000, 0, { name: 'Wreck', historic: 'ship' })
  const dataset = await loadDataset({ osm: town.file })
  t.like(
    dataset.warnings.find(({ code }) => code === 'UNCONNECTED_PLACE'),
    { count: 1 },
  )
  const model = await train(dataset)
  t.deepEqual([model.places.length, model.travelMinutes('East Museum', 'Island Museum')], [3, Infinity])
  const { stops } = await model.recommend(
    { start: 'East Museum', end: 'Island Museum', stopCount: 0, transport: 'mixed' },
    { paths: true },
  )
  t.like(stops[1], { mode: 'ride', path: { length: 2 } })
})

test('there is one place for each real thing, with its name, kind, hours and fee, and the famous come first', async (t) => {
  const town = riverTown()
  town.box(20, 100, 80, 160, {
    name: 'Old Castle',
    historic: 'castle',
    building: 'yes',
    fee: 'yes',
    charge: '12 EUR/adult; 6 EUR/child',
  })
  town.node(45, 135, {
    name: 'Old castle',
    tourism: 'attraction',
    wikipedia: 'en:Old Castle',
    opening_hours: 'Tu-Su 10:00-17:00',
  })
  town.node(50, 120, { name: 'North Tower', historic: 'tower' })
  town.node(20, 100, { entrance: 'main' })
  const halves = [
    [
      [100, 600],
      [180, 600],
      [180, 700],
    ],
    [
      [100, 600],
      [100, 700],
      [180, 700],
    ],
  ].map((points) => town.way(points, {}))
  town.relations.push({
    id: 1,
    ways: halves,
    tags: { type: 'multipolygon', leisure: 'park', name: 'Elm Park', fee: 'no' },
  })
  town.node(5, 200, { name: 'Da Ada', amenity: 'restaurant' })
  town.node(5, 900, { name: 'Da Ada', amenity: 'restaurant' })
  town.node(5, 300, { name: 'Grand Hotel', tourism: 'hotel', wikipedia: 'en:Grand Hotel', heritage: '2' })
  town.node(5, 400, { name: 'Secret Garden', leisure: 'garden', access: 'private' })
  town.node(5, 450, { tourism: 'viewpoint' })
  const model = await modelOf(town)
  const ranked = model.rankPlaces({}, { limit: 20 })
  t.deepEqual(ranked.map(({ name, kind }) => `${name}: ${kind}`).sort(), [
    'Da Ada: restaurant',
    'Da Ada: restaurant',
    'East Museum: museum',
    'Elm Park: park',
    'Old Castle: sight',
    'West Museum: museum',
  ])
  t.like(ranked[0], { name: 'Old Castle', category: 'castle', price: 12, openingHours: 'Tu-Su 10:00-17:00' })
  const park = ranked.find(({ kind }) => kind === 'park')
  t.like(park, { id: 'relation/1', price: 0 })
  t.true(Math.hypot(park.lat - at(140, 650).lat, park.lon - at(140, 650).lon) < DEGREES_A_METRE)
})

test('beside a place file the extract gives only the streets, and a place far from them is warned of', async (t) => {
  const rows = [
    ['West Museum', at(0, 100)],
    ['East Museum', at(200, 100)],
    ['Buoy', at(900, 100)],
  ]
  const pois = temporary(['name,lat,lon', ...rows.map(([name, { lat, lon }]) => [name, lat, lon])].join('\n'))
  const dataset = await loadDataset({ osm: riverTown().file, pois })
  t.like(
    dataset.warnings.find(({ code }) => code === 'OFF_STREET_PLACE'),
    { count: 1 },
  )
  t.deepEqual([dataset.stats.pois, metresAcross(await train(dataset))], [3, 2000])
})

test("check-ins keep their own places, or go to the extract's", async (t) => {
  const log = (header, cells) =>
    temporary(
      [`user,time,${header}`, ...cells.map((own, index) => `u,${1.7e9 + 3600 * index},${own}`)].join('\n'),
    )
  const [west, east] = [at(3, 3), at(203, 3)].map(({ lat, lon }) => `${lat},${lon}`)
  const idsWith = async (checkins) =>
    (await modelOf(riverTown(), { checkins })).places.map(({ id, visitors }) => `${id} ${visitors}`)
  t.deepEqual(await idsWith(log('poi,lat,lon', [`a,${west}`, `b,${east}`])), ['a 1', 'b 1'])
  t.deepEqual(await idsWith(log('lat,lon', [west, west])), ['node/1 1', 'node/6 0'])
  t.deepEqual(await idsWith(log('poi', ['node/6'])), ['node/1 0', 'node/6 1'])
})

test('a box keeps the places within it, and the streets a little beyond', async (t) => {
  const town = riverTown()
  town.node(0, 1000, { name: 'North Museum', tourism: 'museum' })
  const box = (north) => [at(-50, -50), at(250, north)].flatMap(({ lat, lon }) => [lon, lat])
  const model = await modelOf(town, { bbox: box(600) })
  t.deepEqual([model.places.length, metresAcross(model)], [2, 2200])
  await t.throwsAsync(modelOf(town, { bbox: [0, 40, 1, 41] }), { code: 'BAD_DATA', message: /within bbox/ })
  await t.throwsAsync(modelOf(town, { bbox: [1, 2, 3] }), {
    code: 'INVALID_INPUT',
    message: /^bbox must be west/,
  })
  await t.throwsAsync(loadDataset({ pois: 'x', bbox: box(9) }), {
    code: 'INVALID_INPUT',
    message: /^osm is required/,
  })
})

test('the map has the streets, a lake with its island, and the sea on the right of the coast', async (t) => {
  const town = riverTown()
  const ways = [town.box(20, 100, 180, 400, {}), town.box(80, 200, 120, 300, {})]
  town.relations.push({ id: 1, ways, tags: { type: 'multipolygon', natural: 'water' } })
  town.box(-200, 0, -100, 100, { leisure: 'park' })
  town.way(
    [
      [100, -100],
      [600, -120],
    ],
    { natural: 'coastline' },
  )
  town.way(
    [
      [-400, -80],
      [100, -100],
    ],
    { natural: 'coastline' },
  )
  const model = await modelOf(town)
  const trip = await model.recommend(
    { start: 'West Museum', end: 'East Museum', stopCount: 0 },
    { paths: true },
  )
  const { features, attribution } = model.map(trip)
  const covering = (east, north) => {
    const { lat, lon } = at(east, north)
    const crosses = ([x, y], index, ring) =>
      index > 0 &&
      y > lat !== ring[index - 1][1] > lat &&
      lon < x + ((lat - y) * (ring[index - 1][0] - x)) / (ring[index - 1][1] - y)
    const covers = ({ geometry }) =>
      geometry.type === 'Polygon' && geometry.coordinates.flatMap((ring) => ring.filter(crosses)).length % 2
    return features
      .filter(covers)
      .map(({ properties }) => properties.layer)
      .join()
  }
  t.deepEqual(
    [
      [50, 150],
      [100, 250],
      [-150, 50],
      [100, -300],
      [100, 50],
    ].map((point) => covering(...point)),
    ['water', '', 'park', 'water', ''],
  )
  t.true(features.some(({ properties }) => properties.layer === 'street'))
  t.is(attribution, '© OpenStreetMap contributors')
  const timed = await model.schedule({
    start: 'West Museum',
    stops: [],
    budgetMinutes: 99,
    startTime: '2025-06-10T10:00',
  })
  for (const format of ['text', 'json', 'geojson', 'gpx', 'kml', 'ics', 'html'])
    t.true(formatTrip(timed, format).replaceAll('\r\n ', '').includes(attribution), format)
})

test('a stream will do, progress reaches its end, and a signal stops the work', async (t) => {
  const [bytes, reports] = [pbf(riverTown()), []]
  const dataset = await loadDataset({
    osm: Readable.from([bytes]),
    onProgress: (progress) => reports.push(progress),
  })
  t.is(metresAcross(await train(dataset)), 2200)
  t.true(
    reports.every(({ done }, index) => index === 0 || done >= reports[index - 1].done) &&
      reports.at(-1).done === reports.at(-1).total,
  )
  const controller = new AbortController()
  const options = { osm: riverTown().file, signal: controller.signal, onProgress: () => controller.abort() }
  await t.throwsAsync(loadDataset(options), { code: 'ABORTED' })
})

test('nodes that are not packed, and positions on ways, give the same town', async (t) => {
  const [plain, dense] = await Promise.all(
    [true, false].map((isPlain) => modelOf({ file: temporary(pbf({ ...riverTown(), isPlain })) })),
  )
  t.deepEqual(plain.places, dense.places)
  t.is(Math.round(plain.travelMinutes('West Museum', 'East Museum')), 33)
})

test('a file that is no whole extract is refused by name', async (t) => {
  const whole = pbf(riverTown())
  const cases = [
    [Buffer.alloc(0), /it is empty/],
    ['<?xml version="1.0"?><osm/>', /it is XML.*osmium cat/],
    ['<!DOCTYPE html><title>404</title>', /a web page/],
    ['{"elements": []}', /JSON.*--pois/],
    [gzipSync(whole), /gzip/],
    [whole.subarray(0, whole.length - 9), /damaged or cut short/],
    [Buffer.concat([whole, Buffer.alloc(2)]), /damaged or cut short/],
    [pbf({ compression: 6 }), /compressed with lz4.*osmium cat/],
    [pbf({ compression: 7 }), /compressed with zstd/],
    [pbf({ features: ['HistoricalInformation'] }), /HistoricalInformation/],
  ]
  for (const [content, message] of cases) {
    const osm = temporary(content)
    t.is((await t.throwsAsync(loadDataset({ osm }), { code: 'BAD_FORMAT', message })).details.file, osm)
  }
  for (const osm of [temporary(), folder]) await t.throwsAsync(loadDataset({ osm }), { code: 'FILE_ERROR' })
  await t.throwsAsync(loadDataset({ osm: temporary(pbf({})) }), { code: 'BAD_DATA', message: /no sights/ })
})

test('damage anywhere in a file, and elements that make no sense, never end the process', async (t) => {
  const random = seededRandom(1)
  const below = (count) => Math.floor(random() * count)
  const TAGS = [
    { highway: 'path' },
    { natural: 'coastline' },
    { natural: 'water' },
    { leisure: 'park', name: 'P' },
    {},
    { highway: 'pedestrian', area: 'yes', name: 'Q' },
    { barrier: 'wall' },
  ]
  for (let round = 0; round < 150; round++) {
    const spread = [1e-7, 0.01, 200][round % 3]
    const nodes = Array.from({ length: 12 }, () => ({
      id: below(14),
      lat: (random() - 0.5) * spread,
      lon: (random() - 0.5) * 2 * spread,
      tags: TAGS[3 + below(2)],
    }))
    const some = () => Array.from({ length: below(7) }, () => below(14))
    const ways = Array.from({ length: 12 }, () => ({ id: below(14), nodes: some(), tags: TAGS[below(7)] }))
    const bytes = pbf({
      nodes,
      ways,
      relations: [{ id: 1, ways: some(), tags: { type: 'multipolygon', ...TAGS[round % 2 ? 3 : 5] } }],
    })
    if (round % 5 === 0) bytes[below(bytes.length)] ^= 1 << below(8)
    const outcome = await loadDataset({ osm: Readable.from([bytes]) })
      .then(train)
      .then(async (model) => {
        const trip = await model.recommend({ start: { lat: 0, lon: 0 }, budgetMinutes: 300 }, { paths: true })
        return formatTrip(trip, 'html') && 'planned'
      })
      .catch(({ code }) => code)
    t.true(['planned', 'BAD_FORMAT', 'BAD_DATA'].includes(outcome), `round ${round}: ${outcome}`)
  }
})

test('the command trains from an extract alone, and its maps follow the streets unasked', async (t) => {
  const [town, out] = [riverTown(), temporary()]
  const trained = await cli(['train', '--osm', town.file, '--bbox', '29.9,-0.1,30.1,0.1', '--out', out])
  t.is(trained.code, 0, trained.stderr)
  const line = async (...flags) => {
    const query = ['--start', 'West Museum', '--end', 'East Museum', '--stops', '0', '--format', 'geojson']
    return JSON.parse((await cli(['recommend', '--model', out, ...query, ...flags])).stdout).features.at(-1)
      .geometry.coordinates
  }
  t.deepEqual([(await line()).length >= 6, (await line('--no-paths')).length], [true, 2])
  const osm = town.file
  t.regex((await cli(['train', '--osm', osm, '--out', osm])).stderr, /is an input/)
})

// Models from OpenStreetMap extracts: how a build grows with the extract, and what streets add to a query.

import { createWriteStream } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { createGzip } from 'node:zlib'
import { type Model, type Query, createDataset, loadDataset, loadModel, train } from 'triprec'
import { seededRandom } from '../src/evaluation/statistics.js'
import { dataFile } from './cities.js'
import type { Build } from './extracts-child.js'
import { type Row, digits, inChild, inTurn, mean, timed } from './measure.js'
import { inTemporaryFolder } from './native-model.js'
import { LATEST, whyNoRelease } from './released-build.js'
import { simulatedExtract } from './simulated-extract.js'

/** Junctions each way. Each city has four times the one before. */
const SIDES = [200, 400, 800]
/** Four times the extract may take this many times the time and the memory. */
const MOST_GROWTH = 5
const HOTELS = 60
const MOST_QUERY_RATIO = 3
const MOST_AGAINST_RELEASE = 1.5
/** Each build runs this often, in turn, and its least time and memory count. */
const BUILDS = 3
/** As in QRank's file. */
const QRANK_ROWS = 27e6

/** The same places with the same ranks and kinds, but in straight lines. */
async function withoutStreets(model: Model): Promise<Model> {
  const ranks = new Map(
    model.rankPlaces({}, { limit: model.places.length }).map(({ id, score }) => [id, score]),
  )
  const pois = model.places.map(({ id, name, lat, lon, category, kind, openingHours }) => ({
    id,
    name,
    lat,
    lon,
    category,
    placeKind: kind,
    openingHours,
    popularity: ranks.get(id),
  }))
  return train(await createDataset({ pois }))
}

/** Each hotel is new to the model, so nothing about it is known from an earlier query. */
async function againstStraightLines(name: string, model: Model): Promise<Row> {
  const [models, random] = [[model, await withoutStreets(model)], seededRandom(1)]
  const sights = model.rankPlaces({}, { limit: 20 })
  const pass = () =>
    inTurn(Array.from({ length: HOTELS }), () => {
      const { lat, lon } = sights[Math.floor(random() * sights.length)]
      const hotel = { lat: lat + 0.002 * random(), lon: lon + 0.002 * random() }
      const budgetMinutes = random() < 0.5 ? 240 : 480
      const query: Query = { start: hotel, end: hotel, budgetMinutes, startTime: '2025-06-10T09:00' }
      return inTurn(models, async (one) => (await timed(() => one.recommend(query))).ms)
    })
  await pass()
  const runs = [...(await pass()), ...(await pass())]
  const [streets, straight] = [0, 1].map((form) => mean(runs.map((run) => run[form])))
  return [
    `${name}: a query from a hotel, against straight lines`,
    `${digits(streets / straight)}× (${digits(streets)} against ${digits(straight)} ms)`,
    `at most ${MOST_QUERY_RATIO}×`,
    streets / straight <= MOST_QUERY_RATIO,
  ]
}

async function ofSimulated(folder: string): Promise<Row[]> {
  const [osm, out, rows] = [join(folder, 'city.osm.pbf'), join(folder, 'city.triprec'), [] as Row[]]
  let smaller: Build | undefined
  for (const side of SIDES) {
    const bytes = simulatedExtract(side)
    await writeFile(osm, bytes)
    const build = await inChild<Build>('extracts-child.ts', [osm, out])
    const { seconds, peakBytes, modelBytes, openMs, places } = build
    rows.push([
      `Simulated, ${digits(side * side)} junctions (${digits(bytes.length / 1e6)} MB, ${digits(places)} places)`,
      `${digits(seconds)} s and ${digits(peakBytes / 1e6)} MB; its model has ${digits(modelBytes / 1e6)} MB, and opens in ${digits(openMs)} ms`,
    ])
    if (smaller) {
      const growth = [seconds / smaller.seconds, peakBytes / smaller.peakBytes]
      const figure = `${digits(growth[0])}× the time, ${digits(growth[1])}× the memory`
      rows.push([
        'Against a quarter of it',
        figure,
        `at most ${MOST_GROWTH}×`,
        Math.max(...growth) <= MOST_GROWTH,
      ])
    }
    smaller = build
  }
  return [...rows, await againstStraightLines('The largest simulated city', await loadModel(out))]
}

async function ofBerlin(folder: string): Promise<Row[]> {
  const missing = whyNoRelease(LATEST)
  if (missing) return [missing]
  const files = [dataFile('osm/berlin.osm.pbf'), join(folder, 'berlin.triprec')]
  const runs = await inTurn(Array.from({ length: BUILDS }), () =>
    inTurn([[], [LATEST]], (commit) => inChild<Build>('extracts-child.ts', [...files, ...commit])),
  )
  const row = (what: string, key: 'seconds' | 'peakBytes', unit: string, scale: number): Row => {
    const [ours, theirs] = [0, 1].map((build) => Math.min(...runs.map((run) => run[build][key])) / scale)
    const figure = `${digits(ours / theirs)}× (${digits(ours)} against ${digits(theirs)} ${unit})`
    return [
      `Berlin: the build's ${what}, against ${LATEST}`,
      figure,
      `at most ${MOST_AGAINST_RELEASE}×`,
      ours / theirs <= MOST_AGAINST_RELEASE,
    ]
  }
  const [[{ modelBytes, openMs }]] = runs
  return [
    row('time', 'seconds', 's', 1),
    row('memory', 'peakBytes', 'MB', 1e6),
    ["Berlin's model", `${digits(modelBytes / 1e6)} MB, which opens in ${digits(openMs)} ms`],
  ]
}

async function withQRank(folder: string): Promise<Row> {
  function* lines(): Generator<string> {
    yield 'Entity,QRank\n'
    for (let from = 1; from < QRANK_ROWS; from += 1e4)
      yield Array.from({ length: 1e4 }, (_, at) => `Q${from + at},${Math.ceil(2e8 / (from + at))}\n`).join('')
  }
  const overrides = join(folder, 'qrank.csv.gz')
  await pipeline(lines(), createGzip({ level: 1 }), createWriteStream(overrides))
  const { ms } = await timed(() => loadDataset({ osm: dataFile('osm/oslo.osm.pbf'), overrides }))
  return ['Oslo, with a simulated QRank file of 27 million rows', `${digits(ms / 1000)} s to load`]
}

export async function extracts(): Promise<Row[]> {
  const real = await inTurn(['Monaco', 'Baltimore'], async (city) =>
    againstStraightLines(
      city,
      await train(await loadDataset({ osm: dataFile(`osm/${city.toLowerCase()}.osm.pbf`) })),
    ),
  )
  return inTemporaryFolder(async (folder) => [
    ...(await ofBerlin(folder)),
    ...real,
    ...(await ofSimulated(folder)),
    await withQRank(folder),
  ])
}

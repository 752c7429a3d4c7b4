// Public transport: the router against pynigiri, days by the timetable, the fit of an estimated ride, and a large feed.

import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { type Model, type Query, loadDataset, train } from 'triprec'
import { decodeModel } from 'triprec/native'
import { dataFile, sourcesOf } from './cities.js'
import { type Row, digits, inChild, inPython, inTurn, mean, percent, quantile, timed } from './measure.js'
import { inTemporaryFolder } from './native-model.js'
import { simulateFeed } from './simulated-feed.js'
import type { Built } from './transit-child.js'

const feeds = (...names: string[]): string[] => names.map((name) => dataFile(`gtfs/${name}.zip`))
const NEW_YORK = ['new-york-subway', 'new-york-bus']
/** Each with a Tuesday, a Saturday and a Sunday. */
const CITIES = [
  { name: 'Monaco', osm: 'monaco', gtfs: ['monaco'], dates: ['2026-01-13', '2026-01-17', '2026-01-18'] },
  {
    name: 'Porto Alegre',
    osm: 'porto-alegre',
    gtfs: ['porto-alegre-bus', 'porto-alegre-rail'],
    dates: ['2019-05-14', '2019-05-18', '2019-05-19'],
  },
  { name: 'New York', gtfs: NEW_YORK, dates: ['2026-10-06', '2026-10-10', '2026-10-11'] },
]
const HOTELS = 45
const RUNS = 5
const LONGER = 25
/** The defaults of an estimated ride. */
const ESTIMATE = { minutes: 13, kmh: 20 }

interface Asked {
  from: string
  to: string
  time: number
  arrival: number | null
}

function routerRows(): Promise<Row[]> {
  return inTemporaryFolder(async (folder) => {
    const task = {
      feeds: feeds(...NEW_YORK),
      folder,
      date: '2026-10-06',
      timeZone: 'America/New_York',
      count: 500,
      runs: 3,
    }
    const theirs = await inPython<{ queries: Asked[]; ms: number }>('transit.py', task)
    const columns = { pois: { id: 1, name: 2, lat: 3, lon: 4 } }
    await (
      await train(await loadDataset({ pois: join(folder, 'stops.txt'), columns, gtfs: folder }))
    ).save(join(folder, 'model'))
    const model = await decodeModel(await readFile(join(folder, 'model')))
    const arrival = (asked: Asked): number | null => {
      const [from, to] = [asked.from, asked.to].map((id) => model.findStop(0, id))
      return from === null || to === null
        ? null
        : (model.earliestRides({ from, to, time: asked.time }).at(-1)?.arrival ?? null)
    }
    const runs = await inTurn(Array.from({ length: task.runs }), () =>
      timed(() => theirs.queries.filter((own) => arrival(own) === own.arrival)),
    )
    const [ms, equal] = [Math.min(...runs.map((run) => run.ms)) / task.count, runs[0].value.length]
    return [
      [
        'New York: earliest arrivals that equal those of pynigiri',
        `${equal} of ${task.count}`,
        'all',
        equal === task.count,
      ],
      [
        'New York: a query from stop to stop',
        `${digits(ms)} ms, against ${digits(theirs.ms)} ms`,
        'no slower',
        ms <= theirs.ms,
      ],
    ]
  })
}

async function dayRows(name: string, model: Model, dates: string[]): Promise<Row[]> {
  const queries = model.rankPlaces({}, { limit: HOTELS }).map(({ lat, lon }, index): Query => {
    const hotel = { lat: lat + 0.001, lon: lon - 0.001 }
    return {
      start: hotel,
      end: hotel,
      budgetMinutes: 480,
      startTime: `${dates[index % dates.length]}T09:30`,
      transport: 'transit',
    }
  })
  const { ms: first } = await timed(() => model.recommend(queries[0]))
  const results = await inTurn(queries, async (query) => {
    const runs = await inTurn(Array.from({ length: RUNS }), () =>
      inTurn([query, { ...query, transport: 'mixed' as const }], (own) => timed(() => model.recommend(own))),
    )
    const [transit, mixed] = [0, 1].map((index) => Math.min(...runs.map((run) => run[index].ms)))
    const long = await model.recommend(query, { effort: LONGER })
    return { transit, mixed, score: runs[0][0].value.score, long: long.score }
  })
  const of = (key: keyof (typeof results)[0]): number => mean(results.map((own) => own[key]))
  const [ratio, share] = [of('transit') / of('mixed'), of('score') / of('long')]
  return [
    [
      `${name}: a day by \`transit\``,
      `${digits(of('transit'))} ms: ${ratio.toFixed(1)} times \`mixed\`. The first takes ${digits(first)} ms`,
      'at most 3 times',
      ratio <= 3,
    ],
    [`${name}: its score, against ${LONGER} times the effort`, percent(share), '98%', share >= 0.98],
  ]
}

/** For rides between the best-known places: the kilometres on foot, and the minutes from door to door, with the wait. */
async function ridesIn(model: Model, date: string): Promise<[km: number, minutes: number][]> {
  const ids = model.rankPlaces({}, { limit: 30 }).map(({ id }) => id)
  const pairs = ids.flatMap((start) =>
    ids.map((end) => ({ start, end, km: (4 * model.travelMinutes(start, end)) / 60 })),
  )
  const rides = await inTurn(
    pairs.filter(({ km }) => km > 1.5 && km < 20),
    async ({ start, end, km }) => {
      const minutes = await inTurn(['09:41', '11:07', '13:23', '14:58', '16:34'], async (time) => {
        const query = { start, end, stops: [], visitEndpoints: false, budgetMinutes: 600, maxWalkMinutes: 20 }
        const { stops, totalMinutes } = await model.schedule({
          ...query,
          startTime: `${date}T${time}`,
          transport: 'transit',
        })
        return stops[1].rides ? totalMinutes : Infinity
      })
      return [
        km,
        quantile(
          minutes.sort((a, b) => a - b),
          0.5,
        ),
      ] as [number, number]
    },
  )
  return rides.filter(([, minutes]) => Number.isFinite(minutes))
}

function estimateRow(name: string, rides: [number, number][]): Row {
  const errors = (minutes: number, kmh: number): number[] =>
    rides.map(([km, real]) => real - minutes - (60 * km) / kmh)
  const fits = Array.from({ length: 25 * 40 }, (_, at) => [at % 25, 5 + Math.floor(at / 25)]).map(
    ([minutes, kmh]) => ({
      minutes,
      kmh,
      error: mean(errors(minutes, kmh).map(Math.abs)),
    }),
  )
  const [best, own] = [
    fits.reduce((a, b) => (b.error < a.error ? b : a)),
    errors(ESTIMATE.minutes, ESTIMATE.kmh),
  ]
  return [
    `${name}: \`mixed\` against ${rides.length} rides`,
    `a median of ${digits(
      quantile(
        own.toSorted((a, b) => a - b),
        0.5,
      ),
    )} min short. The best fit is ${best.minutes} min and ${best.kmh} km/h`,
  ]
}

async function sizeRows(): Promise<Row[]> {
  const [one, ten] = await inTurn([1, 10], (times) =>
    inTemporaryFolder(async (folder) => {
      const rows = await simulateFeed(folder, times)
      // The first build competes with the writing of its feed to the disk.
      const runs = await inTurn([1, 2, 3], () => inChild<Built>('transit-child.ts', [folder]))
      const [ms, peakBytes] = [
        Math.min(...runs.map((own) => own.ms)),
        Math.max(...runs.map((own) => own.peakBytes)),
      ]
      return { ...runs[0], rows, ms, peakBytes }
    }),
  )
  return [
    [
      `Simulated, ${digits(ten.rows / 1e6)} million stop times: peak memory`,
      `${digits(ten.peakBytes / 1e9)} GB, for a model of ${digits(ten.fileBytes / 1e6)} MB`,
      '2 GB',
      ten.peakBytes <= 2e9,
    ],
    [
      'Its quickest of three builds, against a tenth of it',
      `${digits(ten.ms / 1000)} s: ${(ten.ms / one.ms).toFixed(1)} times`,
      'about 10 times',
      ten.ms / one.ms <= 12,
    ],
  ]
}

export async function transit(): Promise<Row[]> {
  const rows = await routerRows()
  for (const { name, osm, gtfs, dates } of CITIES) {
    const places = osm ? { osm: dataFile(`osm/${osm}.osm.pbf`) } : sourcesOf('New York 2012')
    const model = await train(await loadDataset({ ...places, gtfs: feeds(...gtfs) }))
    rows.push(...(await dayRows(name, model, dates)), estimateRow(name, await ridesIn(model, dates[0])))
  }
  return [...rows, ...(await sizeRows())]
}

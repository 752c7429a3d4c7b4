// Real days from a hotel, with a clock and a restaurant lunch: their time against the released build's, and their score
// against that of a much longer search.

import * as current from 'triprec'
import type { Dataset, Model, Query } from 'triprec'
import { type Build, dataFile, loadCity } from './cities.js'
import { type Row, digits, inTurn, mean, percent, timed } from './measure.js'
import { LATEST, importRelease, whyNoRelease } from './released-build.js'

const CITIES = [
  { name: 'Berlin', extract: 'berlin', least: 0.99 },
  { name: 'Oslo', extract: 'oslo', least: 0.99 },
  { name: 'Porto', extract: 'porto', least: 0.99 },
  { name: 'Tokyo', least: 0.97 },
]
const TRANSPORTS = { walk: 'on foot', mixed: 'with rides' } as const
const HOTELS = 10
/** Each query runs this often on each build, in turn, and its quickest run counts. */
const RUNS = 5
const SPEED_UP = 3
const LONGER = 25
const TASTES: Partial<Query>[] = [
  { interests: ['art'] },
  { interests: ['history', 'architecture'] },
  { interests: ['food'] },
  { interests: { nature: 2, museum: -1 } },
]
const MOST_FOR_A_TASTE = 1.3

/** Beside the best-known places. */
function hotelsOf(model: Model): { lat: number; lon: number }[] {
  const byId = new Map(model.places.map((place) => [place.id, place]))
  const best = model.rankPlaces({}, { limit: HOTELS }).flatMap(({ id }) => byId.get(id) ?? [])
  return best.map(({ lat, lon }) => ({ lat: lat + 0.002, lon: lon + 0.002 }))
}

function queriesOf(model: Model, days: number, transport: Query['transport']): Query[] {
  const breaks = [{ from: '12:00', to: '14:00', minutes: 50, category: 'restaurant' }]
  const day = { budgetMinutes: 480, startTime: '2025-06-10T09:00', breaks }
  // The builds' defaults differ, and both must have the same rides.
  const rides = transport === 'mixed' && { rideOverheadMinutes: 8, rideSpeedKmh: 24 }
  return hotelsOf(model).map((hotel) => ({ start: hotel, end: hotel, days, transport, ...rides, ...day }))
}

/** For each model, the milliseconds of its quickest run. */
async function race(models: Model[], query: Query): Promise<number[]> {
  const runs = await inTurn(Array.from({ length: RUNS }), () =>
    inTurn(models, async (model) => (await timed(() => model.recommend(query))).ms),
  )
  return models.map((_, index) => Math.min(...runs.map((run) => run[index])))
}

async function speedRow(what: string, models: Model[], queries: Query[]): Promise<Row> {
  const times = await inTurn(queries, (query) => race(models, query))
  const [ours, theirs] = models.map((_, index) => mean(times.map((own) => own[index])))
  const figure = `${digits(ours)} ms: ${(theirs / ours).toFixed(1)} times as fast (${digits(theirs)} ms)`
  return [what, figure, `${SPEED_UP} times`, theirs / ours >= SPEED_UP]
}

async function scoreRow(what: string, model: Model, queries: Query[], least: number): Promise<Row> {
  const runs = await inTurn(queries, async (query) => {
    const [ms] = await race([model], query)
    const long = await model.recommend(query, { timeLimitMs: LONGER * ms })
    return { ms, share: (await model.recommend(query)).score / long.score }
  })
  const shares = runs.map(({ share }) => share)
  const figure = `${digits(mean(runs.map(({ ms }) => ms)))} ms: ${percent(mean(shares))} of the long search's score, and at worst ${percent(Math.min(...shares))}`
  return [what, figure, percent(least, 0), mean(shares) >= least]
}

function datasetOf({ name, extract }: (typeof CITIES)[number], build: Build = current): Promise<Dataset> {
  return extract ? build.loadDataset({ osm: dataFile(`osm/${extract}.osm.pbf`) }) : loadCity(name, build)
}

/** The same days for travellers with a taste, against one without. */
export async function interests(): Promise<Row[]> {
  const rows = await inTurn(CITIES, async (city) => {
    const model = await current.train(await datasetOf(city))
    return inTurn([1, 3], async (days): Promise<Row> => {
      const times = await inTurn(queriesOf(model, days, 'mixed'), (query) =>
        inTurn([{}, ...TASTES], async (taste) => (await race([model], { ...query, ...taste }))[0]),
      )
      const [plain, ...others] = times[0].map((_, taste) => mean(times.map((own) => own[taste])))
      const ratios = others.map((ms) => ms / plain)
      const figure = `${digits(mean(ratios))}× of ${digits(plain)} ms, and at worst ${digits(Math.max(...ratios))}×`
      return [
        `${city.name}: ${days === 1 ? 'a day' : 'three days'}`,
        figure,
        `at most ${MOST_FOR_A_TASTE}×`,
        Math.max(...ratios) <= MOST_FOR_A_TASTE,
      ]
    })
  })
  return rows.flat()
}

export async function planner(): Promise<Row[]> {
  const missing = whyNoRelease(LATEST)
  if (missing) return [missing]
  const released = await importRelease(LATEST)
  const ofCity = async (city: (typeof CITIES)[number]): Promise<Row[]> => {
    const { name, least } = city
    const models = await inTurn([current, released], async (build) =>
      build.train(await datasetOf(city, build)),
    )
    const rows = await inTurn(Object.entries(TRANSPORTS), async ([transport, way]) => {
      const queries = (days: number): Query[] => queriesOf(models[0], days, transport as Query['transport'])
      await inTurn(queries(1), (query) => race(models, query))
      return [
        await speedRow(`${name}, ${way}: a day`, models, queries(1)),
        await scoreRow(`${name}, ${way}: three days`, models[0], queries(3), least),
        await speedRow(`${name}, ${way}: a week`, models, queries(7)),
      ]
    })
    return rows.flat()
  }
  return (await inTurn(CITIES, ofCity)).flat()
}

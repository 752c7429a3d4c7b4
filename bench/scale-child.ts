// One half of the scale benchmark, in a process of its own so that its memory can be read.

import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import type { Model } from 'triprec'
import { seededRandom } from '../src/evaluation/statistics.js'
import { areaUnderCurve } from './held-out-ranking.js'
import { inTurn, mean, quantile, timed } from './measure.js'
import { importRelease } from './released-build.js'
import { filesIn, fourHourQueries, unseenTrips } from './simulated-city.js'

export type Trained = Record<'checkins' | 'loadMs' | 'trainMs' | 'peakBytes' | 'userAuc' | 'tripAuc', number>
export type Served = Record<'openMs' | 'fileBytes' | 'servingBytes' | 'medianMs' | 'slowMs', number>

const UNSEEN_TRIPS = 2000
const USERS = 200
const RIVALS = 40

const [step, folder, commit] = process.argv.slice(2)
const { loadDataset, loadModel, train } = await (commit ? importRelease(commit) : import('triprec'))
const file = join(folder, 'city.triprec')

/** How well the places of unseen trips rank: among all, from a user alone; and by CTQ, among random rivals. */
function qualityOf(model: Model): Pick<Trained, 'userAuc' | 'tripAuc'> {
  const [{ places }, random] = [model, seededRandom(3)]
  const trips = unseenTrips(places.length, UNSEEN_TRIPS)
  // These users have no tastes of their own, so any trip could be any user's.
  const byUser = Array.from({ length: USERS }, (_, user) => {
    const ranked = model.rankPlaces({ user: `u${user}` }, { limit: places.length })
    const ranks = new Map(ranked.map(({ id }, rank) => [id, rank]))
    return mean(trips.flat().map((id) => 1 - (ranks.get(id) as number) / (places.length - 1)))
  })
  const byTrip = trips.map(([start, stop, end], user) => {
    const rivals = Array.from({ length: RIVALS }, () => places[Math.floor(random() * places.length)].id)
    const stops = [stop, ...rivals.filter((id) => ![start, stop, end].includes(id))]
    return areaUnderCurve(
      stops.map((id) => model.score([start, id, end], { user: `u${user}` })),
      [0],
    )
  })
  return { userAuc: mean(byUser), tripAuc: mean(byTrip) }
}

async function trainCity(): Promise<Trained> {
  const loaded = await timed(() => loadDataset(filesIn(folder)))
  const trained = await timed(() => train(loaded.value))
  await trained.value.save(file)
  return {
    checkins: loaded.value.stats.checkins,
    loadMs: loaded.ms,
    trainMs: trained.ms,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
    ...qualityOf(trained.value),
  }
}

async function serveCity(): Promise<Served> {
  const { ms: openMs, value: model } = await timed(() => loadModel(file))
  const runs = await inTurn(fourHourQueries(model.places.length, 500), (query) =>
    timed(() => model.recommend(query)),
  )
  const times = runs.map(({ ms }) => ms)
  return {
    openMs,
    fileBytes: (await stat(file)).size,
    servingBytes: process.memoryUsage.rss(),
    medianMs: quantile(times, 0.5),
    slowMs: quantile(times, 0.99),
  }
}

console.log(JSON.stringify(await (step === 'train' ? trainCity() : serveCity())))

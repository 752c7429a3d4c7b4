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

const UNSEEN_TRIPS = 500
const RIVALS = 40

const [step, folder, commit] = process.argv.slice(2)
const { loadDataset, loadModel, train } = await (commit ? importRelease(commit) : import('triprec'))
const file = join(folder, 'city.triprec')

/** How well the middle place of an unseen trip ranks: among all from the user alone, and by CTQ among random rivals. */
function qualityOf(model: Model): Pick<Trained, 'userAuc' | 'tripAuc'> {
  const [{ places }, random] = [model, seededRandom(3)]
  const aucs = unseenTrips(places.length, UNSEEN_TRIPS).map(([start, stop, end], index) => {
    const traveller = { user: `u${index}` }
    const rank = model.rankPlaces(traveller, { limit: places.length }).findIndex(({ id }) => id === stop)
    const rivals = Array.from({ length: RIVALS }, () => places[Math.floor(random() * places.length)].id)
    const stops = [stop, ...rivals.filter((id) => ![start, stop, end].includes(id))]
    return [
      1 - rank / (places.length - 1),
      areaUnderCurve(
        stops.map((id) => model.score([start, id, end], traveller)),
        [0],
      ),
    ]
  })
  return { userAuc: mean(aucs.map((own) => own[0])), tripAuc: mean(aucs.map((own) => own[1])) }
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

// One half of the scale benchmark, in a process of its own so that its memory can be read.

import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { loadDataset, loadModel, train } from 'triprec'
import { inTurn, quantile, timed } from './measure.js'
import { filesIn, fourHourQueries } from './simulated-city.js'

export type Trained = Record<'checkins' | 'loadMs' | 'trainMs' | 'peakBytes', number>
export type Served = Record<'openMs' | 'fileBytes' | 'servingBytes' | 'medianMs' | 'slowMs', number>

const [step, folder] = process.argv.slice(2)
const file = join(folder, 'city.triprec')

async function trainCity(): Promise<Trained> {
  const loaded = await timed(() => loadDataset(filesIn(folder)))
  const trained = await timed(() => train(loaded.value))
  await trained.value.save(file)
  return {
    checkins: loaded.value.stats.checkins,
    loadMs: loaded.ms,
    trainMs: trained.ms,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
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

// One half of the scale benchmark, in a process of its own so that its memory can be read.

import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { loadDataset, loadModel, train } from 'triprec'
import { inTurn, quantile, timed } from './measure.js'

export type Trained = Record<'checkins' | 'loadMs' | 'trainMs' | 'peakBytes', number>
export type Served = Record<'openMs' | 'fileBytes' | 'servingBytes' | 'medianMs' | 'slowMs', number>

const [step, folder] = process.argv.slice(2)
const file = join(folder, 'city.triprec')

async function trainCity(): Promise<Trained> {
  const loaded = await timed(() =>
    loadDataset({ checkins: join(folder, 'checkins.csv'), pois: join(folder, 'places.csv') }),
  )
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
  const starts = Array.from({ length: 500 }, (_, index) => (index * 7919) % model.places.length)
  const runs = await inTurn(starts, (start) =>
    timed(() =>
      model.recommend({
        user: `u${start}`,
        start: `p${start}`,
        end: `p${start - (start % 100)}`,
        budgetMinutes: 240,
      }),
    ),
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

// What the benchmarks need from below the public API: the literal training, and the literal ILP.

import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Dataset, Model } from 'triprec'
import * as native from 'triprec/native'
import type { TripLog } from '../src/data/checkins/trips.js'
import type { Workload } from './cities.js'

export async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'triprec-'))
  return work(folder).finally(() => rm(folder, { recursive: true }))
}

interface Internals {
  city: native.City
  log: TripLog
}

export function internalsOf(dataset: Dataset): Internals {
  return (dataset.constructor as unknown as { open(dataset: Dataset): Internals }).open(dataset)
}

export function nativeModel(model: Model): Promise<native.Model> {
  return inTemporaryFolder(async (folder) => {
    await model.save(join(folder, 'model'))
    return native.decodeModel(await readFile(join(folder, 'model')))
  })
}

/** Each query's CTQ problem with all of the city's places in it, as the paper has it. */
export async function wholeProblems({ model, queries }: Workload): Promise<native.Problem[]> {
  const addon = await nativeModel(model)
  const index = (id: string): number => model.places.findIndex((place) => place.id === id)
  const problem = async ({
    user,
    start,
    end,
    budgetMinutes,
  }: Workload['queries'][number]): Promise<native.Problem> => {
    const days = [{ start: index(start), end: index(end), budget: Infinity }]
    const plan = await addon.plan({ days, traveller: { user }, scorer: 'ctq' }, { solver: 'greedy' })
    return { ...plan.problem(), budget: budgetMinutes }
  }
  return Promise.all(queries.map(problem))
}

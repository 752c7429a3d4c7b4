import type { Dataset } from './data/dataset.js'
import { Model } from './model.js'
import { type TrainOptions, fit } from './model/fit.js'

/** Learns the embedding, the ranker and the stays, off the event loop. */
export async function train(dataset: Dataset, options?: TrainOptions): Promise<Model> {
  return new Model(await fit(dataset, options ?? {}))
}

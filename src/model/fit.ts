// Checks the options of training, and has the addon learn from a dataset.

import { type Supervision, type native, runNative } from '../addon.js'
import * as check from '../check.js'
import { Dataset } from '../data/dataset.js'
import { LEARNING_HOMES, TRAIN_KEYS, keyed } from '../keys.js'
import type { Metadata } from './catalog.js'

/** The settings of the embedding. The defaults serve every city. */
export interface EmbeddingSettings {
  /** Not counting the popularity term. Default 12. */
  dimensions?: number
  /** Default 50, or 100 with a `learningRate`; and fewer for large logs. */
  epochs?: number
  /** η, from which AdaGrad comes down. By default 0.04 or 0.05 divided by the epochs, and twice that beyond 64 places. */
  learningRate?: number
  /** λ. Default 0.015. */
  regularization?: number
  /** Negatives drawn for each trip. Default: all other places in a city of up to 64, and else 16. */
  negatives?: number
}

export interface TrainOptions extends EmbeddingSettings, Supervision {
  /** The same data and seed give the same model, whatever the number of threads. Default 0. */
  seed?: number
  /** False trains the embedding alone; `ctq` is then the only scorer. */
  ranker?: boolean
  /** `usual`, the default, learns stays that a trip may shorten or lengthen. `mean` keeps those of Eq. 2, exactly. */
  stays?: 'usual' | 'mean'
  /** False plans as the paper does: by the score alone, with the stays of Eq. 2, and with every place a candidate. */
  realDays?: boolean
  /** True averages only the visits that last any time, and keeps those stays exactly. They are longer than Eq. 2's. */
  nonZeroStays?: boolean
}

const KEYS = [...TRAIN_KEYS, 'seed', 'signal', 'onProgress']

export function checkEmbeddingSettings(settings: EmbeddingSettings): EmbeddingSettings {
  return {
    dimensions: check.optional(check.whole, 'dimensions', settings.dimensions, 1),
    epochs: check.optional(check.whole, 'epochs', settings.epochs, 1),
    learningRate: check.optional(
      check.number,
      'learningRate',
      settings.learningRate,
      Number.MIN_VALUE,
      Number.MAX_VALUE,
    ),
    regularization: check.optional(
      check.number,
      'regularization',
      settings.regularization,
      0,
      Number.MAX_VALUE,
    ),
    negatives: check.optional(check.whole, 'negatives', settings.negatives, 1),
  }
}

export function checkSupervision({ signal, onProgress }: Supervision): Supervision {
  return {
    signal: check.optional(check.signal, 'signal', signal),
    onProgress: check.optional(check.callback, 'onProgress', onProgress),
  }
}

/** `study` holds the addon's options that only evaluation uses. */
export async function fit(
  dataset: Dataset,
  options: TrainOptions,
  study: native.TrainOptions = {},
): Promise<native.Model> {
  const { city, places, categories, speedKmh, timeZone, hasManyZones } = Dataset.open(dataset)
  keyed('The options', options, KEYS, LEARNING_HOMES)
  const column = (field: 'id' | 'name' | 'hours'): string[] => places.map((place) => place[field])
  const meanings = new Map(places.flatMap(({ category, meaning }) => (meaning ? [[category, meaning]] : [])))
  const metadata: Metadata = {
    ids: column('id'),
    names: column('name'),
    hours: column('hours'),
    categories,
    ...(meanings.size > 0 && { meanings: categories.map((category) => meanings.get(category) ?? '') }),
    speedKmh,
    timeZone,
    ...(places.some(({ about }) => about) && { about: places.map(({ about }) => about ?? {}) }),
    ...(hasManyZones && { hasManyZones }),
  }
  const settings: native.TrainOptions = {
    ...checkEmbeddingSettings(options),
    seed: check.optional(check.whole, 'seed', options.seed),
    ranker: check.optional(check.flag, 'ranker', options.ranker),
    nonZeroStays: check.optional(check.flag, 'nonZeroStays', options.nonZeroStays),
    meanStays: check.oneOf('stays', options.stays ?? 'usual', ['usual', 'mean']) === 'mean',
    realDays: check.flag('realDays', options.realDays ?? true),
    metadata: JSON.stringify(metadata),
    ...study,
  }
  return runNative((control) => city.train(settings, control), checkSupervision(options))
}

// A city of a service: what is always known of it, and its model while that is in memory.

import type { Model } from '../model.js'
import { Footprint } from './footprint.js'
import { type CityOverview, Guide } from './guide.js'

export interface Opened {
  guide: Guide
  footprint: Footprint
}

export async function prepare(model: Model): Promise<Opened> {
  const guide = await Guide.of(model)
  return { guide, footprint: await Footprint.of(guide) }
}

export class City {
  readonly name: string
  /** A model that was given as such has none, and so never leaves memory. */
  readonly file: string | undefined
  /** A request takes it once, and so ends on the model that it began with. */
  guide: Guide | undefined
  overview!: CityOverview
  footprint!: Footprint
  bytes = 0
  /** When its file was last found new. Coming back into memory does not count. */
  loadedAt = new Date()
  loads = 0
  /** The file has changed, but what it holds now cannot be opened. */
  isStale = false
  lastUsed = 0
  readonly #running = new Set<Promise<unknown>>()

  constructor(name: string, file: string | undefined, opened: Opened) {
    this.name = name
    this.file = file
    this.take(opened)
  }

  get isBusy(): boolean {
    return this.#running.size > 0
  }

  take({ guide, footprint }: Opened): void {
    void this.unload()
    this.guide = guide
    this.overview = { name: this.name, ...guide.overview }
    this.footprint = footprint
    this.bytes = guide.model.bytes
    this.loads++
    this.isStale = false
  }

  async track<T>(work: Promise<T>): Promise<T> {
    this.lastUsed = performance.now()
    this.#running.add(work)
    try {
      return await work
    } finally {
      this.#running.delete(work)
    }
  }

  /** Resolves when no request holds the model any more, and its memory is free. */
  async unload(): Promise<void> {
    const model = this.guide?.model
    this.guide = undefined
    await Promise.allSettled(this.#running)
    // If the addon is too busy for this, the model is freed all the same.
    await model?.release().catch(() => {})
  }
}

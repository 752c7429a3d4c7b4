// Keeps the models that are in memory within a limit. They are loaded one at a time.

import { stat } from 'node:fs/promises'
import { totalmem } from 'node:os'
import { setImmediate } from 'node:timers/promises'
import { TriprecError } from '../errors.js'
import { loadModel } from '../model.js'
import { type City, type Opened, prepare } from './city.js'

const megabytes = (bytes: number): number => Math.ceil(bytes / 1e6)
const bytesOf = (cities: City[]): number => cities.reduce((sum, { bytes }) => sum + bytes, 0)

export class Memory {
  readonly limitBytes: number
  /** A limit that nobody asked for refuses no model. */
  readonly #isFirm: boolean
  readonly #cities: () => readonly City[]
  #lastTurn: Promise<unknown> = Promise.resolve()

  constructor(limitBytes: number | undefined, cities: () => readonly City[]) {
    this.limitBytes = limitBytes ?? Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2
    this.#isFirm = limitBytes !== undefined
    this.#cities = cities
  }

  get usedBytes(): number {
    return bytesOf(this.#cities().filter(({ guide }) => guide))
  }

  /** Hands the model to `take` once there is room for it. `city` is the one that it is for, if that is known already. */
  load<T>(file: string, city: City | undefined, take: (opened: Opened) => T): Promise<T> {
    const turn = this.#lastTurn.then(async () => {
      // A model takes more memory than its file. Nothing makes room for a file that may not open.
      this.#checkFit(file, (await stat(file).catch(() => ({ size: 0 }))).size)
      if (city && !city.guide && !city.isStale) await this.#makeRoom(city.bytes, city)
      const model = await loadModel(file)
      this.#checkFit(file, model.bytes)
      await this.#makeRoom(model.bytes, city)
      return take(await prepare(model))
    })
    // The pause lets those who waited begin their work, before the next turn can take the model from them.
    this.#lastTurn = turn.catch(() => {}).then(() => setImmediate())
    return turn
  }

  #checkFit(file: string, bytes: number): void {
    const least = bytes + bytesOf(this.#cities().filter((city) => !city.file))
    if (this.#isFirm && least > this.limitBytes)
      throw new TriprecError(
        'LIMIT_EXCEEDED',
        `Serving ${file} takes at least ${megabytes(least)} MB, and the limit on the models' memory is ${megabytes(this.limitBytes)} MB. Raise maxMemoryMb (--max-memory).`,
      )
  }

  /** The cities that have been idle for longest go first, and those that could not come back go last. */
  async #makeRoom(bytes: number, own: City | undefined): Promise<void> {
    const others = this.#cities().filter((city) => city !== own && city.guide)
    const movable = others
      .filter((city) => city.file)
      .sort(
        (a, b) =>
          Number(a.isStale) - Number(b.isStale) ||
          Number(a.isBusy) - Number(b.isBusy) ||
          a.lastUsed - b.lastUsed,
      )
    let excess = bytes + bytesOf(others) - this.limitBytes
    for (const city of movable) {
      if (excess <= 0) break
      excess -= city.bytes
      await city.unload()
    }
  }
}

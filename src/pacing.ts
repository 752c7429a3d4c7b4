import { setImmediate } from 'node:timers/promises'
import { throwIfAborted } from './errors.js'

const SLICE_MS = 4

/** Cuts a long loop into slices, so that the event loop keeps turning: `if (pacer.isDue()) await pacer.rest()`. */
export class Pacer {
  readonly #signal: AbortSignal | undefined
  readonly #sliceMs: number
  #since = performance.now()
  #work = 0

  constructor(signal?: AbortSignal, sliceMs = SLICE_MS) {
    this.#sliceMs = sliceMs
    this.#signal = signal
  }

  /** `work` counts small steps; the clock is only read after 64 of them. */
  isDue(work = 1): boolean {
    if ((this.#work += work) < 64) return false
    this.#work = 0
    return performance.now() - this.#since > this.#sliceMs
  }

  async rest(): Promise<void> {
    await setImmediate()
    throwIfAborted(this.#signal)
    this.#since = performance.now()
  }
}

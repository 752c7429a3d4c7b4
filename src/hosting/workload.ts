// Bounds the planning that is under way: how many requests, and how long each may take.

import { native } from '../addon.js'
import { TriprecError } from '../errors.js'
import { Refusal } from './refusal.js'

export class Workload {
  readonly #mostRequests: number
  readonly #timeoutMs: number
  #running = 0

  constructor(mostRequests: number, timeoutMs: number) {
    this.#mostRequests = mostRequests
    this.#timeoutMs = timeoutMs
  }

  get running(): number {
    return this.#running
  }

  /** The work's signal fires when `left` does, or the time is up. `mustWait` says that it cannot begin at once. */
  async run<T>(left: AbortSignal, work: (signal: AbortSignal) => Promise<T>, mustWait = false): Promise<T> {
    if (this.#running >= this.#mostRequests)
      throw new TriprecError(
        'OVERLOADED',
        'The service has too many requests at once. Try again in a moment.',
      )
    const hadToQueue = this.#running++ >= native.threadCount() || mustWait
    const controller = new AbortController()
    const leave = (): void => controller.abort()
    let lateness: Error | undefined
    const timer = setTimeout(() => {
      // A request that shared the cores may have been an easy one.
      lateness =
        hadToQueue || this.#running > native.threadCount()
          ? new TriprecError(
              'OVERLOADED',
              'The service is too busy to answer in time. Try again in a moment.',
            )
          : new Refusal(
              'TIMED_OUT',
              `This query takes over ${this.#timeoutMs} ms. Ask for fewer days or alternatives.`,
            )
      controller.abort()
    }, this.#timeoutMs)
    if (left.aborted) leave()
    left.addEventListener('abort', leave)
    try {
      return await work(controller.signal)
    } catch (error) {
      throw lateness ?? error
    } finally {
      this.#running--
      clearTimeout(timer)
      left.removeEventListener('abort', leave)
    }
  }
}

// Bounds the planning that is under way: how many requests, and how long each may take.

import type { ServerResponse } from 'node:http'
import { native } from '../addon.js'
import { TriprecError } from '../errors.js'
import { Refusal } from './errors.js'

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

  /** The signal fires when the client leaves, or the time is up. */
  async run<T>(response: ServerResponse, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    if (this.#running >= this.#mostRequests)
      throw new TriprecError(
        'OVERLOADED',
        'The service has too many requests at once. Try again in a moment.',
      )
    const hadToQueue = this.#running++ >= native.threadCount()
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
    if (response.closed) leave()
    response.once('close', leave)
    try {
      return await work(controller.signal)
    } catch (error) {
      throw lateness ?? error
    } finally {
      this.#running--
      clearTimeout(timer)
      response.off('close', leave)
    }
  }
}

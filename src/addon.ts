// The addon, with its errors as TriprecErrors and its Control behind an AbortSignal.

import * as native from '../index.js'
import {
  ERROR_CODES,
  type ErrorCode,
  type ErrorDetails,
  TriprecError,
  messageOf,
  throwIfAborted,
  untilAborted,
} from './errors.js'

export { native }

/** How far some work has come. */
export interface Progress {
  done: number
  total: number
}

export interface Supervision {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

const PROGRESS_INTERVAL_MS = 50

/** What the addon's places and times are called. */
export interface Naming {
  id(place: number): string | number
  place(place: number): string
  /** `isLeast` is true for a budget that would do, which must not be rounded down. */
  time(time: number, isLeast: boolean): string
  /** For a query that has them. */
  booking?(index: number): string
  bookingIndex?(index: number): number
  break?(index: number): string
}

const INDICES: Naming = { id: (place) => place, place: (place) => `place #${place}`, time: String }

export function fromNative(error: unknown, naming = INDICES): TriprecError {
  if (error instanceof TriprecError) return error
  const { code, message, leastBudget, parts, noRoute } = error as Partial<native.Failure>
  // Any other code is N-API's own, for an argument of the wrong type.
  const known = ERROR_CODES.includes(code as ErrorCode) ? (code as ErrorCode) : 'INVALID_INPUT'
  const word = ({ text, place, time = 0, booking, break: rest }: native.MessagePart): string | undefined => {
    if (booking !== undefined) return naming.booking?.(booking)
    if (rest !== undefined) return naming.break?.(rest)
    return text ?? (place === undefined ? naming.time(time, time === leastBudget) : naming.place(place))
  }
  const words = parts?.map(word)
  const details: ErrorDetails = noRoute
    ? { obstacle: noRoute.cause, places: noRoute.places.map(naming.id), proved: noRoute.proved }
    : {}
  for (const { file, line } of parts ?? []) Object.assign(details, file && { file }, line && { line })
  if (noRoute?.bookings.length)
    details.bookings = noRoute.bookings.map((index) => naming.bookingIndex?.(index) ?? index)
  if (noRoute?.day !== undefined) details.day = noRoute.day + 1
  if (leastBudget !== undefined)
    Object.assign(details, { leastBudget, leastIsProved: noRoute?.leastIsProved })
  return new TriprecError(known, words?.join('') ?? message ?? messageOf(error), details)
}

export function callNative<T>(call: () => T, naming?: Naming): T {
  try {
    return call()
  } catch (error) {
    throw fromNative(error, naming)
  }
}

/** Runs an asynchronous call. On abort it rejects at once, and the addon stops at its next look at the flag. */
export async function runNative<T>(
  start: (control?: native.Control) => Promise<T>,
  { signal, onProgress }: Supervision = {},
  naming?: Naming,
): Promise<T> {
  throwIfAborted(signal)
  const control = signal || onProgress ? new native.Control() : undefined
  const work = callNative(() => start(control)).catch((error: unknown) =>
    Promise.reject(fromNative(error, naming)),
  )
  if (!control) return work

  let stop: (reason: unknown) => void
  const stopped = new Promise<never>((_, reject) => (stop = reject))

  let reported = -1
  const report = (): void => {
    const { done, total } = control
    if (total > 0 && done > reported) onProgress?.({ done: (reported = done), total })
  }
  const poll = (): void => {
    try {
      report()
    } catch (error) {
      stop(error)
    }
  }
  const timer = onProgress && setInterval(poll, PROGRESS_INTERVAL_MS)

  try {
    const result = await untilAborted(Promise.race([work, stopped]), signal)
    report()
    throwIfAborted(signal)
    return result
  } catch (error) {
    control.cancel()
    throw error
  } finally {
    clearInterval(timer)
  }
}

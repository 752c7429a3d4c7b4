// Orchestrates the integer program: a warm start, one solve at a time, a deadline, and a fall-back.

import type { native } from '../addon.js'
import { TriprecError, throwIfAborted } from '../errors.js'
import { CbcProcess } from './cbc-process.js'
import { type Search, withTime } from './search-options.js'

/** Counted from when a solve's turn comes. A given limit counts from the call. */
const DEFAULT_LIMIT_MS = 10_000
const MOST_WAITING = 1_000
/** CBC is told this share of the time, so that it usually hands back its best before it is stopped. */
const CBC_SHARE = 0.85

let cbc: CbcProcess | undefined
let lastTurn: Promise<unknown> = Promise.resolve()
let waiting = 0

/** Runs the ALNS search that gives the warm start: briefly, and for longer only if that finds no route. */
export async function warmStart<T>(
  search: Search,
  places: number,
  run: (options: native.SearchOptions) => Promise<T>,
): Promise<T> {
  return run(withTime(search, (limit) => Math.min(limit / 4, places > 140 ? 250 : 5)).native).catch(
    (error: TriprecError) => {
      // The brief search may have missed a route that there is.
      if (
        search.native.timeLimitMs === undefined ||
        !['NO_ROUTE_FOUND', 'BUDGET_TOO_SMALL'].includes(error.code)
      )
        throw error
      return run(withTime(search, (limit) => limit / 2).native)
    },
  )
}

/** CBC's best route, or `warm` if it has no better by the deadline. The caller checks the route. */
export async function improve(
  problem: native.Problem | Uint8Array,
  warm: native.Solution,
  { native: { timeLimitMs }, signal }: Search,
  askedAt: number,
): Promise<native.Solution> {
  throwIfAborted(signal)
  if (waiting >= MOST_WAITING)
    throw new TriprecError(
      'OVERLOADED',
      'Too many ilp solves are waiting. Try again shortly, or use the auto solver.',
    )
  let isOver = false
  let running: CbcProcess | undefined
  let giveUp: () => void
  const over = new Promise<undefined>((resolve) => {
    giveUp = () => {
      isOver = true
      running?.kill()
      resolve(undefined)
    }
  })
  const stop = (): void => giveUp()
  let deadline = askedAt + (timeLimitMs ?? Infinity)
  let timer =
    timeLimitMs === undefined ? undefined : setTimeout(stop, Math.max(0, deadline - performance.now()))

  const takeTurn = async (): Promise<native.Solution | undefined> => {
    if (isOver) return undefined
    if (!timer) [deadline, timer] = [performance.now() + DEFAULT_LIMIT_MS, setTimeout(stop, DEFAULT_LIMIT_MS)]
    const child = (cbc = cbc?.isAlive ? cbc : new CbcProcess())
    await child.ready
    if (isOver) return undefined
    running = child
    const options = {
      warmStart: warm.route,
      timeLimitMs: Math.max(0, deadline - performance.now()) * CBC_SHARE,
    }
    return child.solve({ problem, options }).finally(() => (running = undefined))
  }

  waiting++
  signal?.addEventListener('abort', stop)
  const turn = lastTurn.then(takeTurn).catch((error: Error) => void process.emitWarning(error))
  lastTurn = turn.finally(() => waiting--)
  const found = await Promise.race([turn, over])
  clearTimeout(timer)
  signal?.removeEventListener('abort', stop)
  throwIfAborted(signal)
  return found ?? warm
}

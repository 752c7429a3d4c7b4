// Puts instances to triprec and to its peers.
//
// Each peer runs once on each core and keeps the better route, and the benchmark's own code checks and scores
// every route. The peers minimise distance plus lost prizes, so profits are scaled until prizes outweigh distance,
// by the better of two weights in a trial on two instances. Their other settings were set once, without a search.
// They need whole numbers: where a set does not round, they get millionths with each leg rounded up.

import { type Problem, type SolveOptions, solve } from 'triprec'
import { threadCount } from 'triprec/native'
import { inPython, timed } from '../measure.js'
import type { Instance } from './instance.js'

export const PEERS = ['PyVRP', 'OR-Tools'] as const
export type Peer = (typeof PEERS)[number]

/** The peers take whole numbers, so they get fractional distances in millionths. */
const FINE_UNITS = 1e6

export interface Answer {
  /** Each day's stops, without the endpoints. */
  routes: number[][]
  ms: number
}

function toProblem({ travel, profit, budget, days, end, schedule }: Instance): Problem {
  return {
    travel,
    profit,
    budget,
    start: 0,
    end,
    ...(days > 1 && { days }),
    ...(schedule && {
      stay: schedule.stay,
      // Our windows hold the whole visit, so they close a stay after its latest beginning.
      windows: schedule.stay.map((stay, node) => [[schedule.earliest[node], schedule.latest[node] + stay]]),
    }),
  }
}

export async function askTriprec(instance: Instance, options: SolveOptions, solver = solve): Promise<Answer> {
  const problem = toProblem(instance)
  const { ms, value } = await timed(() => solver(problem, options))
  const { routes = [value.route] } = value
  return { ms, routes: routes.map((route) => route.slice(1, -1)) }
}

/** Legs are rounded up, so a route that fits for a peer also fits the instance. */
function inWholeUnits(instance: Instance): Instance {
  const { travel, budget, schedule } = instance
  if (travel.every((row) => row.every(Number.isInteger))) return instance
  if (schedule) throw new Error('An instance with windows must come in whole units.')
  return {
    ...instance,
    travel: travel.map((row) => row.map((leg) => Math.ceil(leg * FINE_UNITS))),
    budget: Math.round(budget * FINE_UNITS),
  }
}

/** The peers are single-threaded, so each gets one run of all the instances for each core. */
export function askPeer(
  peer: Peer,
  given: Instance[],
  settings: { timeLimitMs: number; prizeWeight: number },
): Promise<Answer[][]> {
  const instances = given.map(inWholeUnits)
  return Promise.all(
    Array.from({ length: threadCount() }, (_, seed) =>
      inPython<Answer[]>('orienteering.py', { peer, seed, instances, ...settings }),
    ),
  )
}

// An orienteering instance, and the check that every solver's routes go through.

/** Routes begin at node 0. */
export interface Instance {
  travel: number[][]
  profit: number[]
  /** For each day. */
  budget: number
  days: number
  end: number
  schedule?: Schedule
}

/** A visit must begin from `earliest` to `latest`, and may end later. */
export interface Schedule {
  stay: number[]
  earliest: number[]
  latest: number[]
}

export interface RatedInstance extends Instance {
  /** The published score that ours are a share of. */
  reference: number
}

/** Sums of unrounded distances differ in their last bits with the order of addition. */
const TOLERANCE = 1e-9

function fits({ travel, budget, end, schedule }: Instance, stops: number[]): boolean {
  let [time, here] = [0, 0]
  for (const stop of stops) {
    if (!(stop in travel)) return false
    time += travel[here][stop]
    if (schedule) {
      if (time > schedule.latest[stop] + TOLERANCE) return false
      time = Math.max(time, schedule.earliest[stop]) + schedule.stay[stop]
    }
    here = stop
  }
  return time + travel[here][end] <= budget + TOLERANCE
}

/**
 * Takes each day's stops, without the endpoints. A day that breaks a rule earns nothing.
 * The endpoints' own profits count, as in OPLib's published scores.
 */
export function checkRoutes(instance: Instance, routes: number[][]): { score: number; isValid: boolean } {
  const visited = new Set([0, instance.end])
  let isValid = true
  for (const [day, stops] of routes.entries()) {
    const areNew = new Set([...visited, ...stops]).size === visited.size + stops.length
    if (day < instance.days && areNew && fits(instance, stops)) stops.forEach((stop) => visited.add(stop))
    else isValid = false
  }
  return { score: [...visited].reduce((sum, node) => sum + instance.profit[node], 0), isValid }
}

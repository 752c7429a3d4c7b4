import { callNative, native, runNative } from '../addon.js'
import * as check from '../check.js'
import { TriprecError } from '../errors.js'
import { keyed } from '../keys.js'
import { LIMITS } from '../limits.js'
import { Pacer } from '../pacing.js'
import { improve, warmStart } from './ilp.js'
import { PLANNING_HOMES, PROBLEM_KEYS, SEARCH_KEYS } from './keys.js'
import { toSearch, withTime } from './search-options.js'
import type { SolveOptions } from './types.js'

/** An orienteering problem on the caller's own numbers, in any one unit of time. Places are indices. */
export interface Problem {
  /** Rows of times from each place. May be asymmetric, break the triangle inequality, or be `Infinity`. */
  travel: readonly ArrayLike<number>[]
  stay?: ArrayLike<number>
  /** May be zero, negative or tiny. The endpoints earn nothing. */
  profit: ArrayLike<number>
  /** Earned once for each unordered pair of stops. Symmetric, or one triangle. */
  pairProfit?: readonly ArrayLike<number>[]
  start: number
  /** The same as `start` for a round trip, whose stay counts once. */
  end: number
  budget: number
  mustVisit?: readonly number[]
  /** For each place, the `[open, close]` spans in one of which a visit must lie; null for always open. */
  windows?: readonly (readonly (readonly [number, number])[] | null)[]
  /** At most `most` of `places` may be stops. */
  quotas?: readonly { places: readonly number[]; most: number }[]
  /** Exactly this many stops, not counting the endpoints. */
  stopCount?: number
  /** This many routes from `start` to `end`, each with the budget and its own clock. No place is a stop twice. */
  days?: number
  /** What a unit of travel time takes off the score. Default 0. */
  travelPrice?: number
  /** Whether the places of `mustVisit` must come in the order given. */
  keepOrder?: boolean
  limits?: readonly Limit[]
}

/** Bounds on the sum of the stops' weights. */
export interface Limit {
  /** One for each place, of zero or more. */
  weights: ArrayLike<number>
  least?: number
  most?: number
  /** Whether the bounds hold for each day, and not for the whole trip. */
  perDay?: boolean
}

export interface Solution {
  /** With both endpoints. With several days, their routes end to end. */
  route: number[]
  /** With `days`: a route for each. */
  routes?: number[][]
  score: number
  /** Travel, stays and waiting, over all days. */
  cost: number
  /** True only if it is proved that no route scores more. */
  optimal: boolean
}

function copyRow(name: string, row: unknown, into: Float64Array): Float64Array {
  const values = row as ArrayLike<unknown>
  if (!Array.isArray(row) && !ArrayBuffer.isView(row)) throw check.invalid(name, 'an array of numbers', row)
  if (values.length !== into.length)
    throw check.invalid(`The length of ${name}`, `${into.length}, the number of places`, values.length)
  for (let index = 0; index < into.length; index++) {
    const value = values[index]
    if (typeof value !== 'number') throw check.invalid(`${name}[${index}]`, 'a number', value ?? null)
    into[index] = value
  }
  return into
}

async function flatten(name: string, rows: unknown, size: number, pacer: Pacer): Promise<Float64Array> {
  if (!Array.isArray(rows) || rows.length !== size)
    throw check.invalid(name, `an array of ${size} rows`, rows)
  const cells = new Float64Array(size * size)
  for (let row = 0; row < size; row++) {
    copyRow(`${name}[${row}]`, rows[row], cells.subarray(row * size, (row + 1) * size))
    if (size > 500 && pacer.isDue(size)) await pacer.rest()
  }
  return cells
}

function span(name: string, value: unknown): number[] {
  const times = check.list(name, value, (part, time) => check.number(part, time, 0, Infinity))
  if (times.length === 2 && times[0] <= times[1]) return times
  throw new TriprecError('INVALID_INPUT', `${name} must be [open, close], in that order.`)
}

/** One place's windows, in order and joined where they touch or overlap: open, close, open, close, … */
function windowTimes(name: string, windows: unknown): number[] {
  const times: number[] = []
  for (const [open, close] of check
    .list(name, windows ?? [[0, Infinity]], span)
    .sort((a, b) => a[0] - b[0])) {
    const last = times.length - 1
    if (open <= times[last]) times[last] = Math.max(times[last], close)
    else times.push(open, close)
  }
  return times
}

async function encode(problem: Problem, options: object | undefined, pacer: Pacer): Promise<native.Problem> {
  const { travel, stay, pairProfit, windows, quotas, mustVisit } = keyed(
    'The problem',
    problem,
    PROBLEM_KEYS,
    PLANNING_HOMES,
    options,
  )
  if (!Array.isArray(travel) || travel.length === 0)
    throw check.invalid('travel', 'an array with a row for each place', travel)
  const size = travel.length
  check.atMost('places in a problem', size, LIMITS.problemPlaces)
  const place = (name: string, value: unknown): number => check.whole(name, value, 0, size - 1)
  const places = (name: string, value: unknown): number[] => [...new Set(check.list(name, value, place))]
  const quota = (name: string, value: unknown): native.Quota => {
    const given = check.object(name, value as native.Quota)
    return { places: places(`${name}.places`, given.places), most: check.whole(`${name}.most`, given.most) }
  }
  const stopCount = check.optional(check.whole, 'stopCount', problem.stopCount)
  const days = Array.from({ length: check.whole('days', problem.days ?? 1, 1, LIMITS.days) }, (_, day) => day)
  const limit = (name: string, value: unknown): native.Limit => {
    const { weights, least, most, perDay } = check.object(name, value as Limit, [
      'weights',
      'least',
      'most',
      'perDay',
    ])
    return {
      weights: copyRow(`${name}.weights`, weights, new Float64Array(size)),
      least: check.optional(check.number, `${name}.least`, least, 0, 1e100),
      most: check.optional(check.number, `${name}.most`, most, 0, Infinity),
      days: check.optional(check.flag, `${name}.perDay`, perDay) ? days : undefined,
    }
  }
  const required = check.optional(places, 'mustVisit', mustVisit)
  const keepOrder = check.optional(check.flag, 'keepOrder', problem.keepOrder)
  return {
    days: days.length > 1 ? days.map(() => ({})) : undefined,
    travelPrice: check.optional(check.number, 'travelPrice', problem.travelPrice, 0, 1e100),
    order: keepOrder ? required?.filter((stop) => stop !== problem.start && stop !== problem.end) : undefined,
    limits: check.isAbsent(problem.limits) ? undefined : check.list('limits', problem.limits, limit),
    start: place('start', problem.start),
    end: place('end', problem.end),
    budget: check.number('budget', problem.budget, 0, Infinity),
    profit: copyRow('profit', problem.profit, new Float64Array(size)),
    stay: check.optional(copyRow, 'stay', stay, new Float64Array(size)),
    required,
    windows: check.isAbsent(windows) ? undefined : check.list('windows', windows, windowTimes),
    quotas: check.isAbsent(quotas) ? undefined : check.list('quotas', quotas, quota),
    minStops: stopCount,
    maxStops: stopCount,
    travel: await flatten('travel', travel, size, pacer),
    pairProfit: await check.optional(flatten, 'pairProfit', pairProfit, size, pacer),
  }
}

/** Finds the route that earns most within the budget; of equal ones, that with least travel, and then the quickest. */
export async function solve(problem: Problem, options?: SolveOptions): Promise<Solution> {
  const askedAt = performance.now()
  const search = toSearch(options ?? {}, SEARCH_KEYS, problem)
  const encoded = await encode(problem, options, new Pacer(search.signal))
  const remaining = withTime(search, (limit) => Math.max(0, limit - (performance.now() - askedAt)))
  const run = (settings: native.SearchOptions): Promise<native.Solution> =>
    runNative((control) => native.solve(encoded, settings, control), search)
  let found = await (search.solver === 'ilp'
    ? warmStart(remaining, encoded.profit.length, run)
    : run(remaining.native))
  if (search.solver === 'ilp') {
    const { route, optimal } = await improve(encoded, found, search, askedAt)
    found = { ...callNative(() => native.checkRoute(encoded, route)), optimal }
  }
  const { route, routes = [route], score, cost, optimal } = found
  const solution: Solution = { route: Array.from(route), score, cost, optimal }
  if (!check.isAbsent(problem.days)) solution.routes = routes.map((places) => Array.from(places))
  return solution
}

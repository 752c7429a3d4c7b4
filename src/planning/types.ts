// What a query, its options and its trip look like. The query's fields are declared in fields/.

export type { Endpoint } from './fields/endpoint.js'
export type { DayPlan, Query } from './fields/query.js'
export type { Traveller } from './fields/traveller.js'

export type Solver = 'auto' | 'alns' | 'ilp' | 'exact'

export interface SolveOptions {
  /** Default `auto`. `docs/solvers.md` compares them. */
  solver?: Solver
  /** Without `timeLimitMs`, the same seed gives the same answer. Default 0. */
  seed?: number
  /** Search until the best route is proved or this time is up, and return the best so far. */
  timeLimitMs?: number
  /** Multiplies the work that `auto` and `alns` do without a time limit. Default 1. */
  effort?: number
  /** `paper` runs ALNS with the published operators and values. */
  preset?: 'tuned' | 'paper'
  signal?: AbortSignal
}

export interface RecommendOptions extends SolveOptions {
  /** Default `ranker`. */
  scorer?: 'ranker' | 'ctq'
}

export interface Reason {
  code:
    | 'popular'
    | 'on-the-way'
    | 'fits-the-time'
    | 'goes-with'
    | 'matches-history'
    | 'matches-interests'
    | 'must-visit'
  text: string
  /** With `goes-with`: the other place's id. */
  place?: string
}

export interface Stop {
  /** For an endpoint given as a position: `lat,lon`. */
  id: string
  name: string
  lat: number
  lon: number
  category: string
  /** From 1. */
  day: number
  /** The leg that reaches the stop. */
  travelMinutes: number
  /** How the leg that reaches the stop is made. */
  mode?: 'walk' | 'ride'
  /** From the start of the day. The visit begins `waitMinutes` later. */
  arrivalMinutes: number
  waitMinutes: number
  stayMinutes: number
  /** With `startTime`: ISO 8601, with the local offset. */
  arrivalTime?: string
  departureTime?: string
  /** With `startTime`, on a visit to a place that may be closed: it has no hours, or they leave this time in doubt. */
  hoursUnknown?: true
  /** From the ranker, for stops other than the endpoints: how likely the traveller is to stop here. */
  probability?: number
  reasons?: Reason[]
}

export interface LeftOut {
  id: string
  name: string
  reason:
    | 'avoided'
    | 'no-position'
    | 'too-far'
    | 'closed'
    | 'category-cap'
    | 'outscored'
    | 'not-for-visitors'
    | 'few-visitors'
    | 'wrong-hour'
    | 'long-walk'
    | 'variety'
  text: string
}

export interface Trip {
  /** In order, with each day's endpoints. */
  stops: Stop[]
  /** Over all days. */
  totalMinutes: number
  /** What the solver maximised. */
  score: number
  /** True only if it is proved that no trip scores more. */
  optimal: boolean
  solver: Solver
  scorer: 'ranker' | 'ctq'
  personalised: boolean
  /** What the trip mainly rests on: `crowd` is everyone's check-ins, and `places` is no check-ins at all. */
  basis: 'user' | 'history' | 'interests' | 'crowd' | 'places'
  /** What the traveller should be told. */
  notes: string[]
  /** With `days`. */
  days?: { budgetMinutes: number; totalMinutes: number }[]
  /** With `startTime`. */
  timeZone?: string
  /** With `alternatives`, in the order found. */
  alternatives?: Trip[]
  /** With `whyNot`. */
  leftOut?: LeftOut[]
}

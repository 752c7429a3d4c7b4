// What a query and its trip look like.

import type { Traveller } from '../model/traveller.js'

/** A place by id or name, or a position such as a hotel's. */
export type Endpoint = string | { lat: number; lon: number; name?: string }

/** What a day leaves out, it takes from the query. */
export interface DayPlan {
  budgetMinutes?: number
  start?: Endpoint
  end?: Endpoint
  /** By default the same local time as the day before, one day on. */
  startTime?: string | Date
}

export interface Query extends Traveller {
  start: Endpoint
  /** The same as `start` for a round trip. Left out, the trip ends at its last stop. */
  end?: Endpoint
  /** For travel, stays and waiting. Required, unless `stopCount` is given or every day has its own. */
  budgetMinutes?: number
  /** Whether the stays at the start and the end are part of the trip. Default true. */
  visitEndpoints?: boolean
  /** `full`, the default, uses the time. `typical` leaves out stops that this traveller is unlikely to make. */
  pace?: 'full' | 'typical'
  /** Exactly this many stops, not counting the endpoints. */
  stopCount?: number
  mustVisit?: readonly string[]
  /** Places, or categories. */
  avoid?: readonly string[]
  /** The most stops in any one category, or in each of those named. */
  maxPerCategory?: number | Readonly<Record<string, number>>
  /** Minutes to stay at places, instead of the model's. */
  stays?: Readonly<Record<string, number>>
  speedKmh?: number
  /** ISO 8601, read in the city's time zone unless it has an offset. Opening hours apply only with it. */
  startTime?: string | Date
  /** An IANA zone, instead of the model's. */
  timeZone?: string
  /** A number of days like this one, or a plan for each. No place is visited twice. */
  days?: number | readonly DayPlan[]
  /** Up to this many further trips, each sharing at most half of the stops of every trip before it. */
  alternatives?: number
  /** Places to account for if they are left out; true for all. */
  whyNot?: readonly string[] | boolean
}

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
  reason: 'avoided' | 'no-position' | 'too-far' | 'closed' | 'category-cap' | 'outscored'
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

// What a query, its options and its trip look like. The query's fields are declared in fields/.

import type { Remark } from './remark.js'
import type { native } from '../addon.js'

export type { Booking } from './fields/bookings.js'
export type { Break } from './fields/breaks.js'
export type { Endpoint } from './fields/endpoint.js'
export type { DayPlan, Query, ScheduleQuery } from './fields/query.js'
export type { Past, Traveller } from './fields/traveller.js'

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
  /** Gives each stop the `path` of the leg that reaches it. */
  paths?: boolean
}

/** A longitude and a latitude, as in GeoJSON. */
export type Position = [lon: number, lat: number]

export interface Reason {
  code:
    | 'popular'
    | 'on-the-way'
    | 'fits-the-time'
    | 'goes-with'
    | 'matches-history'
    | 'matches-interests'
    | 'offbeat'
    | 'must-visit'
  text: string
  /** With `goes-with`: the other place's id. */
  place?: string
}

/** A stop of public transport. Its id is the feed's own. */
export interface RideStop {
  id: string
  name: string
  lat: number
  lon: number
}

/** One vehicle of a leg by the timetable. */
export interface Ride {
  /** The feed's own. */
  tripId: string
  /** Its short name, such as `4`, or else its long one. */
  line: string
  /** Where the vehicle says that it goes. */
  headsign: string
  vehicle: native.Ride['vehicle']
  from: RideStop
  to: RideStop
  /** ISO 8601, with the local offset. */
  departureTime: string
  arrivalTime: string
  /** The walk to `from`, from the place or the vehicle before. */
  walkMinutes: number
  /** How many times the vehicle stops on the way, `to` included. */
  stopCount: number
  operator?: string
  /** The line's, such as `#00a1de`, and that of text on it. */
  colour?: string
  textColour?: string
  /** Where the feed only says how often vehicles come. */
  everyMinutes?: number
  /** The feed does not give these very times, and they are worked out from those that it does. */
  approximate?: true
  /** With `paths`: along the feed's shape, or else from stop to stop. */
  path?: Position[]
}

export interface Stop {
  /** For a position, `lat,lon`; and for a break that is taken where the traveller is, `break`. */
  id: string
  name: string
  /** With a `language` in which `name` differs: the name that is used on the spot. */
  localName?: string
  /** The addresses of the place's own site and of its article, where they are known. */
  website?: string
  wikipedia?: string
  lat: number
  lon: number
  category: string
  /** Only on a booking or a break. */
  kind?: 'booking' | 'break'
  /** On a break: its name. */
  label?: string
  /** What the visit costs, if that is known. */
  price?: number
  /** From 1. */
  day: number
  /** The leg that reaches the stop. */
  travelMinutes: number
  /** How the leg that reaches the stop is made. */
  mode?: 'walk' | 'ride'
  /** If that leg is by the timetable: one for each vehicle. */
  rides?: Ride[]
  /** With `paths`: the line of that leg. A walk follows the model's streets, if it has any. */
  path?: Position[]
  /** With `paths`: the small sights along that leg, in order. They take no time. */
  passes?: { id: string; name: string; localName?: string }[]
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
    | 'visited'
    | 'too-dear'
    | 'in-passing'
  text: string
}

export interface Trip {
  /** In order, with each day's endpoints. */
  stops: Stop[]
  /** Over all days. */
  totalMinutes: number
  /** In a model with prices: what the stops cost, as far as that is known. */
  totalPrice?: number
  /** What the solver maximised. */
  score: number
  /** True only if it is proved that no trip scores more. */
  optimal: boolean
  solver: Solver
  scorer: 'ranker' | 'ctq'
  personalised: boolean
  /** What the trip mainly rests on: `crowd` is everyone's check-ins, and `places` is no check-ins at all. */
  basis: 'user' | 'history' | 'interests' | 'crowd' | 'places'
  /** What the traveller should be told. Every trip that is planned has the list, though it may be empty. */
  remarks?: Remark[]
  /** The texts of `remarks`. */
  notes: string[]
  /** With `days`. */
  days?: { budgetMinutes: number; totalMinutes: number }[]
  /** With `startTime`. */
  timeZone?: string
  /** With `alternatives`, in the order found. */
  alternatives?: Trip[]
  /** With `whyNot`. */
  leftOut?: LeftOut[]
  /** The credit that must be shown with the trip: for a map from OpenStreetMap, and for the timetable of its rides. */
  attribution?: string
  /** From `schedule`. */
  problems?: ScheduleProblem[]
}

/** Something that is wrong with the stops given to `schedule`. */
export interface ScheduleProblem {
  code: native.Fault['code']
  /** The id of the place that it is about, if any. */
  place?: string
  /** From 1. */
  day?: number
  /** The index in the trip's `stops`, if one stop is at fault. */
  stop?: number
  text: string
}

export interface Schedule extends Trip {
  problems: ScheduleProblem[]
}

export type ScheduleOptions = Pick<RecommendOptions, 'scorer' | 'paths' | 'signal'>

export type { Remark }

// Takes checked requests through the addon and the solvers to trips.

import { type Naming, callNative, fromNative, type native, runNative } from '../addon.js'
import { TriprecError } from '../errors.js'
import { Catalog } from '../model/catalog.js'
import { OSM_CREDIT } from '../credits.js'
import { Pacer } from '../pacing.js'
import { improve, warmStart } from './ilp.js'
import { SCHEDULE_KEYS } from './keys.js'
import { type OwnStop, readOwnStops, toNativeStops } from './own-stops.js'
import { readProblem } from './problems.js'
import { addRemarks, shortStays } from './remarks.js'
import { type Request, namingOf, toRequest } from './request.js'
import { timetableCredit } from './rides.js'
import { type Search, withTime } from './search-options.js'
import { rememberModel } from './street-map.js'
import { innerPlaces, toTrip } from './trip.js'
import type { Query, Schedule, ScheduleQuery, Trip } from './types.js'

/** What rules an alternative out, without making the query a failure. */
const NO_MORE_ALTERNATIVES = [
  'CONSTRAINT_CONFLICT',
  'BUDGET_TOO_SMALL',
  'NO_ROUTE_FOUND',
  'UNREACHABLE',
  'CLOSED',
]

/** `scorer` is a name that the addon knows; undefined takes its default. */
export class Planner {
  readonly model: native.Model
  readonly summary: native.ModelSummary
  readonly catalog: Catalog

  constructor(model: native.Model) {
    this.model = model
    this.summary = model.summary()
    this.catalog = new Catalog(this.summary)
    if (this.summary.hasStreets) rememberModel(this.catalog.places, model)
  }

  async plan(query: Query, scorer: string | undefined, search: Search): Promise<Trip> {
    const request = this.#request(query, scorer, search)
    const steps = this.#steps(request, search)
    let step = steps.next()
    while (!step.done) {
      step = await this.#answer(...step.value, namingOf(request)).then(
        (packed) => steps.next(packed),
        (error: unknown) => steps.throw(error),
      )
    }
    return step.value
  }

  planSync(query: Query, scorer: string | undefined, search: Search): Trip {
    const steps = this.#steps(this.#request(query, scorer, search), search)
    let step = steps.next()
    while (!step.done) {
      let packed: native.Trip
      try {
        packed = this.model.recommendSync(step.value[0], step.value[1].native)
      } catch (error) {
        step = steps.throw(error)
        continue
      }
      step = steps.next(packed)
    }
    return step.value
  }

  async planMany(
    queries: readonly Query[],
    scorer: string | undefined,
    search: Search,
  ): Promise<(Trip | TriprecError)[]> {
    const pacer = new Pacer(search.signal)
    const results = Array.from<Trip | TriprecError>({ length: queries.length })
    const batch: { index: number; request: Request }[] = []
    const singles: number[] = []
    for (let index = 0; index < queries.length; index++) {
      try {
        const request = this.#request(queries[index], scorer, search)
        if (search.solver === 'ilp' || request.alternatives > 0) singles.push(index)
        else batch.push({ index, request })
      } catch (error) {
        results[index] = fromNative(error)
      }
      if (pacer.isDue()) await pacer.rest()
    }
    const encoded = batch.map(({ request }) => request.native)
    const answers = await runNative(
      (control) => this.model.recommendMany(encoded, search.native, control),
      search,
    )
    for (const [position, { index, request }] of batch.entries()) {
      const answer = answers[position]
      results[index] =
        'code' in answer ? fromNative(answer, namingOf(request)) : this.#trip(answer, request, search)
      if (pacer.isDue()) await pacer.rest()
    }
    // These take several steps each, so they cannot share the one crossing.
    for (const index of singles) {
      results[index] = await this.plan(queries[index], scorer, search).catch((error: TriprecError) =>
        error.code === 'ABORTED' ? Promise.reject(error) : error,
      )
    }
    return results
  }

  async schedule(query: ScheduleQuery, scorer: string | undefined, search: Search): Promise<Schedule> {
    const request = this.#request(query, scorer, search, SCHEDULE_KEYS)
    const own = readOwnStops(query.stops, request)
    const packed = await runNative(
      (control) => this.model.schedule(request.native, toNativeStops(own), control),
      search,
      namingOf(request),
    )
    const trip = this.#trip(packed, request, search, own)
    const problems = (packed.faults ?? []).map((fault) => readProblem(fault, trip.stops, request))
    // Its hours are known only too well.
    for (const { code, stop = 0 } of problems) if (code === 'closed') delete trip.stops[stop].hoursUnknown
    addRemarks(trip, shortStays(trip.stops, request))
    return { ...trip, problems }
  }

  #request(
    query: Query,
    scorer: string | undefined,
    { given, paths }: Search,
    keys?: readonly string[],
  ): Request {
    const request = toRequest(query, this.catalog, scorer, given, keys)
    if (paths) request.native.paths = true
    return request
  }

  /** The searches for a trip and its alternatives, for a synchronous or an asynchronous caller to run. */
  *#steps(request: Request, search: Search): Generator<[native.Query, Search], Trip, native.Trip> {
    const share = withTime(search, (limit) => limit / (request.alternatives + 1))
    const differFrom: number[][] = []
    const trips: Trip[] = []
    while (trips.length <= request.alternatives) {
      const query =
        trips.length === 0
          ? request.native
          : { ...request.native, constraints: { ...request.native.constraints, differFrom } }
      let packed: native.Trip
      try {
        packed = yield [query, share]
      } catch (cause) {
        const error = fromNative(cause, namingOf(request))
        if (trips.length > 0 && NO_MORE_ALTERNATIVES.includes(error.code)) break
        throw error
      }
      if (request.alternatives === 0) return this.#trip(packed, request, search)
      const places = innerPlaces(packed, request)
      // Part of an earlier trip is no alternative to it.
      if (differFrom.some((earlier) => places.every((place) => earlier.includes(place)))) break
      differFrom.push(places)
      trips.push(this.#trip(packed, request, search))
    }
    return { ...trips[0], alternatives: trips.slice(1) }
  }

  async #answer(query: native.Query, search: Search, naming: Naming): Promise<native.Trip> {
    if (search.solver !== 'ilp')
      return runNative((control) => this.model.recommend(query, search.native, control), search, naming)
    const askedAt = performance.now()
    const plan = await warmStart(search, 0, (settings) =>
      runNative((control) => this.model.plan(query, settings, control), search, naming),
    )
    const { route, optimal } = await improve(plan.encode(), plan.solution(), search, askedAt)
    return callNative(() => plan.tripOfEncoded(route, optimal))
  }

  #trip(packed: native.Trip, request: Request, { solver }: Search, own?: OwnStop[]): Trip {
    const scorer = (request.native.scorer ?? (this.summary.hasRanker ? 'ranker' : 'ctq')) as Trip['scorer']
    const { trips, feeds } = this.summary
    const trip = toTrip(packed, request, { own, hasCheckins: trips > 0, feeds, solver, scorer })
    if (this.summary.hasStreets) {
      trip.attribution = OSM_CREDIT
      if (packed.paths) rememberModel(trip.stops, this.model, request.language)
    }
    const credit = packed.vehicles && timetableCredit(feeds)
    if (credit) trip.attribution = trip.attribution ? `${trip.attribution}. ${credit}` : credit
    return trip
  }
}

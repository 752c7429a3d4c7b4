// Checks a query, and puts it in the addon's terms.

import type { DateTime } from 'luxon'
import type { native } from '../addon.js'
import * as check from '../check.js'
import { checkSpeed, checkTimeZone } from '../data/options.js'
import { keyed } from '../keys.js'
import { LIMITS } from '../limits.js'
import type { Catalog } from '../model/catalog.js'
import { encodeTraveller } from '../model/traveller.js'
import { DayClock, parseStartTime } from './clock.js'
import { CONSTRAINT_KEYS, DAY_KEYS, PLANNING_HOMES, QUERY_KEYS } from './keys.js'
import type { DayPlan, Query } from './types.js'

/** A checked query: what the addon needs, and what is needed to read its answer. */
export interface Request {
  native: native.Query
  days: RequestDay[]
  /** Whether the query had `days`. */
  listsDays: boolean
  timeZone: string
  alternatives: number
}

export interface RequestDay {
  budget: number
  start: ResolvedEndpoint
  end: ResolvedEndpoint | undefined
  clock: DayClock | undefined
}

export type ResolvedEndpoint = number | { lat: number; lon: number; name: string | undefined }

/** A single day's clock runs this far past its budget, so that an error can say what budget would do. */
const LOOK_AHEAD_MINUTES = 1440

/** `options` are the call's own, as given. */
export function toRequest(
  query: Query,
  catalog: Catalog,
  scorer: string | undefined,
  options?: object,
): Request {
  keyed('The query', query, QUERY_KEYS, PLANNING_HOMES, options)
  const timeZone = check.optional(checkTimeZone, 'timeZone', query.timeZone) ?? catalog.timeZone
  const days = resolveDays(query, catalog, timeZone)
  return {
    native: {
      days: days.map(encodeDay),
      traveller: encodeTraveller(query, catalog),
      scorer,
      pace: check.optional(check.oneOf<'full' | 'typical'>, 'pace', query.pace, ['full', 'typical']),
      visitEndpoints: check.optional(check.flag, 'visitEndpoints', query.visitEndpoints),
      constraints: CONSTRAINT_KEYS.some((key) => !check.isAbsent(query[key]))
        ? encodeConstraints(query, catalog)
        : undefined,
    },
    days,
    listsDays: !check.isAbsent(query.days),
    timeZone,
    alternatives:
      check.optional(check.whole, 'alternatives', query.alternatives, 0, LIMITS.alternatives) ?? 0,
  }
}

function resolveEndpoint(name: string, value: unknown, catalog: Catalog): ResolvedEndpoint {
  if (check.isAbsent(value)) throw check.invalid(name, 'a place id, a name, or { lat, lon }', undefined)
  if (!check.isRecord(value)) return catalog.place(name, value)
  // One of `model.places`, or a trip's stop, is that place and not just its position.
  const [known] = typeof value.id === 'string' ? catalog.findPlaces(value.id) : []
  if (known !== undefined) return known
  return {
    lat: check.number(`${name}.lat`, value.lat, -90, 90),
    lon: check.number(`${name}.lon`, value.lon, -180, 180),
    name: check.optional(check.text, `${name}.name`, value.name),
  }
}

function dayPlans(query: Query): DayPlan[] {
  const { days } = query
  if (check.isAbsent(days)) return [{}]
  if (typeof days === 'number')
    return Array.from({ length: check.whole('days', days, 1, LIMITS.days) }, () => ({}))
  const plans = check.list(
    'days',
    days,
    (name, day) => keyed(name, day as DayPlan, DAY_KEYS, PLANNING_HOMES, query),
    LIMITS.days,
  )
  check.whole('The number of days', plans.length, 1)
  return plans
}

function resolveDays(query: Query, catalog: Catalog, timeZone: string): RequestDay[] {
  const plans = dayPlans(query)
  let startTime: DateTime | undefined
  let previousEnd = -Infinity
  return plans.map((plan, index) => {
    const name = (key: keyof DayPlan): string => (check.isAbsent(plan[key]) ? key : `days[${index}].${key}`)
    const [given, time] = [
      plan.budgetMinutes ?? query.budgetMinutes,
      plan.startTime ?? (index === 0 ? query.startTime : undefined),
    ]
    const isUnlimited =
      plans.length === 1 && !check.isAbsent(query.stopCount) && (check.isAbsent(given) || given === Infinity)
    const budget = isUnlimited ? Infinity : check.number(name('budgetMinutes'), given, 0, Number.MAX_VALUE)
    startTime =
      check.optional(parseStartTime, name('startTime'), time, timeZone) ?? startTime?.plus({ days: 1 })
    let clock: DayClock | undefined
    if (startTime) {
      if (startTime.toMillis() < previousEnd - 3_600_000) {
        throw check.invalid(
          `The start of day ${index + 1}`,
          "after the end of the day before's budget",
          startTime.toISO(),
        )
      }
      const minutes = isUnlimited ? LOOK_AHEAD_MINUTES : budget
      check.atMost('budgetMinutes with a startTime', minutes, LIMITS.timedBudgetMinutes)
      clock = new DayClock(startTime, minutes + (plans.length === 1 ? LOOK_AHEAD_MINUTES : 0))
      previousEnd = startTime.toMillis() + minutes * 60_000
    }
    const start = resolveEndpoint(name('start'), plan.start ?? query.start, catalog)
    return {
      budget,
      clock,
      start,
      end: check.optional(resolveEndpoint, name('end'), plan.end ?? query.end, catalog),
    }
  })
}

function encodeDay({ budget, clock, start, end }: RequestDay): native.Day {
  const day: native.Day = { budget, clock: clock?.spans }
  if (typeof start === 'number') day.start = start
  else day.startAt = start
  if (typeof end === 'number') day.end = end
  else day.endAt = end
  return day
}

function entries(name: string, value: unknown): [string, unknown][] {
  const found = check.isMap(value)
    ? [...(value as Map<string, unknown>)]
    : Object.entries(check.object(name, value))
  check.atMost(name, found.length, LIMITS.listLength)
  return found
}

function encodeCaps(caps: Query['maxPerCategory'], catalog: Catalog): native.CategoryCap[] | undefined {
  if (check.isAbsent(caps)) return undefined
  const cap = ([category, ...alike]: number[], most: number): native.CategoryCap => ({
    category,
    alike,
    most,
  })
  if (typeof caps !== 'object') {
    const most = check.whole('maxPerCategory', caps)
    return catalog.categoryGroups.map((group) => cap(group, most))
  }
  return entries('maxPerCategory', caps).map(([name, most]) =>
    cap(catalog.category('maxPerCategory', name), check.whole(`maxPerCategory.${name}`, most)),
  )
}

export function encodeAvoid(
  avoid: Query['avoid'],
  catalog: Catalog,
): Pick<native.Constraints, 'avoid' | 'avoidCategories'> {
  const found = check.list('avoid', avoid ?? [], (name, value) => {
    const text = check.id(name, value)
    const [places, categories] = [catalog.findPlaces(text), catalog.findCategories(text)]
    if (places.length + categories.length === 0) throw catalog.unknownPlace(name, text, 'place or category')
    // An id names one place, even if a category happens to be spelt alike.
    return { places, categories: places.some((place) => catalog.places[place].id === text) ? [] : categories }
  })
  return {
    avoid: found.flatMap(({ places }) => places),
    avoidCategories: found.flatMap(({ categories }) => categories),
  }
}

function encodeConstraints(query: Query, catalog: Catalog): native.Constraints {
  const places = (name: string, value: unknown): number[] => [
    ...new Set(check.list(name, value, catalog.place)),
  ]
  const stay = ([place, minutes]: [string, unknown]): native.Stay => ({
    place: catalog.place('stays', place),
    minutes: check.number(`stays.${place}`, minutes, 0, 1e6),
  })
  const speedKmh = check.optional(checkSpeed, 'speedKmh', query.speedKmh)
  return {
    stopCount: check.optional(check.whole, 'stopCount', query.stopCount),
    mustVisit: check.optional(places, 'mustVisit', query.mustVisit),
    ...encodeAvoid(query.avoid, catalog),
    categoryCaps: encodeCaps(query.maxPerCategory, catalog),
    stays: check.optional(entries, 'stays', query.stays)?.map(stay),
    travelFactor: speedKmh && catalog.speedKmh / speedKmh,
    whyNot:
      query.whyNot === true
        ? catalog.places.map((_, index) => index)
        : query.whyNot === false
          ? undefined
          : check.optional(places, 'whyNot', query.whyNot),
  }
}

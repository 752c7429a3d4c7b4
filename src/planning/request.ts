// Checks a query, and puts it in the addon's terms. Each field's own part is declared in fields/.

import type { Naming } from '../addon.js'
import * as check from '../check.js'
import { TriprecError } from '../errors.js'
import { keyed } from '../keys.js'
import { LIMITS } from '../limits.js'
import type { Catalog } from '../model/catalog.js'
import { DayClock } from './clock.js'
import { placeBreaks } from './fields/breaks.js'
import { Draft, type DraftDay } from './fields/draft.js'
import { AFTER_DAYS, BEFORE_DAYS, type FieldList, OF_A_DAY, type Query } from './fields/query.js'
import { DAY_KEYS, PLANNING_HOMES, QUERY_KEYS } from './keys.js'

export type { ResolvedEndpoint } from './fields/draft.js'

/** A checked query: what the addon needs, and what is needed to read its answer. */
export type Request = Pick<
  Draft,
  | 'native'
  | 'catalog'
  | 'days'
  | 'bookings'
  | 'breaks'
  | 'remarks'
  | 'listsDays'
  | 'timeZone'
  | 'alternatives'
  | 'language'
>

type Unchecked = Readonly<Record<string, unknown>>

/** A single day's clock runs this far past its budget, so that an error can say what budget would do. */
const LOOK_AHEAD_MINUTES = 1440

/** `options` are the call's own, as given. */
export function toRequest(
  query: Query,
  catalog: Catalog,
  scorer: string | undefined,
  options?: object,
  keys: readonly string[] = QUERY_KEYS,
): Request {
  keyed('The query', query, keys, PLANNING_HOMES, options)
  const draft = new Draft(catalog)
  draft.native.scorer = scorer
  draft.hasStopCount = !check.isAbsent(query.stopCount)
  encodeFields(BEFORE_DAYS, query, draft)
  for (let index = 0; index < draft.dayPlans.length; index++) draft.addDay(encodeDay(index, query, draft))
  setClocks(draft.days)
  if (draft.days.some(({ breaks }) => breaks)) placeBreaks(draft)
  return encodeFields(AFTER_DAYS, query, draft)
}

/** For the addon's errors about this request. */
export function namingOf({ catalog, bookings, breaks }: Request): Naming {
  if (bookings.length + breaks.length === 0) return catalog.naming
  return {
    ...catalog.naming,
    break: (index) => breaks[index].description,
    booking(index) {
      const { place, time } = bookings[index]
      const where =
        typeof place === 'number'
          ? catalog.describe(place)
          : check.show(place.name ?? `${place.lat},${place.lon}`)
      return `the booking at ${where} for ${time.slice(11, 16)} on ${time.slice(0, 10)}`
    },
    bookingIndex: (index) => bookings[index].index,
  }
}

/** Checks those of `fields` that are given, and returns the draft with them in it. */
export function encodeFields(fields: FieldList, given: object, draft: Draft): Draft {
  for (const { key, encode } of fields) {
    if (!encode) continue
    const value = (given as Unchecked)[key]
    if (!check.isAbsent(value)) encode(key, value, draft)
  }
  return draft
}

function encodeDay(index: number, query: object, draft: Draft): DraftDay {
  const plan = draft.dayPlans[index] as Unchecked
  if (draft.listsDays) keyed(`days[${index}]`, plan, DAY_KEYS, PLANNING_HOMES, query)
  // The fields `start` and `budgetMinutes` replace these zeros, or throw.
  const day: DraftDay = {
    native: { budget: 0 },
    budget: 0,
    start: 0,
    end: undefined,
    startTime: undefined,
    clock: undefined,
    breaks: undefined,
  }
  for (const { key, day: rule } of OF_A_DAY) {
    const own = draft.listsDays ? plan[key] : undefined
    if (!check.isAbsent(own)) {
      rule.encode(`days[${index}].${key}`, own, day, draft)
      continue
    }
    const inherits = rule.inheritedBy === 'every day' || (rule.inheritedBy === 'the first day' && index === 0)
    const value = inherits ? (query as Unchecked)[key] : undefined
    if (rule.checksAbsence || !check.isAbsent(value)) rule.encode(key, value, day, draft)
  }
  return day
}

/** A day without a start time begins one day after the day before, if that has one. */
function setClocks(days: readonly DraftDay[]): void {
  let previousEnd = -Infinity
  for (let index = 0; index < days.length; index++) {
    const day = days[index]
    if (index > 0) day.startTime ??= days[index - 1].startTime?.plus({ days: 1 })
    const { startTime, budget } = day
    if (!startTime) continue
    if (startTime.toMillis() < previousEnd - 3_600_000) {
      const message = `Day ${index + 1} would start before day ${index} is over. Shorten the budgetMinutes of day ${index}, or give day ${index + 1} a later startTime.`
      throw new TriprecError('INVALID_INPUT', message)
    }
    const minutes = budget === Infinity ? LOOK_AHEAD_MINUTES : budget
    check.atMost('budgetMinutes with a startTime', minutes, LIMITS.timedBudgetMinutes)
    day.clock = new DayClock(startTime, minutes + (days.length === 1 ? LOOK_AHEAD_MINUTES : 0))
    day.native.clock = day.clock.spans
    previousEnd = startTime.toMillis() + minutes * 60_000
  }
}

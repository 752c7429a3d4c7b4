// The fields that frame a day: where and when it starts, where it ends, and how long it is.

import * as check from '../../check.js'
import { checkTimeZone } from '../../data/options.js'
import { timeZoneAtPosition } from '../../data/positions.js'
import { TriprecError } from '../../errors.js'
import { START_TIME_PATTERN, parseStartTime } from '../clock.js'
import { ENDPOINT_SCHEMA, type Endpoint, parseEndpoint, resolveEndpoint } from './endpoint.js'
import { dayField, field } from './field.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

export const FRAME_FIELDS = {
  /** Where the trip starts: a place by id or name, or a position as `{ lat, lon, name }`. */
  start: dayField<Endpoint, string>({
    schema: ENDPOINT_SCHEMA,
    flag: {
      usage: '--start <place>',
      help: 'an id, a name, or LAT,LON',
      toFields: (text, places) => ({ start: parseEndpoint(text, places) }),
    },
    day: {
      inheritedBy: 'every day',
      checksAbsence: true,
      encode(name, value, day, draft) {
        const { catalog } = draft
        day.start = resolveEndpoint(name, value, catalog)
        if (catalog.hasManyZones && !draft.hasOwnZone && draft.days.length === 0) {
          const position = typeof day.start === 'number' ? catalog.places[day.start] : day.start
          draft.timeZone = timeZoneAtPosition(position) ?? draft.timeZone
        }
        if (typeof day.start === 'number') day.native.start = day.start
        else day.native.startAt = day.start
      },
    },
  }),

  /** Where it ends, which for a round trip is the start. Left out, the trip ends at its last stop. */
  end: dayField<Endpoint, string>({
    schema: ENDPOINT_SCHEMA,
    flag: {
      usage: '--end <place>',
      help: 'the same; left out, the trip ends anywhere',
      toFields: (text, places) => ({ end: parseEndpoint(text, places) }),
    },
    day: {
      inheritedBy: 'every day',
      encode(name, value, day, { catalog }) {
        day.end = resolveEndpoint(name, value, catalog)
        if (typeof day.end === 'number') day.native.end = day.end
        else day.native.endAt = day.end
      },
    },
  }),

  /** For travel, stays and waiting. Required, unless `stopCount` is given or every day has its own. With a `startTime`, at most 14 days. */
  budgetMinutes: dayField<number, number[]>({
    schema: schema.number(0),
    flag: {
      usage: '--budget <time>',
      help: 'such as 4h, 90m or 2h30m; 6h,4h gives two days',
      // Each day's budget needs its unit, so that 1,5h is never read as two days.
      parse: (text) => text.split(/(?<=[a-z]|:\d\d),/i).map(parse.minutes),
      toFields(budgets, _, { days = budgets.length }) {
        if (budgets.length === 1) return { budgetMinutes: budgets[0] }
        if (days !== budgets.length)
          throw new TriprecError(
            'INVALID_INPUT',
            `--budget has ${budgets.length} days, but --days says ${days}.`,
          )
        return { budgetMinutes: budgets[0], days: budgets.map((budgetMinutes) => ({ budgetMinutes })) }
      },
    },
    day: {
      inheritedBy: 'every day',
      checksAbsence: true,
      encode(name, value, day, { dayPlans, hasStopCount }) {
        const isUnlimited = dayPlans.length === 1 && hasStopCount && (value ?? Infinity) === Infinity
        day.budget = isUnlimited ? Infinity : check.number(name, value, 0, Number.MAX_VALUE)
        day.native.budget = day.budget
      },
    },
  }),

  /**
   * ISO 8601, read in the city's time zone unless it has an offset. Opening hours apply only with it.
   * A later day starts by default at the same local time as the day before, one day on.
   */
  startTime: dayField<string | Date>({
    schema: { ...schema.text, pattern: START_TIME_PATTERN.source },
    flag: { usage: '--start-time <time>', help: 'such as 2025-06-14T09:30; turns opening hours on' },
    day: {
      inheritedBy: 'the first day',
      encode(name, value, day, { timeZone }) {
        day.startTime = parseStartTime(name, value, timeZone)
      },
    },
  }),

  /** A day leaves later than its `startTime` rather than wait. It still ends within its budget of that time. */
  flexibleStart: field<boolean>({
    schema: schema.boolean,
    flag: { usage: '--flexible-start', help: 'leave later rather than wait' },
    encode(name, value, { constraints }) {
      constraints.flexibleStart = check.flag(name, value)
    },
  }),

  /** The IANA zone of times without an offset. By default the city's. */
  timeZone: field<string>({
    schema: schema.text,
    flag: { usage: '--time-zone <zone>', help: "instead of the model's" },
    encode(name, value, draft) {
      draft.timeZone = checkTimeZone(name, value)
      draft.hasOwnZone = true
    },
  }),
}

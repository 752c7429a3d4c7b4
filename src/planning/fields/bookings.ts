// The field for stops at a fixed time.

import * as check from '../../check.js'
import { LIMITS } from '../../limits.js'
import {
  CLOCK_TIME_PATTERN,
  type DayClock,
  START_TIME_PATTERN,
  parseClockTime,
  parseStartTime,
} from '../clock.js'
import type { Draft, DraftBooking } from './draft.js'
import {
  ENDPOINT_SCHEMA,
  type Endpoint,
  parseEndpoint,
  resolveEndpoint,
  toNativeLocation,
} from './endpoint.js'
import { field } from './field.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

export interface Booking {
  /** A place by id or name, or a position. */
  place: Endpoint
  /** When it begins, read like `startTime`. A time alone, such as `14:30`, is on the first day. */
  time: string | Date
  /** By default the place's usual stay, and 60 at a position. */
  minutes?: number
}

const KEYS = ['place', 'time', 'minutes']
const DAY_MINUTES = 1440

export const BOOKING_FIELDS = {
  /** Stops at a fixed time, as `{ place, time, minutes }`. They need a `startTime`. */
  bookings: field<readonly Booking[], readonly (Booking & { place: string })[]>({
    schema: schema.list(
      schema.object(
        {
          place: ENDPOINT_SCHEMA,
          time: { ...schema.text, pattern: `${START_TIME_PATTERN.source}|${CLOCK_TIME_PATTERN.source}` },
          minutes: schema.number(0, LIMITS.stayMinutes),
        },
        ['place', 'time'],
      ),
      LIMITS.bookings,
    ),
    flag: {
      usage: '--booking <place=time[,length]>',
      help: 'such as Colosseum=2025-06-14T14:30,75m; repeatable',
      parse(text, earlier = []) {
        const [place, when] = parse.assignment(text, 'PLACE=TIME or PLACE=TIME,LENGTH')
        const [time, length] = parse.pair(when)
        return [...earlier, { place, time, ...(length !== undefined && { minutes: parse.minutes(length) }) }]
      },
      toFields: (bookings, places) => ({
        bookings: bookings.map((booking) => ({ ...booking, place: parseEndpoint(booking.place, places) })),
      }),
    },
    encode(name, value, draft) {
      const bookings = check.list(
        name,
        value,
        (itemName, item) => readBooking(itemName, item, draft),
        LIMITS.bookings,
      )
      draft.bookings.push(
        ...bookings
          .map((booking, index) => ({ ...booking, index }))
          .filter((booking) => !isOver(booking, draft)),
      )
      draft.constraints.bookings = draft.bookings.map((booking) => booking.native)
    },
  }),
}

/** The rest of a trip is planned with the query of the whole, whose earlier bookings then lie behind. */
function isOver(
  { place, native: { day, begins } }: DraftBooking,
  { traveller: { visited } }: Draft,
): boolean {
  return (
    visited !== undefined && day === 0 && begins < 0 && (typeof place !== 'number' || visited.includes(place))
  )
}

function readBooking(name: string, value: unknown, draft: Draft): Omit<DraftBooking, 'index'> {
  const given = check.object(name, value, KEYS) as Record<string, unknown>
  const place = resolveEndpoint(`${name}.place`, given.place, draft.catalog)
  const minutes = check.optional(check.number, `${name}.minutes`, given.minutes, 0, LIMITS.stayMinutes)
  const { day, begins, clock } = findDay(`${name}.time`, given.time, draft)
  return { place, time: clock.format(begins), native: { ...toNativeLocation(place), day, begins, minutes } }
}

/** The day that the time falls on, or else the one that it is nearest to. */
function findDay(
  name: string,
  time: unknown,
  draft: Draft,
): { day: number; begins: number; clock: DayClock } {
  const isClockTime = typeof time === 'string' && CLOCK_TIME_PATTERN.test(time)
  if (!isClockTime && !check.isDate(time) && !(typeof time === 'string' && START_TIME_PATTERN.test(time)))
    throw check.invalid(name, 'a time such as "14:30" or "2025-06-14T14:30"', time)
  const instant = isClockTime ? undefined : parseStartTime(name, time, draft.timeZone).toMillis()
  const options = draft.days.flatMap(({ clock, budget }, day) => {
    if (!clock) return []
    let begins =
      instant === undefined ? clock.minutesAt(parseClockTime(name, time)) : clock.minutesTo(instant)
    // On a day that runs past midnight, the small hours are the next date's.
    if (instant === undefined && begins < 0 && begins + DAY_MINUTES < budget && budget < Infinity)
      begins = clock.minutesAt(parseClockTime(name, time) + DAY_MINUTES)
    return { day, begins, clock, apart: instant === undefined ? day : Math.max(-begins, begins - budget, 0) }
  })
  if (options.length === 0)
    throw check.invalid('startTime', 'bookings need to know when the day begins', undefined)
  return options.reduce((best, next) => (next.apart <= best.apart ? next : best))
}

// The fields that say how the traveller gets from one stop to the next.

import * as check from '../../check.js'
import { SPEED_RANGE_KMH, checkSpeed } from '../../data/options.js'
import { field } from './field.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

const TRANSPORTS = ['walk', 'mixed', 'transit'] as const
const LONGEST_OVERHEAD_MINUTES = 1e6

export const TRAVEL_FIELDS = {
  /** A walking speed, which scales every walk. */
  speedKmh: field<number>({
    schema: schema.number(...SPEED_RANGE_KMH),
    flag: { usage: '--speed <km/h>', help: 'walking speed', parse: parse.number },
    encode(name, value, { constraints, catalog }) {
      constraints.travelFactor = catalog.speedKmh / checkSpeed(name, value)
    },
  }),

  /** No longer leg is walked, unless the query forces it. By default 45 in real days, and otherwise none. */
  maxWalkMinutes: field<number>({
    schema: schema.number(0),
    flag: {
      usage: '--max-walk <time>',
      help: 'the longest leg on foot (default: 45m)',
      parse: parse.minutes,
    },
    encode(name, value, { constraints }) {
      constraints.maxWalk = value === Infinity ? value : check.number(name, value, 0, Number.MAX_VALUE)
    },
  }),

  /** `walk`, the default; `mixed`, where a long leg is an estimated ride; or `transit`, where it is by the timetable. */
  transport: field<'walk' | 'mixed' | 'transit'>({
    schema: schema.oneOf(TRANSPORTS),
    flag: {
      usage: '--transport <transport>',
      help: 'a long leg is a ride: with mixed an estimate, with transit by the timetable',
      choices: TRANSPORTS,
    },
    encode(name, value, draft) {
      const transport = check.oneOf(name, value, TRANSPORTS)
      if (transport !== 'walk') draft.constraints.rides = { timetable: transport === 'transit' }
    },
  }),

  /** What an estimated ride takes before it moves. Default 13. */
  rideOverheadMinutes: field<number>({
    schema: schema.number(0, LONGEST_OVERHEAD_MINUTES),
    flag: {
      usage: '--ride-overhead <time>',
      help: 'to reach a ride and wait for it (default: 13m)',
      parse: parse.minutes,
    },
    encode(name, value, { constraints: { rides } }) {
      const minutes = check.number(name, value, 0, LONGEST_OVERHEAD_MINUTES)
      if (rides) rides.overheadMinutes = minutes
    },
  }),

  /** An estimated ride's speed. Default 20. */
  rideSpeedKmh: field<number>({
    schema: schema.number(...SPEED_RANGE_KMH),
    flag: { usage: '--ride-speed <km/h>', help: "a ride's speed (default: 20)", parse: parse.number },
    encode(name, value, { constraints: { rides } }) {
      const speed = checkSpeed(name, value)
      if (rides) rides.speedKmh = speed
    },
  }),
}

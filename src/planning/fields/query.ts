// Gathers the declared fields, and derives from them a query's types, keys and schema.

import * as check from '../../check.js'
import { LIMITS } from '../../limits.js'
import { BOOKING_FIELDS } from './bookings.js'
import { BREAK_FIELDS } from './breaks.js'
import { CONSTRAINT_FIELDS } from './constraints.js'
import { ENDPOINT_SCHEMA, type Endpoint } from './endpoint.js'
import { EXTRA_FIELDS } from './extras.js'
import { type DayField, type Field, type OnlyDayFields, type Values, field } from './field.js'
import { FRAME_FIELDS } from './frame.js'
import * as parse from './parse.js'
import * as schema from './schema.js'
import { TRAVEL_FIELDS } from './travel.js'
import { TRAVELLER_FIELDS } from './traveller.js'

/** Fields in the order in which they are checked, each with its key. */
export type FieldList<Kind = Field> = readonly (Kind & { key: string })[]

export function listOf(fields: Record<string, Field>): FieldList {
  // Entries of one shape keep the loops over them fast.
  return Object.entries(fields).map(([key, { schema, flag, encode, day }]) => ({
    key,
    schema,
    flag,
    encode,
    day,
  }))
}

function propertiesOf(fields: FieldList): Record<string, schema.Schema> {
  return Object.fromEntries(fields.map((declared) => [declared.key, declared.schema]))
}

type Declared = typeof FRAME_FIELDS &
  typeof TRAVELLER_FIELDS &
  typeof CONSTRAINT_FIELDS &
  typeof BOOKING_FIELDS &
  typeof BREAK_FIELDS &
  typeof TRAVEL_FIELDS &
  typeof EXTRA_FIELDS

const FRAME = listOf(FRAME_FIELDS)

/** These are read after the days, and may depend on them. */
export const AFTER_DAYS = listOf({
  ...TRAVELLER_FIELDS,
  ...CONSTRAINT_FIELDS,
  ...BOOKING_FIELDS,
  ...BREAK_FIELDS,
  ...TRAVEL_FIELDS,
  ...EXTRA_FIELDS,
})

export const OF_A_DAY = [...FRAME, ...AFTER_DAYS].filter(({ day }) => day) as FieldList<DayField>

/** What a day leaves out, it takes from the query. */
export interface DayPlan extends Values<OnlyDayFields<Declared>> {}

// Declared here, because its type and its schema are made from the other fields.
const DAYS_FIELD = {
  /** A number of days like this one, or a list with each day's own fields. No place is visited twice. */
  days: field<number | readonly DayPlan[]>({
    schema: schema.either(schema.whole(1, LIMITS.days), {
      ...schema.list(schema.object(propertiesOf(OF_A_DAY)), LIMITS.days),
      minItems: 1,
    }),
    flag: { usage: '--days <n>', help: 'this many days, each with the budget', parse: parse.number },
    encode(name, value, draft) {
      if (typeof value !== 'number' && !Array.isArray(value))
        throw check.invalid(name, 'a number of days, or an array with a plan for each', value)
      draft.listsDays = true
      draft.dayPlans =
        typeof value === 'number'
          ? Array.from({ length: check.whole(name, value, 1, LIMITS.days) }, () => ({}))
          : check.list(name, value, (_, plan) => plan, LIMITS.days)
      check.whole('The number of days', draft.dayPlans.length, 1)
    },
  }),
}

export const BEFORE_DAYS = [...FRAME, ...listOf(DAYS_FIELD)]
export const QUERY_FIELDS = [...BEFORE_DAYS, ...AFTER_DAYS]

type AllValues = Values<Declared & typeof DAYS_FIELD>

export interface Query extends Omit<AllValues, 'start'>, Required<Pick<AllValues, 'start'>> {}

/**
 * A query as JSON, in its documented form. The checks take a little more, such as null for a field left out,
 * and refuse what only a model can tell, such as an unknown place.
 */
export const QUERY_SCHEMA = schema.object(propertiesOf(QUERY_FIELDS), ['start'])

export interface ScheduleQuery extends Query {
  /** In order, between the endpoints: one list, or a list for each day. A trip's own `stops` will do. */
  stops: readonly Endpoint[] | readonly (readonly Endpoint[])[]
}

const STOPS = schema.list(ENDPOINT_SCHEMA)

export const SCHEDULE_SCHEMA = schema.object(
  { ...propertiesOf(QUERY_FIELDS), stops: schema.either(STOPS, schema.list(STOPS, LIMITS.days)) },
  ['start', 'stops'],
)

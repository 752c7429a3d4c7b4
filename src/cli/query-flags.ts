// The flags of a query, made from the declarations of its fields.

import { type Command, Option } from 'commander'
import { TriprecError } from '../errors.js'
import { LIMITS } from '../limits.js'
import type { Place } from '../model/catalog.js'
import type { Flag } from '../planning/fields/field.js'
import * as parse from '../planning/fields/parse.js'
import { type FieldList, OF_A_DAY, QUERY_FIELDS, type Query } from '../planning/fields/query.js'
import { forCommander } from './arguments.js'

/** For each day that is named, from 1, what its flag parsed to. */
type ByDay = Record<number, unknown>

/** `--budget` takes each day's own already. */
const DAY_FIELDS = OF_A_DAY.filter(({ key }) => key !== 'budgetMinutes')

function toOption({ usage, help, choices, parse: parser }: Flag): Option {
  const option = new Option(usage, help)
  if (choices) option.choices(choices)
  if (parser) option.argParser(forCommander(parser))
  return option
}

/** A flag for one day: `--day-avoid 2=Museum` from `--avoid Museum`. */
function toDayOption(flag: Flag): Option {
  const [long] = flag.usage.split(' ')
  const parser = (text: string, earlier: ByDay = {}): ByDay => {
    const [day, value] = parse.onDay(text)
    return { ...earlier, [day]: flag.parse ? flag.parse(value, earlier[day]) : value }
  }
  return new Option(`--day-${long.slice(2)} <day=…>`, `as ${long}, for that day alone`).argParser(
    forCommander(parser),
  )
}

export function addQueryFlags(command: Command): Command {
  command.optionsGroup('Trip:')
  for (const { flag } of QUERY_FIELDS) command.addOption(toOption(flag))
  command.optionsGroup('One day, such as --day-avoid 2=Museum:')
  for (const { flag } of DAY_FIELDS) command.addOption(toDayOption(flag))
  return command
}

function toFields(fields: FieldList, valueOf: (flag: Flag) => unknown, places: readonly Place[]): object {
  const given = fields
    .map(({ key, flag }) => ({ key, flag, value: valueOf(flag) }))
    .filter(({ value }) => value !== undefined)
  const plain = Object.fromEntries(
    given.filter(({ flag }) => !flag.toFields).map(({ key, value }) => [key, value]),
  )
  return Object.assign({}, plain, ...given.map(({ flag, value }) => flag.toFields?.(value, places, plain)))
}

/** `flags` are a command's, as commander parsed them. */
export function toQuery(flags: object, places: readonly Place[]): Query {
  const parsed = (option: Option): unknown => (flags as Record<string, unknown>)[option.attributeName()]
  const byDay = (flag: Flag): ByDay => (parsed(toDayOption(flag)) ?? {}) as ByDay
  const query = toFields(QUERY_FIELDS, (flag) => parsed(toOption(flag)), places) as Query
  const last = Math.max(0, ...DAY_FIELDS.flatMap(({ flag }) => Object.keys(byDay(flag)).map(Number)))
  if (last === 0) return query
  const { days = 1 } = query
  const count = typeof days === 'number' ? days : days.length
  if (!(last <= count))
    throw new TriprecError(
      'INVALID_INPUT',
      `A flag names day ${last}, but the trip has ${count}. Give --days ${last}.`,
    )
  const plan = (_: unknown, index: number): object => ({
    ...(typeof days === 'object' && days[index]),
    ...toFields(DAY_FIELDS, (flag) => byDay(flag)[index + 1], places),
  })
  return { ...query, days: Array.from({ length: Math.min(count, LIMITS.days + 1) }, plan) }
}

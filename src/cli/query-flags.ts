// The flags of a query, made from the declarations of its fields.

import { type Command, Option } from 'commander'
import type { Place } from '../model/catalog.js'
import type { Flag } from '../planning/fields/field.js'
import { QUERY_FIELDS, type Query } from '../planning/fields/query.js'
import { forCommander } from './arguments.js'

function toOption({ usage, help, choices, parse }: Flag): Option {
  const option = new Option(usage, help)
  if (choices) option.choices(choices)
  if (parse) option.argParser(forCommander(parse))
  return option
}

export function addQueryFlags(command: Command): Command {
  for (const { flag } of QUERY_FIELDS) command.addOption(toOption(flag))
  return command
}

/** `flags` are a command's, as commander parsed them. */
export function toQuery(flags: object, places: readonly Place[]): Query {
  const given = QUERY_FIELDS.map(({ key, flag }) => ({
    key,
    flag,
    value: (flags as Record<string, unknown>)[toOption(flag).attributeName()],
  })).filter(({ value }) => value !== undefined)
  const plain = Object.fromEntries(
    given.filter(({ flag }) => !flag.toFields).map(({ key, value }) => [key, value]),
  )
  return Object.assign({}, plain, ...given.map(({ flag, value }) => flag.toFields?.(value, places, plain)))
}

// npm run reference: writes docs/reference.md from the declarations of the built package's fields, flags and routes.

import type { Command, Option } from 'commander'
import { COMMANDS } from '../dist/cli/commands.js'
import { described } from '../dist/hosting/queries.js'
import { QUERY_FIELDS, QUERY_SCHEMA } from '../dist/planning/fields/query.js'
import type { Schema } from '../dist/planning/fields/schema.js'
import { ROUTES } from '../dist/serve/routes.js'
import { writeSection } from './markdown.js'

/** These groups are the fields' own flags. */
const OF_A_QUERY = /^(Trip|One day)/

const code = (text: string): string => `\`${text}\``

function typeOf({ anyOf, type, enum: choices, items }: Schema): string {
  if (anyOf) return (anyOf as Schema[]).map(typeOf).join(' or ')
  if (type === 'array') return `${typeOf(items as Schema)}[]`
  return choices ? (choices as string[]).join('/') : String(type)
}

function fields(): string[] {
  const { properties } = described(QUERY_SCHEMA)
  return QUERY_FIELDS.map(({ key, schema, flag, day }) => {
    const facts = [typeOf(schema), code(flag.usage), ...(day ? ['daily'] : [])]
    return `- **${code(key)}** (${facts.join('; ')}): ${properties[key].description}`
  })
}

function flagLine({ flags, description, argChoices, defaultValue }: Option): string {
  const facts = [
    description,
    argChoices?.map(code).join(', '),
    typeof defaultValue === 'string' && `default: ${defaultValue}`,
  ]
  return `- ${code(flags)}: ${facts.filter(Boolean).join('; ').replaceAll('*', '\\*')}`
}

/** A flag that several commands share is listed once, under all their names. */
function flags(): string[] {
  const owners = new Map<string, Command[]>()
  for (const command of COMMANDS)
    for (const option of command.options.filter(
      ({ helpGroupHeading = '' }) => !OF_A_QUERY.test(helpGroupHeading),
    ))
      owners.set(flagLine(option), [...(owners.get(flagLine(option)) ?? []), command])
  const groups = new Map<string, string[]>()
  for (const [line, commands] of owners) {
    const heading = commands.map((command) => code(command.name())).join(', ')
    groups.set(heading, [...(groups.get(heading) ?? []), line])
  }
  return [...groups].flatMap(([heading, lines]) => ['', `### ${heading}`, '', ...lines])
}

function routes(): string[] {
  return ROUTES.map(({ method, path, summary, parameters }) => {
    const names = Object.keys(parameters).map(code).join(', ')
    return `- **${code(`${method} ${path}`)}**: ${summary}.${names && ` It takes ${names}.`}`
  })
}

const commands = COMMANDS.map((command) => `- **${code(command.name())}**: ${command.description()}`)
await writeSection('reference.md', 'fields', fields().join('\n'))
await writeSection('reference.md', 'commands', [...commands, ...flags()].join('\n'))
await writeSection('reference.md', 'routes', routes().join('\n'))

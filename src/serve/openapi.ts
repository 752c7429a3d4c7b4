// The OpenAPI document, made from the declarations of the routes and of a query's fields.

import type { CityOverview } from '../hosting/guide.js'
import { described } from '../hosting/queries.js'
import { QUERY_SCHEMA, SCHEDULE_SCHEMA } from '../planning/fields/query.js'
import { version } from '../version.js'
import { ANSWER_SCHEMAS, reference } from './answers.js'
import { STATUSES } from './errors.js'
import type { Route } from './route.js'
import { ROUTES } from './routes.js'

const BODIES = { Query: QUERY_SCHEMA, ScheduleQuery: SCHEDULE_SCHEMA }

function failures(): Record<string, object> {
  const codesOf = (status: number): string[] =>
    Object.entries(STATUSES).flatMap(([code, own]) => (own === status && code !== 'ABORTED' ? code : []))
  const content = { 'application/json': { schema: reference('Error') } }
  return Object.fromEntries(
    Object.values(STATUSES).map((status) => [status, { description: codesOf(status).join(', '), content }]),
  )
}

function operation(
  { operationId, summary, parameters, body, answers }: Route,
  city: CityOverview | undefined,
): object {
  const example = {
    start: city?.start.id ?? '',
    budgetMinutes: 240,
    ...(body === 'ScheduleQuery' && { stops: [] }),
  }
  const listed = Object.entries(parameters).filter(([, { isUnlisted }]) => !isUnlisted)
  const content = Object.fromEntries(Object.entries(answers).map(([type, schema]) => [type, { schema }]))
  return {
    operationId,
    summary,
    parameters: listed.map(([name, { description, schema, required, explode }]) => ({
      name,
      in: 'query',
      description,
      required,
      explode,
      schema,
      example: name === 'city' ? city?.name : undefined,
    })),
    requestBody: body && {
      required: true,
      content: { 'application/json': { schema: reference(body), example } },
    },
    responses: { 200: { description: summary, content }, ...failures() },
  }
}

/** `city` is the one for the examples. */
export function openApiDocument(city: CityOverview | undefined): object {
  const bodies = Object.entries(BODIES).map(([name, schema]) => [name, described(schema)])
  return {
    openapi: '3.1.0',
    info: {
      title: 'triprec',
      version,
      description: 'Plans trips in cities. Places are given by id or by name. There is no authentication.',
    },
    // Relative to this document, wherever the service is mounted.
    servers: [{ url: '.' }],
    security: [],
    paths: Object.fromEntries(
      ROUTES.map((route) => [route.path, { [route.method.toLowerCase()]: operation(route, city) }]),
    ),
    components: { schemas: { ...Object.fromEntries(bodies), ...ANSWER_SCHEMAS } },
  }
}

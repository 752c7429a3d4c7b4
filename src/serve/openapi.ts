// The OpenAPI document, made from the declarations of the routes and of a query's fields.

import { readFileSync } from 'node:fs'
import type { Schema } from '../planning/fields/schema.js'
import { ANSWER_SCHEMAS, reference } from './answers.js'
import { STATUSES } from './errors.js'
import { MEDIA_TYPES, ROUTES, type Route } from './routes.js'

const json = (schema: Schema, example?: object): object => ({ 'application/json': { schema, example } })

/** Adds the doc comment of each field's declaration, which the build has gathered. */
function described(body: Schema): Schema {
  const comments = readFileSync(new URL('../assets/field-comments.json', import.meta.url), 'utf8')
  const descriptions = JSON.parse(comments) as Record<string, string>
  const properties = Object.entries(body.properties as Record<string, Schema>).map(([key, schema]) => [
    key,
    { description: descriptions[key], ...schema },
  ])
  return { ...body, properties: Object.fromEntries(properties) }
}

function failures(): Record<string, object> {
  const codesOf = (status: number): string[] =>
    Object.entries(STATUSES).flatMap(([code, own]) => (own === status && code !== 'ABORTED' ? code : []))
  return Object.fromEntries(
    Object.values(STATUSES).map((status) => [
      status,
      { description: codesOf(status).join(', '), content: json(reference('Error')) },
    ]),
  )
}

function operation({ operationId, summary, parameters, body, answer }: Route, start: string): object {
  const otherFormats = Object.values(MEDIA_TYPES).map((type) => [type, {}])
  const example = { start, budgetMinutes: 240, ...(operationId === 'schedule' && { stops: [] }) }
  return {
    operationId,
    summary,
    parameters: Object.entries(parameters).map(([name, { description, schema, required, explode }]) => ({
      name,
      in: 'query',
      description,
      required,
      explode,
      schema,
    })),
    requestBody: body && { required: true, content: json(described(body), example) },
    responses: {
      200: {
        description: summary,
        content: { ...(body && Object.fromEntries(otherFormats)), ...json(answer) },
      },
      ...failures(),
    },
  }
}

/** `start` is the id of a place for the examples. */
export function openApiDocument(version: string, start: string): object {
  return {
    openapi: '3.1.0',
    info: {
      title: 'triprec',
      version,
      description: 'Plans trips in one city. Places are given by id or by name. There is no authentication.',
    },
    security: [],
    paths: Object.fromEntries(
      ROUTES.map((route) => [route.path, { [route.method.toLowerCase()]: operation(route, start) }]),
    ),
    components: { schemas: ANSWER_SCHEMAS },
  }
}

// A query as it comes from a client: its schema, and the checks that the library leaves to a service.

import { readFileSync } from 'node:fs'
import * as check from '../check.js'
import { TriprecError } from '../errors.js'
import type { Model } from '../model.js'
import type { Schema } from '../planning/fields/schema.js'
import { SCHEDULE_KEYS } from '../planning/keys.js'
import type { Remark, ScheduleQuery } from '../planning/types.js'
import { SERVICE_LIMITS } from './limits.js'

/** The doc comment of each field's declaration, which the build has gathered. */
const DESCRIPTIONS = JSON.parse(
  readFileSync(new URL('../assets/field-comments.json', import.meta.url), 'utf8'),
) as Record<string, string>

export function described(query: Schema): Schema & { properties: Record<string, Schema> } {
  const properties = Object.entries(query.properties as Record<string, Schema>).map(([key, schema]) => [
    key,
    { description: DESCRIPTIONS[key], ...schema },
  ])
  return { ...query, properties: Object.fromEntries(properties) }
}

/** The model checks the fields themselves. */
export function checkQuery(query: Record<string, unknown>, model: Model): ScheduleQuery {
  // A client never sees the process warning that the library gives for some slips, so all are refused.
  for (const key in query) {
    const meant = check.meantKey(key, query, SCHEDULE_KEYS)
    if (meant)
      throw new TriprecError('INVALID_INPUT', `The query has no ${check.show(key)}. Did you mean "${meant}"?`)
  }
  if (query.whyNot === true && model.places.length > SERVICE_LIMITS.placesToAccountFor)
    throw new TriprecError(
      'LIMIT_EXCEEDED',
      'This city is too large for `whyNot: true`. List the places instead.',
    )
  return query as unknown as ScheduleQuery
}

/** The library passes over keys that are not its own. A client would never learn of that. */
export function remarksOnUnknownKeys(query: object, known: readonly string[]): Remark[] {
  const unknown = Object.keys(query).filter((key) => !known.includes(key))
  return unknown.slice(0, 10).map((key) => ({
    code: 'unknown-field',
    text: `A query has no field ${check.show(key)}, so that was passed over.`,
  }))
}

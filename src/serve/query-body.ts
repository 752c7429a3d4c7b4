// Reads a request's body as a query. The model checks its fields.

import type { IncomingMessage } from 'node:http'
import * as check from '../check.js'
import { TriprecError, messageOf } from '../errors.js'
import type { Model } from '../model.js'
import { SCHEDULE_KEYS } from '../planning/keys.js'
import type { Remark, ScheduleQuery } from '../planning/types.js'
import { Refusal } from './errors.js'
import { SERVICE_LIMITS } from './limits.js'
import { TRIP_PARAMETERS } from './parameters.js'

function readBody(request: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    const tooLarge = (): void =>
      reject(
        new Refusal('BODY_TOO_LARGE', `The limit on a request's body is ${SERVICE_LIMITS.bodyBytes} bytes.`),
      )
    if (Number(request.headers['content-length']) > SERVICE_LIMITS.bodyBytes) return tooLarge()
    const chunks: Buffer[] = []
    let size = 0
    const keep = (chunk: Buffer): void => {
      if ((size += chunk.length) <= SERVICE_LIMITS.bodyBytes) chunks.push(chunk)
      else {
        request.off('data', keep)
        tooLarge()
      }
    }
    request.on('data', keep).on('end', () => resolve(Buffer.concat(chunks).toString()))
    request.on('error', () => reject(new TriprecError('ABORTED', 'The client has left.')))
  })
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''))
  } catch (error) {
    throw new TriprecError('INVALID_INPUT', `The body must be a query in JSON: ${messageOf(error)}.`)
  }
}

export async function readQuery(request: IncomingMessage, model: Model): Promise<ScheduleQuery> {
  const query = check.object('The query', parse(await readBody(request))) as Record<string, unknown>
  // A client never sees the process warning that the library gives for some slips, so all are refused.
  for (const key in query) {
    if (Object.hasOwn(TRIP_PARAMETERS, key))
      throw new TriprecError(
        'INVALID_INPUT',
        `The query cannot have "${key}". It belongs in the address: ?${key}=…`,
      )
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

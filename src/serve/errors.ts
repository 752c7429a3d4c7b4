// Every failure as a status and a body.

import type { ContentfulStatusCode } from 'hono/utils/http-status'
import { TriprecError } from '../errors.js'
import { Refusal } from '../hosting/refusal.js'

/** Any other code is the service's own fault. */
export const STATUSES = {
  INVALID_INPUT: 400,
  LIMIT_EXCEEDED: 400,
  FORBIDDEN: 403,
  UNKNOWN_PLACE: 404,
  UNKNOWN_CATEGORY: 404,
  UNKNOWN_CITY: 404,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  TOO_SLOW: 408,
  BODY_TOO_LARGE: 413,
  HEADERS_TOO_LARGE: 431,
  BUDGET_TOO_SMALL: 422,
  UNREACHABLE: 422,
  CLOSED: 422,
  CONSTRAINT_CONFLICT: 422,
  NO_ROUTE_FOUND: 422,
  TIMED_OUT: 422,
  // Nobody reads this one: the client has left.
  ABORTED: 400,
  OVERLOADED: 503,
  UNAVAILABLE: 503,
} as const satisfies Record<string, ContentfulStatusCode>

export function answerTo(error: Error): {
  status: ContentfulStatusCode
  body: { code: string; message: string }
} {
  if ((error instanceof Refusal || error instanceof TriprecError) && error.code in STATUSES)
    return { status: STATUSES[error.code as keyof typeof STATUSES], body: error.toJSON() }
  return { status: 500, body: { code: 'INTERNAL', message: 'The service failed. Its log has the cause.' } }
}

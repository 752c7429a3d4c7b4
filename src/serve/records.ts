// Notes each answered request, for the metrics and the log.

import type { MiddlewareHandler } from 'hono'
import { messageOf } from '../errors.js'
import { harmless } from '../hosting/options.js'
import type { Metrics } from './metrics.js'
import type { RequestRecord, ServiceSettings } from './options.js'
import type { Environment } from './send.js'

export type Recorder = (request: Omit<RequestRecord, 'time'>) => void

const MOST_LOGGED_CHARACTERS = 200

/** `routeOf` gives a path's name in the metrics. */
export function recorder(
  { onRequest, log }: ServiceSettings,
  metrics: Metrics,
  routeOf: (path: string) => string,
): Recorder {
  const report = onRequest && harmless(onRequest, (error) => log(`warning: onRequest: ${messageOf(error)}`))
  return (request) => {
    const record: RequestRecord = {
      time: new Date().toISOString(),
      ...request,
      path: request.path.slice(0, MOST_LOGGED_CHARACTERS),
      requestId: request.requestId?.slice(0, MOST_LOGGED_CHARACTERS),
    }
    metrics.count(routeOf(request.path), record)
    report?.(record)
  }
}

export function observer(record: Recorder): MiddlewareHandler<Environment> {
  return async (exchange, next) => {
    const began = performance.now()
    await next()
    const { req: request, res: response } = exchange
    record({
      method: request.method,
      path: request.path,
      status: exchange.get('code') === 'ABORTED' ? 499 : response.status,
      ms: Math.round(100 * (performance.now() - began)) / 100,
      bytes: request.method === 'HEAD' ? 0 : exchange.get('bytes'),
      city: exchange.get('city'),
      code: exchange.get('code'),
      requestId: request.header('x-request-id'),
    })
  }
}

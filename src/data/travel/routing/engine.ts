// What a router's table service is asked and answers, whichever it is.

import { isRecord } from '../../../check.js'
import type { TriprecError } from '../../../errors.js'
import type { Position } from '../../positions.js'
import { type HttpOptions, type Reply, routingError } from './http.js'

export interface Server extends HttpOptions {
  url: URL
  snapMetres: number
  /** The walking speed that the router's times are for. */
  speedKmh: number
}

export interface Site extends Position {
  place: number
  /** The sites whose times are kept. Undefined keeps all. */
  near?: Set<Site>
}

/** A site, and how far it lies from the point on a street that the router used for it. */
export interface Snapped {
  site: Site
  metres: number
}

/** Seconds along the streets from each source to each target; null where there is no way. */
export interface Block {
  sources: Snapped[]
  targets: Snapped[]
  seconds: (number | null)[][]
}

/** The blocks cover every pair that was asked for, except those of a site off the streets and those too far apart. */
export interface Answer {
  blocks: Block[]
  offStreet: Site[]
  tooFar: [Site, Site][]
}

export interface Engine {
  maxPairs: number
  defaultSpeedKmh: number
  /** The speed nearest to this one that the router can give times for. */
  servedSpeedKmh(wanted: number): number
  ask(server: Server, sources: Site[], targets: Site[]): Promise<Answer>
}

/** The base URL's own query, such as a key, is kept. */
export function endpoint(base: URL, path: string, query = ''): URL {
  const url = new URL(base)
  url.pathname = `${url.pathname.replace(/\/$/, '')}/${path}`
  url.search = [url.search.slice(1), query].filter(Boolean).join('&')
  return url
}

export function fields({ body }: Reply): Record<string, unknown> {
  return isRecord(body) ? body : {}
}

export function refusal(server: Server, reply: Reply, advice: string): TriprecError {
  const { message, error, code } = fields(reply)
  const reason = String(message ?? error ?? code ?? 'no reason given').slice(0, 200)
  return routingError(server.url, `refused the request with ${reply.status}: ${reason}. ${advice}`)
}

/** OSRM's code, Valhalla's, and what a proxy before either says of a long body, URL or header. */
function isTooBig(reply: Reply): boolean {
  const { code, error_code: number } = fields(reply)
  return code === 'TooBig' || number === 150 || [413, 414, 431].includes(reply.status)
}

export function checkedSeconds(
  server: Server,
  reply: Reply,
  rows: unknown,
  sources: Site[],
  targets: Site[],
): Block['seconds'] {
  if (reply.status !== 200)
    throw refusal(server, reply, isTooBig(reply) ? 'Lower `maxPairs`.' : 'Check `engine` and the URL.')
  const isTime = (cell: unknown): boolean => cell === null || (typeof cell === 'number' && cell >= 0)
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.length === targets.length && row.every(isTime)
  if (Array.isArray(rows) && rows.length === sources.length && rows.every(isRow)) return rows
  throw routingError(
    server.url,
    `did not answer with a ${sources.length} × ${targets.length} table of times. Check \`engine\` and the URL.`,
  )
}

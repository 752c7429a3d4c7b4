// The table services of OSRM and Valhalla.

import { isRecord } from '../../check.js'
import type { Position } from '../positions.js'
import { type HttpOptions, type Reply, request, routingError } from './http.js'

export interface Server extends HttpOptions {
  url: URL
  snapMetres: number
  speedKmh: number
}

/** Seconds for each source and target, null where there is no way; or the positions that are off the streets. */
export type Tile =
  { seconds: (number | null)[][]; offStreet: Position[] } | { seconds?: undefined; offStreet: Position[] }

export interface Engine {
  maxPairs: number
  speedKmh: number
  tile(server: Server, sources: Position[], targets: Position[]): Promise<Tile>
}

/** The base URL's own query, such as a key, is kept. */
function endpoint(base: URL, path: string, query = ''): URL {
  const url = new URL(base)
  url.pathname = `${url.pathname.replace(/\/$/, '')}/${path}`
  url.search = [url.search.slice(1), query].filter(Boolean).join('&')
  return url
}

function fields({ body }: Reply): Record<string, unknown> {
  return isRecord(body) ? body : {}
}

function matrix(
  server: Server,
  reply: Reply,
  rows: unknown,
  sources: Position[],
  targets: Position[],
): (number | null)[][] {
  const { message, error, code } = fields(reply)
  if (reply.status !== 200) {
    const reason = String(message ?? error ?? code ?? 'no reason given').slice(0, 200)
    throw routingError(
      server.url,
      `refused the request with ${reply.status}: ${reason}. Check \`engine\`, the URL and \`maxPairs\`.`,
    )
  }
  const isTime = (cell: unknown): boolean => cell === null || (typeof cell === 'number' && cell >= 0)
  const isRow = (row: unknown): boolean =>
    Array.isArray(row) && row.length === targets.length && row.every(isTime)
  if (Array.isArray(rows) && rows.length === sources.length && rows.every(isRow)) return rows
  throw routingError(
    server.url,
    `did not answer with a ${sources.length} × ${targets.length} table of times. Check \`engine\` and the URL.`,
  )
}

const osrm: Engine = {
  maxPairs: 10_000,
  speedKmh: 5,
  async tile(server, sources, targets) {
    const coordinates = [...sources, ...targets]
      .map(({ lat, lon }) => `${lon.toFixed(6)},${lat.toFixed(6)}`)
      .join(';')
    const indices = (positions: Position[], first: number): string =>
      positions.map((_, index) => first + index).join(';')
    const query = `sources=${indices(sources, 0)}&destinations=${indices(targets, sources.length)}&annotations=duration`
    const reply = await request(
      endpoint(server.url, `table/v1/foot/${coordinates}`, query),
      undefined,
      server,
    )
    const body = fields(reply)
    // With `radiuses`, one stray place would fail the whole request. The reply says how far each was moved.
    const movedFar = (positions: Position[], waypoints: unknown): Position[] =>
      positions.filter(
        (_, index) => Array.isArray(waypoints) && waypoints[index]?.distance > server.snapMetres,
      )
    const offStreet = [...movedFar(sources, body.sources), ...movedFar(targets, body.destinations)]
    return { seconds: matrix(server, reply, body.durations, sources, targets), offStreet }
  },
}

/** "Locations are in unconnected regions" and "no suitable edges near location". One position fails the whole request. */
function hasStray(reply: Reply): boolean {
  return [170, 171].includes(fields(reply).error_code as number)
}

function halves(positions: Position[]): Position[][] {
  return [positions.slice(0, positions.length >> 1), positions.slice(positions.length >> 1)]
}

function askValhalla(server: Server, sources: Position[], targets: Position[]): Promise<Reply> {
  const location = ({ lat, lon }: Position): object => ({ lat, lon, search_cutoff: server.snapMetres })
  const costing = {
    costing: 'pedestrian',
    costing_options: { pedestrian: { walking_speed: server.speedKmh } },
  }
  return request(
    endpoint(server.url, 'sources_to_targets'),
    { sources: sources.map(location), targets: targets.map(location), ...costing },
    server,
  )
}

/** The error does not say which position is at fault, so halve the list until it is found. */
async function findOffStreet(server: Server, positions: Position[]): Promise<Position[]> {
  if (!hasStray(await askValhalla(server, positions, positions.slice(0, 1)))) return []
  if (positions.length === 1) return positions
  const [first, second] = halves(positions)
  return [...(await findOffStreet(server, first)), ...(await findOffStreet(server, second))]
}

/** Splits a tile that spans unconnected regions, until each part lies in one or is a single pair. */
async function valhallaSeconds(
  server: Server,
  sources: Position[],
  targets: Position[],
  asked?: Reply,
): Promise<(number | null)[][]> {
  const reply = asked ?? (await askValhalla(server, sources, targets))
  if (!hasStray(reply)) {
    // A server gives either an object for each pair, or concise arrays.
    const answer = fields(reply).sources_to_targets
    const times = (row: unknown): unknown => Array.isArray(row) && row.map((cell) => cell?.time)
    return matrix(
      server,
      reply,
      isRecord(answer) ? answer.durations : Array.isArray(answer) && answer.map(times),
      sources,
      targets,
    )
  }
  if (sources.length > targets.length) {
    const [top, bottom] = halves(sources)
    return [
      ...(await valhallaSeconds(server, top, targets)),
      ...(await valhallaSeconds(server, bottom, targets)),
    ]
  }
  if (targets.length === 1) return [[null]]
  const [left, right] = halves(targets)
  const [leftRows, rightRows] = [
    await valhallaSeconds(server, sources, left),
    await valhallaSeconds(server, sources, right),
  ]
  return leftRows.map((row, index) => [...row, ...rightRows[index]])
}

const valhalla: Engine = {
  maxPairs: 2_500,
  speedKmh: 4,
  async tile(server, sources, targets) {
    const reply = await askValhalla(server, sources, targets)
    const offStreet = hasStray(reply)
      ? [...(await findOffStreet(server, sources)), ...(await findOffStreet(server, targets))]
      : []
    return offStreet.length > 0
      ? { offStreet }
      : { seconds: await valhallaSeconds(server, sources, targets, reply), offStreet }
  },
}

export const ENGINES = { osrm, valhalla }

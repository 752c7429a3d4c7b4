// Valhalla's matrix service. It refuses a whole request for one bad site or pair, and does not say which.

import { isRecord } from '../../../check.js'
import { metresBetween } from '../../positions.js'
import {
  type Answer,
  type Block,
  type Engine,
  type Server,
  type Site,
  type Snapped,
  checkedSeconds,
  endpoint,
  fields,
  refusal,
} from './engine.js'
import { type Reply, request } from './http.js'

/** Valhalla replaces a speed outside these with 5.1 km/h, and does not say so. */
const SLOWEST_KMH = 0.5
const FASTEST_KMH = 25
const DEFAULT_RANGE_METRES = 200_000
/** Valhalla's globe is a little larger than ours. */
const RANGE_MARGIN = 0.995

/** "Locations are in unconnected regions" and "no suitable edges near location". */
function hasStray(reply: Reply): boolean {
  return [170, 171].includes(fields(reply).error_code as number)
}

/** "Path distance exceeds the max distance limit". */
function hasFarPair(reply: Reply): boolean {
  return fields(reply).error_code === 154
}

function halves(sites: Site[]): Site[][] {
  return [sites.slice(0, sites.length >> 1), sites.slice(sites.length >> 1)]
}

function post(server: Server, sources: Site[], targets: Site[]): Promise<Reply> {
  const location = ({ lat, lon }: Site): object => ({ lat, lon, search_cutoff: server.snapMetres })
  const body = {
    sources: sources.map(location),
    targets: targets.map(location),
    costing: 'pedestrian',
    costing_options: { pedestrian: { walking_speed: server.speedKmh } },
    // Only a verbose reply says where on a street each site was put.
    verbose: true,
  }
  return request(endpoint(server.url, 'sources_to_targets'), body, server)
}

function snapped(sites: Site[], locations?: unknown): Snapped[] {
  return sites.map((site, index) => {
    const location = Array.isArray(locations) ? locations[index] : undefined
    return { site, metres: (location && metresBetween(site, location)) || 0 }
  })
}

function readBlock(server: Server, reply: Reply, sources: Site[], targets: Site[]): Block {
  if (hasFarPair(reply))
    throw refusal(server, reply, 'Raise its `max_matrix_distance`, or leave out the far places.')
  const body = fields(reply)
  // A server gives either an object for each pair, or concise arrays.
  const table = body.sources_to_targets
  const times = (row: unknown): unknown => Array.isArray(row) && row.map((cell) => cell?.time)
  const rows = isRecord(table) ? table.durations : Array.isArray(table) && table.map(times)
  return {
    seconds: checkedSeconds(server, reply, rows, sources, targets),
    sources: snapped(sources, body.sources),
    targets: snapped(targets, body.targets),
  }
}

/** Halves the list until the sites at fault are found. */
async function findOffStreet(server: Server, sites: Site[]): Promise<Site[]> {
  const reply = await post(server, sites, sites.slice(0, 1))
  if (sites.length === 1) return hasStray(reply) ? sites : []
  if (!hasStray(reply) && !hasFarPair(reply)) return []
  const [first, second] = halves(sites)
  return [...(await findOffStreet(server, first)), ...(await findOffStreet(server, second))]
}

/** Splits a request that spans unconnected regions, until each part lies in one or is a single pair. */
async function blocksByRegion(
  server: Server,
  sources: Site[],
  targets: Site[],
  asked?: Reply,
): Promise<Block[]> {
  if (sources.length === 0 || targets.length === 0) return []
  const reply = asked ?? (await post(server, sources, targets))
  if (!hasStray(reply)) return [readBlock(server, reply, sources, targets)]
  if (sources.length === 1 && targets.length === 1)
    return [{ sources: snapped(sources), targets: snapped(targets), seconds: [[null]] }]
  const parts =
    sources.length > targets.length
      ? halves(sources).map((half) => [half, targets])
      : halves(targets).map((half) => [sources, half])
  const blocks: Block[] = []
  for (const [from, to] of parts) blocks.push(...(await blocksByRegion(server, from, to)))
  return blocks
}

/** `offStreet` holds the strays that are known, and gains those that are found. */
async function blocksOnStreets(
  server: Server,
  part: Site[][],
  offStreet: Set<Site>,
  asked?: Reply,
): Promise<Block[]> {
  const onStreets = (): Site[][] => part.map((side) => side.filter((site) => !offStreet.has(site)))
  const [sources, targets] = onStreets()
  if (sources.length === 0 || targets.length === 0) return []
  const reply = asked ?? (await post(server, sources, targets))
  const strays = hasStray(reply)
    ? [...(await findOffStreet(server, sources)), ...(await findOffStreet(server, targets))]
    : []
  for (const stray of strays) offStreet.add(stray)
  const [from, to] = onStreets()
  return blocksByRegion(server, from, to, strays.length === 0 ? reply : undefined)
}

/** Sources with the same targets in range share a request, so there is at most one for each source. */
function splitByRange(
  reply: Reply,
  sources: Site[],
  targets: Site[],
): { parts: Site[][][]; tooFar: Answer['tooFar'] } {
  const stated = /([\d.]+) meters/.exec(String(fields(reply).error))?.[1]
  const range = RANGE_MARGIN * (Number(stated) || DEFAULT_RANGE_METRES)
  const parts = new Map<string, Site[][]>()
  const tooFar: Answer['tooFar'] = []
  for (const source of sources) {
    const inRange: Site[] = []
    for (const target of targets) {
      if (metresBetween(source, target) <= range) inRange.push(target)
      else tooFar.push([source, target])
    }
    const key = inRange.map(({ place }) => place).join()
    parts.set(key, [[...(parts.get(key)?.[0] ?? []), source], inRange])
  }
  return { parts: [...parts.values()], tooFar }
}

export const valhalla: Engine = {
  maxPairs: 2_500,
  defaultSpeedKmh: 4,
  servedSpeedKmh: (wanted) => Math.min(Math.max(wanted, SLOWEST_KMH), FASTEST_KMH),
  async ask(server, sources, targets) {
    const reply = await post(server, sources, targets)
    const isSplit = hasFarPair(reply)
    const { parts, tooFar } = isSplit
      ? splitByRange(reply, sources, targets)
      : { parts: [[sources, targets]], tooFar: [] }
    const offStreet = new Set<Site>()
    const blocks: Block[][] = []
    for (const part of parts)
      blocks.push(await blocksOnStreets(server, part, offStreet, isSplit ? undefined : reply))
    return { blocks: blocks.flat(), offStreet: [...offStreet], tooFar }
  },
}

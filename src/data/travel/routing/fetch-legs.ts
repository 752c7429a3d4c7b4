// Asks a router for the times between places, tile by tile.

import { native, runNative } from '../../../addon.js'
import * as check from '../../../check.js'
import { LIMITS } from '../../../limits.js'
import { Growable } from '../../growable.js'
import { type RoutingOptions, checkSpeed } from '../../options.js'
import type { PlaceRecord } from '../../place.js'
import { type Position, farOffTest, metresBetween } from '../../positions.js'
import type { Reading } from '../../read/table.js'
import { type Legs, minutesPerMetre } from '../legs.js'
import type { Server, Site, Snapped } from './engine.js'
import { routingError } from './http.js'
import { osrm } from './osrm.js'
import { valhalla } from './valhalla.js'

const ENGINES = { osrm, valhalla }
const MOST_PLACES_FOR_ALL_PAIRS = 500
const DEFAULT_NEIGHBOURS = 32

export function checkRouting(routing: RoutingOptions): void {
  check.object('routing', routing, [
    'engine',
    'url',
    'maxPairs',
    'snapMetres',
    'profileSpeedKmh',
    'neighbours',
    'timeoutMs',
    'retries',
    'onProgress',
  ])
  check.oneOf('routing.engine', routing.engine, ['osrm', 'valhalla'])
  if (
    typeof routing.url !== 'string' ||
    !/^https?:\/\/[^@/]+(\/|$)/i.test(routing.url) ||
    !URL.canParse(routing.url)
  ) {
    throw check.invalid(
      'routing.url',
      'the http or https URL of your router, without a user name',
      routing.url && 'another value',
    )
  }
  check.optional(check.whole, 'routing.maxPairs', routing.maxPairs, 1, 1_000_000)
  check.optional(check.number, 'routing.snapMetres', routing.snapMetres, 1, 100_000)
  check.optional(checkSpeed, 'routing.profileSpeedKmh', routing.profileSpeedKmh)
  if (routing.engine !== 'osrm' && !check.isAbsent(routing.profileSpeedKmh))
    throw check.invalid(
      'routing.profileSpeedKmh',
      'left out, since only OSRM has a fixed speed',
      routing.profileSpeedKmh,
    )
  check.optional(check.whole, 'routing.neighbours', routing.neighbours, 1, 1_000_000)
  check.optional(check.number, 'routing.timeoutMs', routing.timeoutMs, 1, LIMITS.timeLimitMs)
  check.optional(check.whole, 'routing.retries', routing.retries, 0, 20)
  check.optional(check.callback, 'routing.onProgress', routing.onProgress)
}

export function defaultSpeedKmh(routing: RoutingOptions): number {
  return routing.profileSpeedKmh ?? ENGINES[routing.engine].defaultSpeedKmh
}

function chunks<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  )
}

/** Groups of sites that lie together, so that they share most of their neighbours. */
function compactGroups(sites: Site[], size: number, axis: keyof Position = 'lat'): Site[][] {
  if (sites.length <= size) return [sites]
  const sorted = sites.toSorted((a, b) => a[axis] - b[axis])
  const cut = Math.ceil(sites.length / size / 2) * size
  return [sorted.slice(0, cut), sorted.slice(cut)].flatMap((half) =>
    compactGroups(half, size, axis === 'lat' ? 'lon' : 'lat'),
  )
}

async function planTiles(
  sites: Site[],
  maxPairs: number,
  neighbours: number | undefined,
): Promise<[Site[], Site[]][]> {
  const side = Math.floor(Math.sqrt(maxPairs))
  const count = neighbours ?? (sites.length > MOST_PLACES_FOR_ALL_PAIRS ? DEFAULT_NEIGHBOURS : Infinity)
  check.atMost(
    'entries in a travel table',
    2 * sites.length * Math.min(count, sites.length),
    LIMITS.tableEntries,
  )
  if (count < sites.length - 1) {
    const column = (axis: keyof Position): Float64Array => Float64Array.from(sites, (site) => site[axis])
    const nearest = await runNative(() => native.nearestPlaces(column('lat'), column('lon'), count))
    sites.forEach((site, index) => (site.near = new Set(Array.from(nearest[index], (other) => sites[other]))))
  }
  return compactGroups(sites, side).flatMap((sources) => {
    const targets = sources[0]?.near ? [...new Set(sources.flatMap((site) => [...(site.near ?? [])]))] : sites
    return chunks(targets, side).map((part): [Site[], Site[]] => [sources, part])
  })
}

/** The walk to the street and from it. Two places in one park need not go out to the road and back. */
function offStreetMetres(from: Snapped, to: Snapped): number {
  return Math.min(from.metres + to.metres, metresBetween(from.site, to.site))
}

export async function fetchLegs(
  routing: RoutingOptions,
  places: PlaceRecord[],
  speedKmh: number,
  { options, warnings }: Reading,
): Promise<Legs> {
  const engine = ENGINES[routing.engine]
  const server: Server = {
    url: new URL(routing.url),
    snapMetres: routing.snapMetres ?? 250,
    timeoutMs: routing.timeoutMs ?? 30_000,
    retries: routing.retries ?? 3,
    signal: options.signal,
    speedKmh: routing.profileSpeedKmh ?? engine.servedSpeedKmh(speedKmh),
  }
  const isFarOff = farOffTest(places)
  const sites = places
    .map(({ lat, lon }, place): Site => ({ lat, lon, place }))
    .filter((site) => !isFarOff(site))
  const tiles = await planTiles(sites, routing.maxPairs ?? engine.maxPairs, routing.neighbours)
  const [from, to] = [0, 1].map(() => new Growable(Uint32Array))
  const minutes = new Growable(Float64Array)
  const offStreet = new Set<Site>()
  const name = (site: Site): string => JSON.stringify(places[site.place].id)
  const isKept = (source: Site, target: Site): boolean =>
    !offStreet.has(source) && !offStreet.has(target) && source.near?.has(target) !== false
  const minutesPerRouterSecond = server.speedKmh / speedKmh / 60

  const fetchTile = async (tile: Site[][]): Promise<void> => {
    const [sources, targets] = tile.map((side) => side.filter((site) => !offStreet.has(site)))
    if (sources.length === 0 || targets.length === 0) return
    const answer = await engine.ask(server, sources, targets)
    for (const stray of answer.offStreet) offStreet.add(stray)
    for (const [source, target] of answer.tooFar) {
      if (isKept(source, target)) warnings.add('TOO_FAR_TO_ROUTE', () => `${name(source)} to ${name(target)}`)
    }
    for (const block of answer.blocks) {
      for (const [row, source] of block.sources.entries()) {
        for (const [column, target] of block.targets.entries()) {
          if (!isKept(source.site, target.site)) continue
          const onStreets = (block.seconds[row][column] ?? Infinity) * minutesPerRouterSecond
          from.push(source.site.place)
          to.push(target.site.place)
          minutes.push(onStreets + offStreetMetres(source, target) * minutesPerMetre(speedKmh))
        }
      }
    }
  }
  for (const [index, tile] of tiles.entries()) {
    await fetchTile(tile)
    routing.onProgress?.({ done: index + 1, total: tiles.length })
  }

  if (offStreet.size === sites.length)
    throw routingError(server.url, 'has no streets near these places. Check that its map covers the city.')
  warnings.add('OFF_STREET_PLACE', () => `place ${name([...offStreet][0])}`, offStreet.size)
  return { from: from.view(), to: to.view(), minutes: minutes.view() }
}

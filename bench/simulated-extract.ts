// A simulated extract: a bent street grid with gaps, a river with few bridges, buildings, sights and places to eat.

import { type Elements, pbf } from '../__test__/helpers/pbf.js'
import { seededRandom } from '../src/evaluation/statistics.js'

const ORIGIN = { lat: 48, lon: 11 }
/** Degrees from one junction to the next: about 55 m each way. */
const STEP = { lat: 0.0005, lon: 0.00075 }
const MISSING_STREETS = 0.25
const BRIDGE_EVERY = 25
/** Of the junctions: the shares that have a building, a sight and a place to eat beside them. */
const SHARES = { building: 0.8, sight: 0.012, meal: 0.03 }
const SIGHTS: Record<string, string>[] = [
  { tourism: 'museum' },
  { tourism: 'viewpoint' },
  { historic: 'monument' },
  { leisure: 'park' },
  { tourism: 'attraction' },
]

/** `side` junctions each way. */
export function simulatedExtract(side: number): Buffer {
  const random = seededRandom(side)
  const elements: Elements = { nodes: [], ways: [] }
  const node = (row: number, column: number, tags?: Record<string, string>): number =>
    elements.nodes.push({
      id: elements.nodes.length + 1,
      lat: ORIGIN.lat + row * STEP.lat,
      lon: ORIGIN.lon + column * STEP.lon,
      tags,
    })
  const way = (nodes: number[], tags: Record<string, string>): number =>
    elements.ways.push({ id: elements.ways.length + 1, nodes, tags })
  const cells = Array.from({ length: side * side }, (_, at) => [Math.floor(at / side), at % side])
  for (const [row, column] of cells) node(row + 0.5 * random(), column + 0.5 * random())
  for (const [at, [row, column]] of cells.entries()) {
    const isBank = column === side >> 1
    const street = (other: number, bend: number, isMain: boolean): number =>
      way([at + 1, bend, other + 1], { highway: isMain ? 'secondary' : 'residential' })
    if (column + 1 < side && (row % BRIDGE_EVERY === 0 || (!isBank && random() > MISSING_STREETS)))
      street(at + 1, node(row + 0.5 * random(), column + 0.75), row % BRIDGE_EVERY === 0)
    if (row + 1 < side && random() > MISSING_STREETS)
      street(at + side, node(row + 0.75, column + 0.5 * random()), false)
    if (random() < SHARES.building) {
      const corners = [
        [0.6, 0.6],
        [0.6, 0.9],
        [0.9, 0.9],
        [0.9, 0.6],
      ].map(([up, along]) => node(row + up, column + along))
      way([...corners, corners[0]], { building: 'yes' })
    }
    if (random() < SHARES.sight) {
      const fame: Record<string, string> = random() < 0.3 ? { wikipedia: `en:Sight ${at}` } : {}
      node(row + 0.7, column + 0.7, { name: `Sight ${at}`, ...SIGHTS[at % SIGHTS.length], ...fame })
    }
    if (random() < SHARES.meal) node(row + 0.6, column + 0.7, { name: `Inn ${at}`, amenity: 'restaurant' })
  }
  return pbf(elements)
}

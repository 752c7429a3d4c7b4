// Reads orienteering instances in TSPLIB syntax.

import type { Instance } from './instance.js'

type Point = [x: number, y: number]

/** TSPLIB writes degrees and minutes as DDD.MM, and has its own π. */
function radians(value: number): number {
  return (3.141592 * (Math.trunc(value) + (5 * (value - Math.trunc(value))) / 3)) / 180
}

const DISTANCES: Record<string, (a: Point, b: Point) => number> = {
  EUC_2D: (a, b) => Math.round(Math.hypot(a[0] - b[0], a[1] - b[1])),
  ATT: (a, b) => Math.ceil(Math.sqrt(((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) / 10)),
  GEO: (a, b) => {
    const [latA, lonA, latB, lonB] = [...a, ...b].map(radians)
    const across = Math.cos(lonA - lonB)
    return Math.trunc(
      6378.388 *
        Math.acos(
          Math.min(1, ((1 + across) * Math.cos(latA - latB) - (1 - across) * Math.cos(latA + latB)) / 2),
        ) +
        1,
    )
  },
}

export function parseInstance(text: string): Instance {
  const field = (name: string): string => new RegExp(`${name} *: *(\\S+)`).exec(text)?.[1] ?? ''
  const section = (name: string): number[] =>
    (new RegExp(`${name}_SECTION([-+.\\de\\s]*)`).exec(text)?.[1] ?? '').trim().split(/\s+/).map(Number)
  const size = Number(field('DIMENSION'))
  const [coordinates, weights, scores] = ['NODE_COORD', 'EDGE_WEIGHT', 'NODE_SCORE'].map(section)
  const point = (node: number): Point => [coordinates[3 * node + 1], coordinates[3 * node + 2]]
  const [distance, isUpper] = [
    DISTANCES[field('EDGE_WEIGHT_TYPE')],
    field('EDGE_WEIGHT_FORMAT') === 'UPPER_ROW',
  ]
  const between = (low: number, high: number): number => {
    if (low === high) return 0
    if (distance) return distance(point(low), point(high))
    return weights[
      isUpper ? low * size - (low * (low + 1)) / 2 + high - low - 1 : (high * (high + 1)) / 2 + low
    ]
  }
  const nodes = Array.from({ length: size }, (_, node) => node)
  return {
    travel: nodes.map((a) => nodes.map((b) => between(Math.min(a, b), Math.max(a, b)))),
    profit: nodes.map((node) => scores[2 * node + 1]),
    budget: Number(field('COST_LIMIT')),
    days: 1,
    end: 0,
  }
}

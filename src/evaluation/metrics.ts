/** How well a route matches the true trip. The starred ones count the endpoints. */
export interface Metrics {
  recall: number
  precision: number
  f1: number
  recallStar: number
  precisionStar: number
  f1Star: number
  /** F1 over the ordered pairs of places, endpoints included. */
  pairsF1: number
}

export const METRICS = [
  'recall',
  'precision',
  'f1',
  'recallStar',
  'precisionStar',
  'f1Star',
  'pairsF1',
] as const

function match(hits: number, wanted: number, given: number): [recall: number, precision: number, f1: number] {
  return hits === 0 ? [0, 0, 0] : [hits / wanted, hits / given, (2 * hits) / (wanted + given)]
}

function overlap(truth: readonly string[], route: readonly string[]): ReturnType<typeof match> {
  return match(route.filter((place) => truth.includes(place)).length, truth.length, route.length)
}

function pairCount(places: readonly string[]): number {
  return (places.length * (places.length - 1)) / 2
}

/** Both lists run from the start to the end, if there is one, with each place once. An empty route, for a failed query, scores zero. */
export function compareTrips(truth: readonly string[], route: readonly string[], hasEnd = true): Metrics {
  const inner = (places: readonly string[]): string[] => places.slice(1, hasEnd ? -1 : undefined)
  const [recall, precision, f1] = overlap(inner(truth), inner(route))
  const [recallStar, precisionStar, f1Star] = overlap(truth, route)
  const positions = route.map((place) => truth.indexOf(place)).filter((position) => position >= 0)
  const inOrder = positions.reduce(
    (count, position, index) =>
      count + positions.slice(0, index).filter((earlier) => earlier < position).length,
    0,
  )
  return {
    recall,
    precision,
    f1,
    recallStar,
    precisionStar,
    f1Star,
    pairsF1: match(inOrder, pairCount(truth), pairCount(route))[2],
  }
}

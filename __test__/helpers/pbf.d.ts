interface Element {
  id: number
  tags?: Record<string, string>
}

export interface Elements {
  nodes: (Element & { lat: number; lon: number })[]
  ways: (Element & { nodes: number[] })[]
  relations?: (Element & { ways: number[] })[]
  /** Further features that a reader must have. */
  features?: string[]
}

export function pbf(elements: Elements): Buffer

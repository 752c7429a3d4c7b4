// Simulated extracts, laid out in metres.

import { loadDataset, train } from 'triprec'
import { temporary } from './files.js'
import { pbf } from './pbf.js'

/** At the equator, so that a metre is the same both ways. */
export const DEGREES_A_METRE = 1 / 111_195.08
export const at = (east, north) => ({ lat: north * DEGREES_A_METRE, lon: 30 + east * DEGREES_A_METRE })

/** Ways are lists of `[east, north, tags]` in metres. Points that are equal are one node. */
export class Town {
  nodes = []
  ways = []
  relations = []
  #known = new Map()

  node(east, north, tags) {
    const id =
      this.#known.get(`${east} ${north}`) ??
      this.nodes.push({ id: this.nodes.length + 1, ...at(east, north) })
    this.#known.set(`${east} ${north}`, id)
    this.nodes[id - 1].tags ??= tags
    return id
  }

  way(points, tags = { highway: 'residential' }) {
    return this.ways.push({
      id: this.ways.length + 1,
      nodes: points.map((point) => this.node(...point)),
      tags,
    })
  }

  box(west, south, east, north, tags) {
    return this.way(
      [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
      ],
      tags,
    )
  }

  get file() {
    return temporary(pbf(this), 'town.osm.pbf')
  }
}

export const modelOf = async (town, options) => train(await loadDataset({ osm: town.file, ...options }))

/** From `east north, east north, …`. */
export const line = (text) => text.split(',').map((point) => point.trim().split(' ').map(Number))

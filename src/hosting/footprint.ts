// Where a city's places lie and what they are called, in little enough memory to be kept while its model is not.

import { fold } from '../data/names.js'
import { type Position, isOnGlobe } from '../data/positions.js'
import { Pacer } from '../pacing.js'
import type { Guide } from './guide.js'

/** A cell is about a kilometre high. */
const CELLS_A_DEGREE = 100
const KM_A_DEGREE = 111.2

/** FNV-1a. */
function hash(text: string): number {
  let sum = 0x811c9dc5
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 0x01000193)
  return sum >>> 0
}

export class Footprint {
  /** One place of each cell that has any, by rising latitude. */
  readonly #cells: Position[]
  /** The hashes of all ids and names, in rising order. */
  readonly #hashes: Uint32Array

  private constructor(cells: Position[], hashes: number[]) {
    this.#cells = cells.sort((a, b) => a.lat - b.lat)
    this.#hashes = Uint32Array.from(hashes).sort()
  }

  static async of(guide: Guide): Promise<Footprint> {
    const [cells, hashes, pacer] = [new Map<string, Position>(), [] as number[], new Pacer()]
    for (const [{ id, lat, lon }, names] of guide.namedPlaces()) {
      hashes.push(hash(id), ...names.map(hash))
      if (isOnGlobe({ lat, lon }))
        cells.set([lat, lon].map((degrees) => Math.floor(degrees * CELLS_A_DEGREE)).join(), { lat, lon })
      if (pacer.isDue()) await pacer.rest()
    }
    return new Footprint([...cells.values()], hashes)
  }

  /** Once in a great while this is true of a stranger, which the model itself then refuses. */
  hasPlace(text: string): boolean {
    const hashes = this.#hashes
    return [text.normalize(), fold(text)]
      .map(hash)
      .some((wanted) => hashes[firstIndex(hashes.length, (at) => hashes[at] >= wanted)] === wanted)
  }

  /** To the nearest place, give or take a cell. Beyond `reachKm` it may be infinite. */
  kilometresTo({ lat, lon }: Position, reachKm: number): number {
    const [cells, band, squeeze] = [this.#cells, reachKm / KM_A_DEGREE, Math.cos((lat * Math.PI) / 180)]
    let least = Infinity
    for (
      let at = firstIndex(cells.length, (own) => cells[own].lat >= lat - band);
      cells[at]?.lat <= lat + band;
      at++
    ) {
      const east = Math.abs(cells[at].lon - lon)
      least = Math.min(least, (cells[at].lat - lat) ** 2 + (Math.min(east, 360 - east) * squeeze) ** 2)
    }
    return Math.sqrt(least) * KM_A_DEGREE
  }
}

/** By bisection. `holds` is false up to some index, and true from there on. */
function firstIndex(length: number, holds: (index: number) => boolean): number {
  let [low, high] = [0, length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (holds(middle)) high = middle
    else low = middle + 1
  }
  return low
}

import type { Position } from './positions.js'

/** Finds items by a key, among those in the same and the next cells of a grid. */
export class Neighbourhoods<Item> {
  readonly #byKey = new Map<string, Map<number, Item[]>>()
  readonly #degrees: number

  /** `degrees` is a cell's side. */
  constructor(degrees: number) {
    this.#degrees = degrees
  }

  add(position: Position, item: Item, key = ''): void {
    const [cells, cell] = [this.#byKey.get(key) ?? new Map<number, Item[]>(), this.#cell(position, 0, 0)]
    this.#byKey.set(key, cells)
    if (!cells.get(cell)?.push(item)) cells.set(cell, [item])
  }

  near(position: Position, key = ''): Item[] {
    const cells = this.#byKey.get(key)
    if (!cells) return []
    const lists: Item[][] = []
    for (let north = -1; north <= 1; north++)
      for (let east = -1; east <= 1; east++) lists.push(cells.get(this.#cell(position, north, east)) ?? [])
    return ([] as Item[]).concat(...lists)
  }

  /** A row's cells are as wide as they are high, at any latitude. */
  #cell({ lat, lon }: Position, north: number, east: number): number {
    const row = Math.floor(lat / this.#degrees) + north
    const squeeze = Math.cos((row * this.#degrees * Math.PI) / 180)
    return row * 1e7 + Math.floor((lon * squeeze) / this.#degrees) + east
  }
}

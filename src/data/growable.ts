/** A typed array that grows: ten million numbers in a plain array would crowd the JavaScript heap. */
export class Growable<T extends Float64Array | Uint32Array | Uint8Array> {
  length = 0
  #values: T
  readonly #make: new (length: number) => T

  constructor(make: new (length: number) => T) {
    this.#make = make
    this.#values = new make(256)
  }

  push(value: number): void {
    if (this.length === this.#values.length) this.#reserve(2 * this.length)
    this.#values[this.length++] = value
  }

  /** For an index at or past the end. Those that are passed over hold 0. */
  set(index: number, value: number): void {
    if (index >= this.#values.length) this.#reserve(2 * index)
    this.#values[index] = value
    this.length = index + 1
  }

  /** The values, and then zeros up to `length`. */
  padded(length: number): T {
    if (length > this.#values.length) this.#reserve(length)
    return this.#values.subarray(0, length) as T
  }

  #reserve(length: number): void {
    const larger = new this.#make(length)
    larger.set(this.#values)
    this.#values = larger
  }

  /** The values so far, not copied. */
  view(): T {
    return this.#values.subarray(0, this.length) as T
  }
}

/** Sorts the rows `0..keys.length` by key. Group `k` is `rows` from `starts[k]` up to `starts[k + 1]`. */
export function groupRows(keys: Uint32Array, groups: number): { starts: Uint32Array; rows: Uint32Array } {
  const starts = new Uint32Array(groups + 1)
  for (let row = 0; row < keys.length; row++) starts[keys[row] + 1]++
  for (let group = 0; group < groups; group++) starts[group + 1] += starts[group]
  const next = starts.slice()
  const rows = new Uint32Array(keys.length)
  for (let row = 0; row < keys.length; row++) rows[next[keys[row]]++] = row
  return { starts, rows }
}

/** The lower middle value, of an even sample if there are many. NaN if there are none. */
export function median(values: ArrayLike<number>): number {
  const step = Math.ceil(values.length / 20_000)
  const sample = new Float64Array(Math.floor(values.length / step) || 0)
  for (let index = 0; index < sample.length; index++) sample[index] = values[index * step]
  return sample.sort()[(sample.length - 1) >> 1] ?? NaN
}

import { randomInt } from 'node:crypto'
import * as check from '../check.js'
import { LIMITS } from '../limits.js'

/** Shorter first, so that whole numbers sort by value; independent of the locale. */
export function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b))
}

/** A copy for keeping. V8 makes a cell a view of its chunk of the file, which would then stay in memory with it. */
export function detached(text: string): string {
  return ` ${text}`.slice(1)
}

/** FNV-1a. Never 0. */
export function hash(text: string, seed = 0x811c9dc5): number {
  let value = seed
  for (let index = 0; index < text.length; index++)
    value = Math.imul(value ^ text.charCodeAt(index), 0x01000193)
  return value >>> 0 || 1
}

/** Seven ASCII characters fit a double exactly. */
const MOST_PACKED = 7

/** Above zero, a short id itself, which is then compared without a look at its text. Below zero, a hash. */
function keyOf(id: string, seed: number): number {
  if (id.length > MOST_PACKED) return -hash(id, seed)
  let key = 1
  for (let index = 0; index < id.length; index++) {
    const code = id.charCodeAt(index)
    if (code > 127) return -hash(id, seed)
    key = key * 128 + code
  }
  return key
}

/**
 * Numbers ids in the order in which they first come. It has a hash table of its own, because a Map is several
 * times slower for a string that it has not seen, as every cell is.
 */
export class Numbering {
  readonly ids: string[] = []
  /** Pairs of a key and a number, at most three in four of them in use. A key of 0 marks a free pair. */
  #slots = new Float64Array(64)
  /** Odd and unknown, so that no file can be made whose ids all collide. */
  readonly #seed = randomInt(1 << 28, 1 << 29) * 2 + 1

  of(id: string): number {
    const key = keyOf(id, this.#seed)
    const slot = this.#slotOf(id, key)
    if (this.#slots[slot] !== 0) return this.#slots[slot + 1] | 0
    check.atMost('distinct ids in a column', this.ids.length + 1, LIMITS.distinctIds)
    this.#slots[slot] = key
    this.#slots[slot + 1] = this.ids.length
    if (2 * this.ids.push(detached(id)) > 0.75 * this.#slots.length) this.#grow()
    return this.ids.length - 1
  }

  find(id: string): number | undefined {
    const slot = this.#slotOf(id, keyOf(id, this.#seed))
    return this.#slots[slot] === 0 ? undefined : this.#slots[slot + 1] | 0
  }

  /** Where the id is, or else would go. */
  #slotOf(id: string | undefined, key: number): number {
    const slots = this.#slots
    const mixed = Math.imul(Math.imul(key / 2 ** 25, this.#seed) ^ key, this.#seed)
    const mask = slots.length - 1
    let slot = (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> Math.clz32(mask)) & ~1
    while (slots[slot] !== 0 && (slots[slot] !== key || (key < 0 && this.ids[slots[slot + 1] | 0] !== id)))
      slot = (slot + 2) & mask
    return slot
  }

  #grow(): void {
    const old = this.#slots
    this.#slots = new Float64Array(2 * old.length)
    for (let at = 0; at < old.length; at += 2) {
      if (old[at] === 0) continue
      const slot = this.#slotOf(undefined, old[at])
      this.#slots[slot] = old[at]
      this.#slots[slot + 1] = old[at + 1]
    }
  }

  /** The numbers in the order of their ids, which does not depend on the order of the rows. */
  sorted(): number[] {
    return this.ids.map((_, number) => number).sort((a, b) => compareIds(this.ids[a], this.ids[b]))
  }
}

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

/** Numbers ids in the order in which they first come. */
export class Numbering {
  readonly ids: string[] = []
  readonly #numbers = new Map<string, number>()
  #last = 0

  of(id: string): number {
    // Logs tend to repeat the id of the row before.
    if (this.ids[this.#last] === id) return this.#last
    let number = this.#numbers.get(id)
    if (number === undefined) {
      check.atMost('distinct ids in a column', this.ids.length + 1, LIMITS.distinctIds)
      number = this.ids.push(detached(id)) - 1
      this.#numbers.set(this.ids[number], number)
    }
    return (this.#last = number)
  }

  find(id: string): number | undefined {
    if (this.ids[this.#last] === id) return this.#last
    const number = this.#numbers.get(id)
    return number === undefined ? undefined : (this.#last = number)
  }

  /** The numbers in the order of their ids, which does not depend on the order of the rows. */
  sorted(): number[] {
    return this.ids.map((_, number) => number).sort((a, b) => compareIds(this.ids[a], this.ids[b]))
  }
}

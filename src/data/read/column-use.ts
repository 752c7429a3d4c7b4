// Keeps track of which of a table's columns are read, for the report on a dataset.

import type { Gathered, Positions } from './columns.js'

/** What was read of one table. */
export interface TableSummary {
  /** The option that gave it, such as `checkins`. */
  table: string
  file: string
  /** For each field, the columns that it was read from. Those of a file without a header are numbers from 1. */
  used: Record<string, string[]>
  ignored: string[]
}

/** Records can have any number of keys between them. */
const MOST_COLUMNS = 1000

export class ColumnUse<Field extends string> {
  readonly #seen = new Set<string>()
  readonly #used = new Map<Field, Set<string>>()

  /** Every column so far. */
  get columns(): string[] {
    return [...this.#seen]
  }

  has(field: Field): boolean {
    return this.#used.has(field)
  }

  add(header: string[], positions: Positions<Field>, gathered: Gathered<Field>): void {
    for (const name of header) if (name && this.#seen.size < MOST_COLUMNS) this.#seen.add(name)
    for (const [field, own] of Object.entries<number>(positions) as [Field, number][]) {
      const all = [own, ...(gathered[field] ?? []).map(([, position]) => position)]
      const names = all.flatMap((position) => (position < 0 ? [] : (header[position] ?? `${position + 1}`)))
      const known = this.#used.get(field) ?? new Set()
      for (const name of names) if (known.size < MOST_COLUMNS) this.#used.set(field, known.add(name))
    }
  }

  /** `unread` are the fields that have a column, but of which nothing was needed. */
  summary(table: string, file: string, unread: Field[]): TableSummary {
    const used = [...this.#used].filter(([field]) => !unread.includes(field))
    return {
      table,
      file,
      used: Object.fromEntries(used.map(([field, names]) => [field, [...names]])),
      ignored: this.columns.filter((name) => !used.some(([, names]) => names.has(name))),
    }
  }
}

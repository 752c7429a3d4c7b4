// Finds each field's column from the names in a header.

import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import type { ColumnMap } from '../options.js'

export interface Schema<Field extends string> {
  /** The option that names this table. */
  role: string
  /** The usual names of each field's column, best first, in lower case and without separators. */
  names: Record<Field, string>
  /** Less telling names, and those of nested keys. They are tried only for a field that `names` does not find. */
  otherNames?: Partial<Record<Field, string>>
  /** Changes what the names have found, where one column must serve for another. */
  amend?: (positions: Positions<Field>, names: string[]) => void
  /** From each of these lists, one field must be there. */
  required: Field[][]
  /** Fields that say the same thing, of which one is read. Naming the column of one turns off the search for the others. */
  rivals?: Field[]
  /** Fields whose usual names may also follow a word for a place, as in `attraction_name`. */
  prefixed?: Field[]
  /** Further columns that make up a field together, each with its key. `names` is blank where a field has the column. */
  gather?: (names: string[], isNamed: (field: Field) => boolean) => Gathered<Field>
  /** A file without a header needs these too. */
  requiredByNumber?: Field[]
  /** Finds columns that the usual names do not. It is asked if any is unused, or with `onlyIfMissing` if a field is missing. */
  guess?: (sample: Sample) => Promise<Guess>
  onlyIfMissing?: boolean
  /** Whether a row is the header of a table in another form, which the caller reads from the cells. */
  isOtherHeader?: (cells: string[]) => boolean
  /** Published files without a header: a pattern for each cell of a row, and the field that it holds. */
  layouts?: [cell: RegExp, field?: Field][][]
}

/** Column numbers from 0; −1 for a field that is not there. */
export type Positions<Field extends string> = Record<Field, number>

/** The beginning of a table. */
export interface Sample {
  header: string[]
  rows: unknown[][]
  /** What the usual names have found, and the fields whose columns the user has named. */
  found: Positions<string>
  named: string[]
  isPositionNeeded: boolean
}

export interface Guess {
  positions: Positions<string>
  /** The fields for which the header gave no hint. */
  byValues: string[]
}

export type Gathered<Field extends string> = Partial<Record<Field, [key: string, position: number][]>>

/** The column that is asked for may be any, so a message lists all that a real table has. */
const MOST_SHOWN = 1000

const PLACE_WORD = /^(poi|place|venue|location|attraction|spot|site|business|tags|properties)(?=.)/

/** A name without case, separators, or a type such as RecBole's `:token`. */
export function plain(name: string): string {
  return name
    .toLowerCase()
    .replace(/:(token|float)(_seq)?$/, '')
    .replaceAll(/[^\p{L}\p{N}]/gu, '')
}

export class Columns<Field extends string> {
  readonly schema: Schema<Field>
  readonly #fields: Field[]
  readonly #usual: Record<Field, string[]>
  readonly #others: Record<Field, string[]>
  /** The beginnings of the names that are looked for. */
  readonly #stems: Set<string>
  #mapping: ColumnMap<Field>
  /** The name of each guessed column; null for a field whose usual column is not to be used. */
  #guessed: Partial<Record<Field, string | null>> = {}

  constructor(schema: Schema<Field>, mapping: ColumnMap<Field> | undefined) {
    this.schema = schema
    this.#mapping = check.optional(check.object, `columns.${schema.role}`, mapping) ?? {}
    this.#fields = Object.keys(schema.names) as Field[]
    for (const [field, column] of Object.entries(this.#mapping)) {
      check.oneOf(`A field in columns.${schema.role}`, field, this.#fields)
      if (typeof column !== 'string') check.whole(`columns.${schema.role}.${field}`, column, 1)
    }
    this.#usual = this.#byField((field) => schema.names[field].split(' ').filter(Boolean))
    this.#others = this.#byField((field) => schema.otherNames?.[field]?.split(/\s+/) ?? [])
    const named = Object.values(this.#mapping).filter((column) => typeof column === 'string')
    const sought = [...Object.values<string[]>(this.#others).flat(), ...named.map(plain)]
    this.#stems = new Set(
      sought.flatMap((name) => Array.from(name.slice(1, 200), (_, end) => name.slice(0, end + 1))),
    )
  }

  /** Whether the mapping alone finds all that is needed, so that a file needs no header. */
  get isPositional(): boolean {
    const positions = this.locate([])
    return (
      this.missing(positions).length === 0 &&
      (this.schema.requiredByNumber ?? []).every((own) => positions[own] >= 0)
    )
  }

  /** Whether an object under this key may hold a column that is looked for. */
  readonly leadsToColumn = (key: string): boolean => this.#stems.has(plain(key))

  /** The columns from `nestedFrom` on are the keys of objects within a record. */
  locate(header: string[], nestedFrom = header.length): Positions<Field> {
    const names = header.map(plain)
    const positions = this.#byField((field) => {
      const column = this.#mapping[field] ?? this.#guessed[field] ?? 0
      if (typeof column === 'number') return column - 1
      return header.includes(column) ? header.indexOf(column) : names.indexOf(plain(column))
    })
    const { rivals = [], prefixed = [] } = this.schema
    const settled = rivals.some((field) => field in this.#mapping) ? rivals : []
    const sought = this.#fields.filter(
      (field) => !(field in this.#mapping || field in this.#guessed) && !settled.includes(field),
    )
    const search = (among: string[], namesOf: (field: Field) => string[]): void => {
      const free = new Map(among.map((name, position) => [name, position] as const).reverse())
      for (const position of Object.values<number>(positions)) free.delete(among[position])
      for (const field of sought.filter((own) => positions[own] < 0)) {
        const name = namesOf(field).find((usual) => free.has(usual)) ?? ''
        if (name) positions[field] = free.get(name) as number
        free.delete(name)
      }
    }
    const outer = names.slice(0, nestedFrom)
    search(outer, (field) => this.#usual[field])
    search(names, (field) => this.#others[field])
    search(
      outer.map((name) => name.replace(PLACE_WORD, '')),
      (field) => (prefixed.includes(field) ? [...this.#usual[field], ...this.#others[field]] : []),
    )
    this.schema.amend?.(positions, names)
    for (const field of rivals.filter((own) => positions[own] >= 0).slice(1)) positions[field] = -1
    return positions
  }

  /** Undefined if there is nothing to guess. The columns from `nestedFrom` on are as for {@link locate}. */
  async guess(header: string[], rows: () => unknown[][], nestedFrom?: number): Promise<Guess | undefined> {
    const { guess, onlyIfMissing, required } = this.schema
    if (!guess) return undefined
    const found = this.locate(header, nestedFrom)
    const taken = Object.values<number>(found)
    const hasUnused = header.some((name, position) => name && !taken.includes(position))
    if (!hasUnused || (onlyIfMissing && this.missing(found).length === 0)) return undefined
    const isPositionNeeded = required.some((group) => group.includes('position' as Field))
    return guess({ header, rows: rows(), found, named: Object.keys(this.#mapping), isPositionNeeded })
  }

  /** From now on, the guessed columns are found by their names in `header`. */
  adopt(header: string[], { positions }: Guess): void {
    const names = Object.entries(positions).map(([field, position]) => [field, header[position] ?? null])
    this.#guessed = Object.fromEntries(
      names.filter(([field]) => !(String(field) in this.#mapping)),
    ) as Record<Field, string | null>
  }

  gather(header: string[], positions: Positions<Field>): Gathered<Field> {
    const taken = new Set(Object.values<number>(positions))
    const names = header.map((name, position) => (taken.has(position) ? '' : plain(name)))
    return this.schema.gather?.(names, (field) => field in this.#mapping) ?? {}
  }

  /** Takes on the published layout that every one of the rows has, if there is one and no column is named. */
  adoptLayout(rows: string[][]): boolean {
    const fits = (layout: [RegExp, Field?][]): boolean =>
      rows.every((row) => row.length === layout.length && layout.every(([cell], at) => cell.test(row[at])))
    const layout = Object.keys(this.#mapping).length === 0 && this.schema.layouts?.find(fits)
    if (!layout) return false
    const columns = layout.flatMap(([, field], position) => (field ? [[field, position + 1]] : []))
    this.#mapping = Object.fromEntries(columns) as ColumnMap<Field>
    return true
  }

  checkWidth(file: string, width: number): void {
    for (const [field, column] of Object.entries(this.#mapping)) {
      if (typeof column === 'number' && column > width) {
        throw new TriprecError(
          'MISSING_COLUMN',
          `${file} has ${width} columns, but columns.${this.schema.role}.${field} is ${column}.`,
          { file, column: field },
        )
      }
    }
  }

  /** How many of the cells are usual column names. */
  familiarity(header: string[]): number {
    const usual = new Set(
      [this.#usual, this.#others].flatMap((lists) => Object.values<string[]>(lists).flat()),
    )
    return header.filter((name) => usual.has(plain(name))).length
  }

  missing(positions: Positions<Field>): Field[] {
    return this.missingAmong((field) => positions[field] >= 0)
  }

  /** The fields that are required or that the mapping names, and are not there. */
  missingAmong(has: (field: Field) => boolean): Field[] {
    const named = this.#fields.filter((field) => typeof this.#mapping[field] === 'string')
    const groups = [...this.schema.required, ...named.map((field) => [field])]
    return [...new Set(groups.filter((group) => !group.some(has)).map((group) => group[0]))]
  }

  missingError(file: string, line: number, header: string[], known?: Field[]): TriprecError {
    const missing = known ?? this.missing(this.locate(header))
    const { role } = this.schema
    const label = (field: Field): string =>
      field in this.#mapping ? `${field} (${check.show(this.#mapping[field])})` : field
    const option = missing.map((field) => `${field}: 'NAME'`).join(', ')
    const flags = missing.map((field) => `--column ${role}.${field}=NAME`).join(' ')
    const message =
      `${file}, line ${line}: found no column for ${missing.map(label).join(', ')} among ${header.slice(0, MOST_SHOWN).map(check.show).join(', ')}. ` +
      `Name ${missing.length > 1 ? 'them' : 'it'} with \`columns: { ${role}: { ${option} } }\` (${flags}); without a header, give column numbers from 1.`
    return new TriprecError('MISSING_COLUMN', message, { file, line, column: missing[0] })
  }

  #byField<T>(value: (field: Field) => T): Record<Field, T> {
    return Object.fromEntries(this.#fields.map((field) => [field, value(field)])) as Record<Field, T>
  }
}

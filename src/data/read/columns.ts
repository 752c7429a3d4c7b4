// Finds each field's column from the names in a header.

import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import type { ColumnMap } from '../options.js'

export interface Schema<Field extends string> {
  /** The option that names this table. */
  role: string
  /** The usual names of each field's column, best first, in lower case and without separators. */
  names: Record<Field, string>
  /** From each of these lists, one field must be there. */
  required: Field[][]
  /** Fields that say the same thing. Naming the column of one turns off the search for the others. */
  rivals?: Field[]
}

/** Column numbers from 0; −1 for a field that is not there. */
export type Positions<Field extends string> = Record<Field, number>

function plain(name: string): string {
  return name.toLowerCase().replaceAll(/[^\p{L}\p{N}]/gu, '')
}

export class Columns<Field extends string> {
  readonly schema: Schema<Field>
  readonly #mapping: ColumnMap<Field>
  readonly #fields: Field[]

  constructor(schema: Schema<Field>, mapping: ColumnMap<Field> | undefined) {
    this.schema = schema
    this.#mapping = check.optional(check.object, `columns.${schema.role}`, mapping) ?? {}
    this.#fields = Object.keys(schema.names) as Field[]
    for (const [field, column] of Object.entries(this.#mapping)) {
      check.oneOf(`A field in columns.${schema.role}`, field, this.#fields)
      if (typeof column !== 'string') check.whole(`columns.${schema.role}.${field}`, column, 1)
    }
  }

  /** Whether the mapping alone finds all that is needed, so that a file needs no header. */
  get isPositional(): boolean {
    return this.missing(this.locate([])).length === 0
  }

  locate(header: string[]): Positions<Field> {
    const names = header.map(plain)
    const mapped = (field: Field): number => {
      const column = this.#mapping[field] ?? 0
      if (typeof column === 'number') return column - 1
      return header.includes(column) ? header.indexOf(column) : names.indexOf(plain(column))
    }
    const positions = Object.fromEntries(
      this.#fields.map((field) => [field, mapped(field)]),
    ) as Positions<Field>
    const { rivals = [] } = this.schema
    const settled = rivals.some((field) => field in this.#mapping) ? rivals : []
    for (const field of this.#fields.filter(
      (candidate) => !(candidate in this.#mapping) && !settled.includes(candidate),
    )) {
      const usual = this.schema.names[field].split(' ').map((name) => names.indexOf(name))
      positions[field] =
        usual.find((position) => position >= 0 && !Object.values(positions).includes(position)) ?? -1
    }
    return positions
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
    const usual = Object.values<string>(this.schema.names).join(' ').split(' ')
    return header.filter((name) => usual.includes(plain(name))).length
  }

  missing(positions: Positions<Field>): Field[] {
    const named = this.#fields
      .filter((field) => typeof this.#mapping[field] === 'string')
      .map((field) => [field])
    const groups = [...this.schema.required, ...named].filter((group) =>
      group.every((field) => positions[field] < 0),
    )
    return [...new Set(groups.map((group) => group[0]))]
  }

  missingError(file: string, line: number, header: string[]): TriprecError {
    const missing = this.missing(this.locate(header))
    const { role } = this.schema
    const message =
      `${file}, line ${line}: found no column for ${missing.join(', ')} among ${header.slice(0, 20).map(check.show).join(', ')}. ` +
      `Name it with \`columns: { ${role}: { ${missing[0]}: 'NAME' } }\` (--column ${role}.${missing[0]}=NAME); without a header, give column numbers from 1.`
    return new TriprecError('MISSING_COLUMN', message, { file, line, column: missing[0] })
  }
}

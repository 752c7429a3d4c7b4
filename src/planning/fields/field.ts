// What the declaration of a query's field holds. Members marked internal stay out of the published types,
// which would otherwise need luxon's.

import type { Place } from '../../model/catalog.js'
import type { Draft, DraftDay } from './draft.js'
import type { Schema } from './schema.js'

export interface Flag<Parsed = unknown> {
  /** As in the help, such as `--stops <n>`. */
  usage: string
  help: string
  choices?: readonly string[]
  /** `earlier` is the result so far, if the flag is repeated. Without a parser, the text is the value. */
  parse?(text: string, earlier: Parsed | undefined): Parsed
  /** For a flag whose value is not simply the field's. `query` holds the fields of the flags whose value is. */
  toFields?(parsed: Parsed, places: readonly Place[], query: Readonly<Record<string, unknown>>): object
}

export interface Declaration<Parsed = unknown> {
  schema: Schema
  flag: Flag<Parsed>
  /**
   * Checks the query's value, which is never null or undefined, and writes it into the draft.
   * @internal
   */
  encode?(name: string, value: unknown, draft: Draft): void
}

/** How one of a query's `days` takes the field. */
export interface DayRule {
  /** Which days take the query's value if they have none. By default, none does. */
  inheritedBy?: 'every day' | 'the first day'
  /** Has `encode` called without a value too, so that it can say what is missing. */
  checksAbsence?: boolean
  /** @internal */
  encode(name: string, value: unknown, day: DraftDay, draft: Draft): void
}

export interface Field<Value = unknown> extends Declaration {
  day?: DayRule
  /** Never set: it carries the type. */
  value?: Value
}

export interface DayField<Value = unknown> extends Field<Value> {
  day: DayRule
}

/** The object that has these fields, each optional and with its declaration's doc comment. */
export type Values<Fields extends Record<keyof Fields, Field>> = {
  [Key in keyof Fields]?: Fields[Key]['value']
}

export type OnlyDayFields<Fields> = {
  [Key in keyof Fields as Fields[Key] extends DayField ? Key : never]: Fields[Key]
}

/** A field that only the whole query may have. */
export function field<Value, Parsed = Value>(declaration: Required<Declaration<Parsed>>): Field<Value> {
  return declaration
}

/** A field that a day may have too. */
export function dayField<Value, Parsed = Value>(
  declaration: Declaration<Parsed> & { day: DayRule },
): DayField<Value> {
  return declaration
}

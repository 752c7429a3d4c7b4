// Numbers as people write them.

import { show } from '../../check.js'
import type { TriprecError } from '../../errors.js'
import { Growable } from '../growable.js'
import type { Row } from './row.js'

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?$/
const THOUSANDS = /^[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*$/
/** 1,234 and 1.234 may each be a fraction or over a thousand. */
const TWO_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/

function tidy(text: string): string {
  return text
    .normalize('NFKC')
    .replace('\u2212', '-')
    .replaceAll(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, '')
}

/** The digits from `start` up to `end` as a number; NaN if anything else is there. Far quicker than a pattern. */
export function digitsAt(text: string, start: number, end: number): number {
  let value = 0
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - 48
    if (!(digit >= 0 && digit <= 9)) return NaN
    value = value * 10 + digit
  }
  return value
}

/** A number in which a comma can only be the decimal mark. NaN if it is none. */
export function parseDecimal(value: unknown): number {
  if (typeof value !== 'string')
    return typeof value === 'number' || typeof value === 'bigint' ? Number(value) : NaN
  if (PLAIN.test(value)) return Number(value)
  const text = tidy(value).replace(',', '.')
  return PLAIN.test(text) ? Number(text) : NaN
}

/** A count or a price must never make a file ambiguous, so 1,234 is over a thousand unless the comma is known to be decimal. */
export function parseCount(value: unknown, decimal: string): number {
  const [text = '', mark, more] = (typeof value === 'string' && THOUSANDS.exec(value)) || []
  return parseDecimal(mark && (more || mark !== decimal) ? text.replaceAll(mark, '') : value)
}

/** Degrees, perhaps with a degree sign and a compass letter. */
export function parseDegrees(value: unknown): number {
  if (typeof value === 'string' && PLAIN.test(value)) return Number(value)
  const compass = typeof value === 'string' && value.length < 40 ? /^(.+?) ?°? ?([NESW])?$/.exec(value) : null
  return compass ? parseDecimal(compass[1]) * (/[SW]/.test(compass[2] ?? '') ? -1 : 1) : parseDecimal(value)
}

const AMOUNT = String.raw`(\d+(?:\.\d+)?)`
const DURATION = new RegExp(`^(?:${AMOUNT} ?h(?:ours?|rs?)? ?)?(?:${AMOUNT} ?(?:m|mins?|minutes?)?)?$`, 'i')

/** `4h`, `90 min`, `2h30m`, `2:30`, or minutes alone. NaN if it is none. */
export function parseMinutes(text: string): number {
  const match =
    text.length < 40 ? (/^(\d+):([0-5]\d)(?::00)?$/.exec(text) ?? DURATION.exec(text.trim())) : null
  return match?.[0] ? Number(match[1] ?? 0) * 60 + Number(match[2] ?? 0) : NaN
}

/** A column of amounts. Those that can be read two ways wait for the others to show the decimal mark. */
export class AmountColumn {
  readonly #values = new Growable(Float64Array)
  readonly #given: string | undefined
  readonly #marksSeen = new Set<string>()
  readonly #undecided: Record<string, number[]> = { '.': [], ',': [] }
  readonly #doubts: Record<string, TriprecError | undefined> = {}

  constructor(decimal: string | undefined) {
    this.#given = decimal
  }

  /** The cell's value, with any two-way mark read as decimal for now. NaN if it is no number. */
  parse<Field extends string>(row: Row<Field>, field: Field): number {
    const value = row.value(field)
    if (typeof value !== 'string') return parseDecimal(value)
    const text = tidy(value)
    const grouping = TWO_WAY.test(text) ? undefined : GROUPED.exec(text)?.[1]
    const amount = parseDecimal(grouping ? text.replaceAll(grouping, '') : text)
    const mark = grouping ? (grouping === '.' ? ',' : '.') : /[.,]/.exec(text)?.[0]
    if (mark && !Number.isNaN(amount) && !TWO_WAY.test(text)) this.#marksSeen.add(mark)
    return amount
  }

  /** Adds `amount`, which is the parsed cell in the unit wanted. */
  push<Field extends string>(amount: number, row: Row<Field>, field: Field): void {
    const value = row.value(field)
    if (typeof value === 'string' && TWO_WAY.test(value) && !(row.isConverted && value.includes('.'))) {
      const mark = value.includes(',') ? ',' : '.'
      this.#undecided[mark].push(this.#values.length)
      if (mark === ',' || row.delimiter === ';') {
        this.#doubts[mark] ??= row.error(
          'AMBIGUOUS_DATA',
          field,
          `${show(value)} may have a decimal mark or a thousands mark. Set \`decimal\` (--decimal) to "." or ",".`,
        )
      }
    }
    this.#values.push(amount)
  }

  finish(): Float64Array {
    const values = this.#values.view()
    const decimal = this.#given ?? (this.#marksSeen.size === 1 ? [...this.#marksSeen][0] : undefined)
    for (const mark of ['.', ',']) {
      if (decimal === undefined && this.#doubts[mark]) throw this.#doubts[mark]
      if (mark === (decimal ?? '.')) continue
      for (const index of this.#undecided[mark])
        values[index] = Number((values[index] * 1000).toPrecision(15))
    }
    return values
  }
}

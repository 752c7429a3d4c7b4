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

const PART = String.raw`(\d+(?:[.,]\d+)?)`
const SEXAGESIMAL = new RegExp(
  `^(-?)${PART} ?[°º˚度:] ?(?:${PART} ?['′’´分:]? ?(?:${PART} ?(?:["″”秒]|['′’´]{2})?)?)?$`,
)

/** An O is west in Spanish and east in German, so it is read only under a header whose language shows. */
function withoutO(text: string, header: string): string {
  const isEast = /l(ä|ae?)nge|lengte|koordinat/i.test(header)
  return isEast || /longitud(?!e)|coord(enad|onn)/i.test(header)
    ? text.replace('O', isEast ? 'E' : 'W')
    : text
}

/** Degrees, perhaps with minutes and seconds, and with a compass letter. */
export function parseDegrees(value: unknown, header = ''): number {
  if (typeof value === 'string' && PLAIN.test(value)) return Number(value)
  const compass =
    typeof value === 'string' && value.length < 40
      ? /^([NESW]?) ?(.+?) ?([NESW]?)$/.exec(withoutO(value, header))
      : null
  if (!compass) return parseDecimal(value)
  const [, minus, ...parts] = SEXAGESIMAL.exec(compass[2]) ?? []
  const [degrees, minutes, seconds] = [0, 1, 2].map((at) => parseDecimal(parts[at] ?? '0'))
  const sum = minutes < 60 && seconds <= 60 ? degrees + minutes / 60 + seconds / 3600 : NaN
  const amount = parts.length > 0 ? (minus ? -sum : sum) : parseDecimal(compass[2].replace(/ ?°$/, ''))
  return /[SW]/.test(compass[1] + compass[3]) ? -Math.abs(amount) : amount
}

const AMOUNT = String.raw`(\d+(?:\.\d+)?)`
const DURATION = new RegExp(
  `^(?:${AMOUNT} ?(?:h(?:ours?|rs?|eures?|oras?)?|or[ae]|std\\.?|stunden?|時間|小时|小時|시간) ?)?(?:${AMOUNT} ?(?:m|mn|mins?|minut[eoi][sn]?|分[钟鐘]?|분)?)?$`,
  'i',
)

/** As pandas and databases write a length of time, and as ISO 8601 does. Each has days, hours, minutes and seconds. */
const EXPORTED = [
  /^(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/,
  new RegExp(`^P(?:(\\d+)D)?T(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?$`),
]

/** `4h`, `90 min`, `2h30m`, `2:30`, `0 days 02:30:00`, `PT2H30M`, or minutes alone. NaN if it is none. */
export function parseMinutes(text: string): number {
  if (text.length >= 40) return NaN
  const [, ...parts] = EXPORTED.map((form) => form.exec(text)).find(Boolean) ?? []
  if (parts.some(Boolean))
    return [1440, 60, 1, 1 / 60].reduce((sum, unit, at) => sum + unit * Number(parts[at] ?? 0), 0)
  const match = DURATION.exec(text.trim())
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

// A column of times. The unit of its numbers and the order of its dates are settled from the whole column.

import { DateTime } from 'luxon'
import { isDate, show } from '../../check.js'
import type { TriprecError } from '../../errors.js'
import type { Pacer } from '../../pacing.js'
import { Growable, median } from '../growable.js'
import type { DatasetOptions } from '../options.js'
import { isCompactTime, parsePlainTime, parseTime } from './dates.js'
import { digitsAt, parseDecimal } from './numbers.js'
import type { Row } from './row.js'

type Unit = NonNullable<DatasetOptions['timeUnit']>

/** A time between its parsing and the settling of its column. */
export interface Time {
  value: number
  kind: typeof NUMBER | typeof INSTANT | typeof LOCAL
  ifDayFirst?: number
}

const [NUMBER, INSTANT, LOCAL] = [0, 1, 2] as const
const PER_SECOND = { seconds: 1, milliseconds: 1e3, microseconds: 1e6, nanoseconds: 1e9 }
/** The spreadsheet serial dates of 1970 and 2100. */
const SERIAL_DAYS = [25_569, 73_051]
/** 1990 and 2100. */
export const PLAUSIBLE_SECONDS = [631_152_000, 4_102_444_800]

export class TimeColumn {
  readonly #options: DatasetOptions
  readonly #values = new Growable(Float64Array)
  readonly #kinds = new Growable(Uint8Array)
  /** An index and its `ifDayFirst`, for each date that can be read two ways. */
  readonly #undecided = new Growable(Float64Array)
  readonly #dates: { order?: string }
  #orderDoubt: TriprecError | undefined
  #unitDoubt: TriprecError | undefined

  /** The columns of one file share `dates`, so that a date in either settles the order for both. */
  constructor(options: DatasetOptions, dates: { order?: string }) {
    this.#options = options
    this.#dates = dates
  }

  /** Reads `value`, which comes from the row's `field`. */
  parse<Field extends string>(value: unknown, row: Row<Field>, field: Field): Time {
    const plain = typeof value === 'string' && value.length >= 19 && parsePlainTime(value)
    if (plain) return { value: plain.seconds, kind: plain.hasOffset ? INSTANT : LOCAL }
    if (typeof value === 'object' && isDate(value) && !Number.isNaN(value.getTime()))
      return { value: value.getTime() / 1000, kind: INSTANT }
    const isCompact =
      typeof value === 'string' && value.length === 14 && !this.#options.timeUnit && isCompactTime(value)
    const digits = typeof value === 'string' && value.length < 14 && digitsAt(value, 0, value.length)
    const number = isCompact ? NaN : digits || parseDecimal(value)
    if (Math.abs(number) < 1e20) {
      if (!digits && typeof value === 'string' && value.includes('E+') && /^\d([.,]\d{1,7})?E/.test(value)) {
        throw row.unreadable(
          field,
          'is a time that a spreadsheet has rounded; export the column with all its digits',
        )
      }
      this.#unitDoubt ??= row.error(
        'AMBIGUOUS_DATA',
        field,
        `times such as ${number} may be seconds or dates. Set \`timeUnit\` (--time-unit), or write them as 2024-05-31.`,
      )
      return { value: number, kind: NUMBER }
    }
    const parsed = typeof value === 'string' ? parseTime(this.#withCentury(value, row, field)) : undefined
    if (!parsed)
      throw row.unreadable(field, 'is not a time; use Unix seconds or ISO 8601, such as 2024-05-31T14:30:00Z')
    if (parsed.order && parsed.order !== (this.#dates.order ??= parsed.order)) {
      throw row.error(
        'AMBIGUOUS_DATA',
        field,
        `${show(value)} is ${parsed.order}, but \`dateOrder\` or an earlier date says ${this.#dates.order}. Write all dates in one order.`,
      )
    }
    if (parsed.ifDayFirst) {
      this.#orderDoubt ??= row.error(
        'AMBIGUOUS_DATA',
        field,
        `${show(value)} may have the day or the month first. Set \`dateOrder\` (--date-order) to dmy or mdy.`,
      )
    }
    return { value: parsed.seconds, kind: parsed.hasOffset ? INSTANT : LOCAL, ifDayFirst: parsed.ifDayFirst }
  }

  push({ value, kind, ifDayFirst }: Time): void {
    if (ifDayFirst) {
      this.#undecided.push(this.#values.length)
      this.#undecided.push(ifDayFirst)
    }
    this.#values.push(value)
    this.#kinds.push(kind)
  }

  /** Seconds since 1970. */
  async finish(pacer: Pacer): Promise<Float64Array> {
    const [values, kinds, undecided] = [this.#values.view(), this.#kinds.view(), this.#undecided.view()]
    if (undecided.length > 0 && !/dmy|mdy/.test(this.#dates.order ?? '')) throw this.#orderDoubt
    for (let at = 0; this.#dates.order === 'dmy' && at < undecided.length; at += 2)
      values[undecided[at]] += undecided[at + 1]

    const unit = this.#options.timeUnit ?? this.#detectUnit(values, kinds)
    const fromLocal = localToUtc(this.#options.timeZone)
    for (let index = 0; index < values.length; index++) {
      const value = values[index]
      if (kinds[index] === LOCAL) values[index] = fromLocal(value)
      else if (kinds[index] === NUMBER)
        values[index] =
          unit === 'days'
            ? fromLocal(Math.round((value - SERIAL_DAYS[0]) * 86_400))
            : toSeconds(value, PER_SECOND[unit])
      values[index] = Math.max(-1e12, Math.min(values[index], 1e12))
      if (index % 1024 === 0 && pacer.isDue(1024)) await pacer.rest()
    }
    return values
  }

  #withCentury<Field extends string>(text: string, row: Row<Field>, field: Field): string {
    const { dateOrder } = this.#options
    if (!/^\d\d([-/.])\d\d\1\d\d(?!\d)/.test(text)) return text
    if (!dateOrder && text[2] === '-') {
      throw row.error(
        'AMBIGUOUS_DATA',
        field,
        `${show(text)} may have the year first or last. Set \`dateOrder\` (--date-order) to ymd, dmy or mdy.`,
      )
    }
    return dateOrder === 'ymd' ? `${text < '70' ? 20 : 19}${text}` : text
  }

  #detectUnit(values: Float64Array, kinds: Uint8Array): Unit {
    const step = Math.ceil(values.length / 20_000)
    const numbers: number[] = []
    for (let index = 0; index < values.length; index += step)
      if (kinds[index] === NUMBER) numbers.push(values[index])
    const allWithin = ([least, most]: number[]): boolean =>
      numbers.length > 0 && numbers.every((value) => value >= least && value <= most)
    if (allWithin(SERIAL_DAYS) && !numbers.every(Number.isInteger)) return 'days'
    if (allWithin(SERIAL_DAYS) || allWithin([19_700_101, 21_001_231])) throw this.#unitDoubt
    const typical = median(numbers.map(Math.abs))
    return typical >= 1e17
      ? 'nanoseconds'
      : typical >= 1e14
        ? 'microseconds'
        : typical >= 1e11
          ? 'milliseconds'
          : 'seconds'
  }
}

function isPlausible(seconds: number): boolean {
  return seconds >= PLAUSIBLE_SECONDS[0] && seconds <= PLAUSIBLE_SECONDS[1]
}

/** Merged logs mix seconds and milliseconds; a value that only makes sense in the other unit is read in it. */
function toSeconds(value: number, perSecond: number): number {
  if (isPlausible(value / perSecond)) return value / perSecond
  return isPlausible(value) ? value : isPlausible(value / 1000) ? value / 1000 : value / perSecond
}

function localToUtc(zone: string | undefined): (seconds: number) => number {
  if (!zone) return (seconds) => seconds
  // Offsets change on the half hour, and asking the time zone is slow.
  const shifts = new Map<number, number>()
  return (seconds) => {
    const slot = Math.floor(seconds / 1800) * 1800
    let shift = shifts.get(slot)
    if (shift === undefined) {
      shift =
        DateTime.fromSeconds(slot, { zone: 'utc' }).setZone(zone, { keepLocalTime: true }).toSeconds() -
          slot || 0
      if (shifts.size < 1e6) shifts.set(slot, shift)
    }
    return seconds + shift
  }
}

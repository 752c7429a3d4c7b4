// The stay column of a place file.

import * as check from '../../check.js'
import { median } from '../growable.js'
import type { PlaceField } from '../options.js'
import { AmountColumn, parseMinutes } from '../read/numbers.js'
import type { Row } from '../read/row.js'
import type { Reading } from '../read/table.js'

const FIELDS = { stay: undefined, staySeconds: 'seconds', stayHours: 'hours' } as const
const LONGEST_MINUTES = 1e5
/** A column of no stated unit whose median is outside these is hardly of minutes. */
const LIKELY_MEDIAN = [5, 600]

/** The units, with their seconds, in which programs export a length of time as a bare number. */
const EXPORTED_UNITS = [
  ['days', 86_400],
  ['milliseconds', 1e-3],
  ['microseconds', 1e-6],
  ['nanoseconds', 1e-9],
] as const

/** The one in which the amounts are likely stays of whole minutes, unless hours would do as well. */
function exportedUnit(amounts: number[]): (typeof EXPORTED_UNITS)[number] | undefined {
  const areWhole = (seconds: number): boolean =>
    amounts.every((own) => Math.abs((own * seconds) / 60 - Math.round((own * seconds) / 60)) < 0.01)
  const fits = (seconds: number): boolean => {
    const middle = (median(amounts) * seconds) / 60
    return middle >= LIKELY_MEDIAN[0] && middle <= LIKELY_MEDIAN[1] && areWhole(seconds)
  }
  return fits(3600) ? undefined : EXPORTED_UNITS.find(([, seconds]) => fits(seconds))
}

function fieldOf(row: Row<PlaceField>): keyof typeof FIELDS {
  return row.has('staySeconds') ? 'staySeconds' : row.has('stayHours') ? 'stayHours' : 'stay'
}

export class StayColumn {
  readonly #reading: Reading
  readonly #amounts: AmountColumn
  /** The rows whose unit neither the header, nor the cell, nor an option states. */
  readonly #unstated: number[] = []
  #count = 0
  #where = ''
  #firstTooLong = ''

  constructor(reading: Reading) {
    this.#reading = reading
    this.#amounts = new AmountColumn(reading.options.decimal)
  }

  /** Minutes, or NaN. */
  parse(row: Row<PlaceField>): number {
    const field = fieldOf(row)
    if (!row.has(field)) return NaN
    const unit = FIELDS[field] ?? this.#reading.options.stayUnit ?? 'minutes'
    const amount = this.#amounts.parse(row, field)
    const stated = { seconds: amount / 60, minutes: amount, hours: amount * 60 }[unit]
    const minutes = stated || parseMinutes(row.text(field))
    return minutes > 0 && minutes < Infinity ? minutes : NaN
  }

  push(minutes: number, row: Row<PlaceField>): void {
    const [field, { options, warnings }] = [fieldOf(row), this.#reading]
    const example = (): string => `${row.where(field)}: ${check.show(row.value(field))}`
    if (Number.isNaN(minutes)) {
      if (row.content(field) !== undefined) warnings.add('UNUSABLE_STAY', example)
    } else if (
      field === 'stay' &&
      !options.stayUnit &&
      !/min/i.test(row.column(field)) &&
      !/[^\d\s.,eE+-]/.test(row.text(field))
    ) {
      this.#unstated.push(this.#count)
      this.#where ||= `${row.file}, column ${check.show(row.column(field))}`
    }
    if (minutes > LONGEST_MINUTES) this.#firstTooLong ||= example()
    this.#amounts.push(minutes, row, field)
    this.#count++
  }

  finish(): Float64Array {
    const [minutes, { warnings }] = [this.#amounts.finish(), this.#reading]
    const amounts = this.#unstated.map((row) => minutes[row])
    const [middle, exported] = [median(amounts), exportedUnit(amounts)]
    const likely = middle < LIKELY_MEDIAN[0] ? 'hours' : middle > LIKELY_MEDIAN[1] && 'seconds'
    const verdict = exported
      ? `is read as ${exported[0]}`
      : likely && `is read as minutes, but suggests ${likely}`
    if (verdict)
      warnings.add('STAY_UNIT', () => `${this.#where}, whose median of ${middle} ${verdict}`, amounts.length)
    if (exported) for (const row of this.#unstated) minutes[row] = Math.round(minutes[row] * exported[1]) / 60
    warnings.add(
      'UNUSABLE_STAY',
      () => this.#firstTooLong,
      minutes.filter((own) => own > LONGEST_MINUTES).length,
    )
    return minutes.map((own) => (own > LONGEST_MINUTES ? NaN : own))
  }
}

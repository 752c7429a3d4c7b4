// The stay column of a place file.

import * as check from '../check.js'
import { median } from './growable.js'
import type { PlaceField } from './options.js'
import { AmountColumn, parseMinutes } from './read/numbers.js'
import type { Row } from './read/row.js'
import type { Reading } from './read/table.js'

const FIELDS = { stay: undefined, staySeconds: 'seconds', stayHours: 'hours' } as const
const LONGEST_MINUTES = 1e5
/** A column of no stated unit whose median is outside these is hardly of minutes. */
const LIKELY_MEDIAN = [5, 600]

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
    return minutes > 0 && minutes <= LONGEST_MINUTES ? minutes : NaN
  }

  push(minutes: number, row: Row<PlaceField>): void {
    const [field, { options, warnings }] = [fieldOf(row), this.#reading]
    if (Number.isNaN(minutes)) {
      if (row.content(field) !== undefined)
        warnings.add('UNUSABLE_STAY', () => `${row.where(field)}: ${check.show(row.value(field))}`)
    } else if (
      field === 'stay' &&
      !options.stayUnit &&
      !/min|:/i.test(row.column(field).split(':')[0] + row.text(field))
    ) {
      this.#unstated.push(this.#count)
      this.#where ||= `${row.file}, column ${check.show(row.column(field))}`
    }
    this.#amounts.push(minutes, row, field)
    this.#count++
  }

  finish(): Float64Array {
    const minutes = this.#amounts.finish()
    const middle = median(this.#unstated.map((row) => minutes[row]))
    const unit = middle < LIKELY_MEDIAN[0] ? 'hours' : middle > LIKELY_MEDIAN[1] && 'seconds'
    const example = (): string => `${this.#where}, whose median of ${middle} suggests ${unit}`
    if (unit) this.#reading.warnings.add('STAY_UNIT', example, this.#unstated.length)
    return minutes
  }
}

// What a visit costs, from a place file's price column.

import { show } from '../../check.js'
import type { PlaceField } from '../options.js'
import { parseCount } from '../read/numbers.js'
import type { Row } from '../read/row.js'
import type { Reading } from '../read/table.js'

const FREE = /^(free( entry| admission| of charge)?|gratis|no|false)$/i
/** OpenStreetMap's `fee=yes` is no fault, but says nothing of the amount. */
const UNSTATED = /^(yes|true|donation)$/i
/** An amount, with a currency's sign or code on either side. */
const AMOUNT =
  /^(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3})? ?(\d[\d.,' ]*?)(?:[.,]-)? ?(?:\p{Sc}|[A-Z]{3}|euros?|yen|円|kr\.?|zł)?$/iu
const GROUPED_WITH_CENTS = /^\d{1,3}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d\d?$/
const DEAREST = 1e15

/** NaN if the text is no one amount. */
export function parsePrice(text: string, decimal: string): number {
  if (FREE.test(text)) return 0
  const digits = (text.length < 40 && AMOUNT.exec(text.normalize('NFKC'))?.[1]) || ''
  const grouping = GROUPED_WITH_CENTS.exec(digits)?.[1]
  const amount = parseCount(grouping ? digits.replaceAll(grouping, '') : digits, decimal)
  return amount <= DEAREST ? amount : NaN
}

export function hasFeeIn(row: Row<PlaceField>): true | undefined {
  return /^(yes|true)$/i.test(row.text('price')) || undefined
}

export function readPrice(row: Row<PlaceField>, { options, warnings }: Reading): number {
  const [value, text] = [row.content('price'), row.text('price')]
  if (value === undefined || UNSTATED.test(text)) return NaN
  const isAmount = typeof value === 'number' && value >= 0 && value <= DEAREST
  const price = isAmount ? value : parsePrice(text, row.decimalMark(options.decimal))
  if (Number.isNaN(price)) warnings.add('UNUSABLE_PRICE', () => `${row.where('price')}: ${show(value)}`)
  return price
}

const TIERS = [1, 2, 3, 4]
/** Fewer prices than this may all be so low by chance. */
const FEWEST_TIERS = 20

/** Foursquare and Google rate prices from 1 to 4, which are no amounts. A column that the user has named is trusted. */
export function arePriceTiers(prices: number[], { options, warnings }: Reading): boolean {
  const known = prices.filter((price) => !Number.isNaN(price))
  const areTiers =
    !options.columns?.pois?.price &&
    known.length >= FEWEST_TIERS &&
    known.every((price) => TIERS.includes(price))
  const example = (): string =>
    'all are 1, 2, 3 or 4, which look like tiers; name the column in `columns` to keep them'
  if (areTiers) warnings.add('UNUSABLE_PRICE', example, known.length)
  return areTiers
}

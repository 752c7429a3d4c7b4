// Parsers for the text of the fields' flags. The command line puts the flag's name before their errors.

import { parseMinutes } from '../../data/read/numbers.js'
import { TriprecError } from '../../errors.js'

function expected(form: string): TriprecError {
  return new TriprecError('INVALID_INPUT', `Give ${form}.`)
}

export function number(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text))) throw expected('a number')
  return Number(text)
}

export function minutes(text: string): number {
  if (Number.isNaN(parseMinutes(text))) throw expected('a time such as 4h, 90m or 2h30m')
  return parseMinutes(text)
}

/** For a flag that may come several times. */
export function repeated(text: string, earlier: readonly string[] = []): readonly string[] {
  return [...earlier, text]
}

/** Splits `NAME=VALUE` at the last sign, so that the name may hold one. */
export function assignment(text: string, form: string): [name: string, value: string] {
  const at = text.lastIndexOf('=')
  if (at < 1) throw expected(form)
  return [text.slice(0, at), text.slice(at + 1)]
}

// Parsers for the text of the fields' flags. The command line puts the flag's name before their errors.

import { parseMinutes } from '../../data/read/numbers.js'
import { TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'

export function expected(form: string): TriprecError {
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

/** Splits at the first comma, if there is one. */
export function pair(text: string): [first: string, rest: string | undefined] {
  const at = text.indexOf(',')
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)]
}

/** Splits `DAY=VALUE`, where days count from 1. */
export function onDay(text: string): [day: number, value: string] {
  const [, day, value] = /^([1-9]\d?)=(.+)$/s.exec(text) ?? []
  if (!value || Number(day) > LIMITS.days) throw expected(`DAY=VALUE, with a day from 1 to ${LIMITS.days}`)
  return [Number(day), value]
}

// Parsers for the values of flags.

import { InvalidArgumentError } from 'commander'
import { parseMinutes } from '../data/read/numbers.js'

export function number(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text))) throw new InvalidArgumentError('Give a number.')
  return Number(text)
}

export function minutes(text: string): number {
  if (Number.isNaN(parseMinutes(text)))
    throw new InvalidArgumentError('Give a time such as 4h, 90m or 2h30m.')
  return parseMinutes(text)
}

/** For a file flag, where a second would otherwise replace the first unseen. */
export function once(text: string, earlier: string | undefined): string {
  if (earlier !== undefined)
    throw new InvalidArgumentError('Give one file. Join several with cat, and pass - to read them.')
  return text
}

export function commaList(text: string): string[] {
  return text.split(',').map((item) => item.trim())
}

/** For a flag that may come several times. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text]
}

/** Splits `NAME=VALUE` at the last sign, so that the name may hold one. */
export function assignment(text: string, form: string): [name: string, value: string] {
  const at = text.lastIndexOf('=')
  if (at < 1) throw new InvalidArgumentError(`Give ${form}.`)
  return [text.slice(0, at), text.slice(at + 1)]
}

export function pick<Flags, Key extends keyof Flags>(flags: Flags, keys: readonly Key[]): Pick<Flags, Key> {
  return Object.fromEntries(keys.map((key) => [key, flags[key]])) as Pick<Flags, Key>
}

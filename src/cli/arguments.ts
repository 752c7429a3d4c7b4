// Parsers for the values of flags.

import { InvalidArgumentError } from 'commander'

const AMOUNT = String.raw`(\d+(?:\.\d+)?)`
const DURATION = new RegExp(`^(?:${AMOUNT} ?h(?:ours?|rs?)? ?)?(?:${AMOUNT} ?(?:m|mins?|minutes?)?)?$`, 'i')

export function number(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text))) throw new InvalidArgumentError('Give a number.')
  return Number(text)
}

/** `4h`, `90m`, `2h30m`, `2:30`, or minutes alone. */
export function minutes(text: string): number {
  const match = /^(\d+):([0-5]\d)$/.exec(text) ?? DURATION.exec(text.trim())
  if (!match?.[0]) throw new InvalidArgumentError('Give a time such as 4h, 90m or 2h30m.')
  return Number(match[1] ?? 0) * 60 + Number(match[2] ?? 0)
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

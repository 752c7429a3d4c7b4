// Parsers for the values of flags.

import { InvalidArgumentError } from 'commander'
import { TriprecError } from '../errors.js'
import * as parse from '../planning/fields/parse.js'

/** Has commander report a parser's refusal, which it does with the flag and the text given. */
export function forCommander<Given extends unknown[], T>(parser: (...given: Given) => T): typeof parser {
  return (...given) => {
    try {
      return parser(...given)
    } catch (error) {
      throw error instanceof TriprecError ? new InvalidArgumentError(error.message) : error
    }
  }
}

export const number = forCommander(parse.number)

/** For a file flag, where a second would otherwise replace the first unseen. */
export function once(text: string, earlier: string | undefined): string {
  if (earlier !== undefined)
    throw new InvalidArgumentError('Give one file. Join several with cat, and pass - to read them.')
  return text
}

export function commaList(text: string): string[] {
  return text.split(',').map((item) => item.trim())
}

export function pick<Flags, Key extends keyof Flags>(flags: Flags, keys: readonly Key[]): Pick<Flags, Key> {
  return Object.fromEntries(keys.map((key) => [key, flags[key]])) as Pick<Flags, Key>
}

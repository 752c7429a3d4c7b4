// Dates and times in text. Nothing here depends on the machine's time zone or locale.

import { digitsAt } from './numbers.js'

export interface ParsedTime {
  /** Seconds since 1970; as if in UTC when the text has no offset. */
  seconds: number
  hasOffset: boolean
  /** For a date such as 13/02/2024, which order it proves. */
  order?: 'dmy' | 'mdy'
  /** For a date such as 01/02/2024, read here month first: what to add if the day comes first. */
  ifDayFirst?: number
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i
const CLOCK =
  /(?:^|[T ,]+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT)?(?: ?([+-])(\d\d):?(\d\d)?)?/i
const PLAIN_TIME =
  /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:Z|[+-]1[0-4]:[0-5]\d|[+-]0\d:[0-5]\d)?$/
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)T?(\d\d)(\d\d)(\d\d)(Z|[+-]\d{2,4})?$/

function midnight(year: number, month: number, day: number): number {
  const milliseconds = Date.UTC(year, month - 1, day)
  const exists =
    month >= 1 && month <= 12 && day >= 1 && (day <= 28 || new Date(milliseconds).getUTCDate() === day)
  return exists ? milliseconds / 1000 : NaN
}

function fullYear(digits: string): number {
  return digits.length > 2 ? Number(digits) : Number(digits) + (Number(digits) < 70 ? 2000 : 1900)
}

function parseDate(text: string): Omit<ParsedTime, 'hasOffset'> | undefined {
  const iso = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/.exec(text)
  if (iso) return { seconds: midnight(+iso[1], +iso[3], +iso[4]) }

  const numeric = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text)
  if (numeric) {
    const [first, second, year] = [+numeric[1], +numeric[3], fullYear(numeric[4])]
    const [dayFirst, monthFirst] = [midnight(year, second, first), midnight(year, first, second)]
    if (second > 12) return { seconds: monthFirst, order: 'mdy' }
    // Where dates are written with dots, the day comes first.
    if (first > 12 || numeric[2] === '.') return { seconds: dayFirst, order: 'dmy' }
    return { seconds: monthFirst, ifDayFirst: dayFirst - monthFirst }
  }

  const named =
    /^(?:(\d\d?)(?:st|nd|rd|th|\.)?[- ]([a-z]{3,9})\.?|([a-z]{3,9})\.? +(\d\d?)(?:st|nd|rd|th)?),?[- ]+(\d{4}|\d\d)$/i.exec(
      text.replace(WEEKDAY, ''),
    )
  if (!named) return undefined
  const month = MONTHS.findIndex((name) => name.startsWith((named[2] ?? named[3]).toLowerCase()))
  return { seconds: midnight(fullYear(named[5]), month + 1, Number(named[1] ?? named[4])) }
}

export function isCompactTime(text: string): boolean {
  return COMPACT.test(text)
}

/** The commonest form by far, such as `2024-05-31T14:30:00Z`, read without the patterns that find any other. */
export function parsePlainTime(text: string): ParsedTime | undefined {
  if (!PLAIN_TIME.test(text)) return undefined
  const two = (at: number): number => digitsAt(text, at, at + 2)
  const offset = text.length > 20 ? (text[19] === '-' ? -60 : 60) * (two(20) * 60 + two(23)) : 0
  const seconds = midnight(digitsAt(text, 0, 4), two(5), two(8)) + two(11) * 3600 + two(14) * 60 + two(17)
  return Number.isNaN(seconds) ? undefined : { seconds: seconds - offset, hasOffset: text.length > 19 }
}

/** Reads ISO 8601, spreadsheet dates, and forms such as `Tue Apr 03 18:00:09 +0000 2012`. */
export function parseTime(input: string): ParsedTime | undefined {
  if (input.length > 80) return undefined
  const text = input
    .replace(COMPACT, '$1-$2-$3T$4:$5:$6$7')
    .replaceAll(/\s/g, ' ')
    .replace(/ \([^)]*\)$/, '')
  const clock = CLOCK.exec(text)
  const rest = clock
    ? `${text.slice(0, clock.index)} ${text.slice(clock.index + clock[0].length).trim()}`.trim()
    : text
  const date = parseDate(rest)
  if (!date || Number.isNaN(date.seconds)) return undefined
  if (!clock) return { ...date, hasOffset: false }

  const [, hours, minutes, seconds = '0', half, utc, sign, offsetHours = '0', offsetMinutes = '0'] = clock
  const second = Number(seconds.replace(',', '.'))
  if (+hours > (half ? 12 : 24) || +minutes > 59 || second >= 61 || +offsetHours > 18 || +offsetMinutes > 59)
    return undefined
  const hour = half ? (+hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : +hours
  const offset = (sign === '-' ? -1 : 1) * (+offsetHours * 3600 + +offsetMinutes * 60)
  return {
    ...date,
    seconds: date.seconds + hour * 3600 + +minutes * 60 + second - offset,
    hasOffset: Boolean(utc ?? sign),
  }
}

// npm run holidays: writes the addon's table of public holidays from the package date-holidays, with the dates in doubt.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Holidays from 'date-holidays'

const TABLE = join(import.meta.dirname, '../crates/core/src/city/hours/holidays.txt')
const [FIRST_YEAR, LAST_YEAR] = [2015, 2050]
const DAY_MS = 86_400_000

/** The tests hold these against an oracle. In any other country, any day may be a holiday. */
const TRUSTED =
  `AE AT AU BE BR CA CH CL CN CO CR CZ DE DK EE EG ES FI FR GB GR HK HR HU IE IL IT JP KR LU MA MC MT MX
  NL NO NZ PE PH PL PT RO RU SA SE SG SI TR US VN ZA`.split(/\s+/)
/** These move or lengthen their holidays by decree, so that so many days around each are in doubt. */
const MARGINS: Record<string, number> = { AE: 4, CN: 7, EG: 6, RU: 3, SA: 2, VN: 4 }
/** What the source lacks: a pattern for dates such as `11-07 Sun`. Elections are holidays in Korea and South Africa. */
const ALSO_IN_DOUBT: Record<string, RegExp> = {
  IT: /^11-0[1-7] Sun/,
  KR: /^0[3-6]-.. Wed|^05-0[1-3]/,
  NL: /^05-05|^(03-[23]|04-[012]). Fri/,
  SE: /Sun/,
  SG: /^(05|06-0|10-[123]|11-[01])/,
  ZA: /^(0[458]|11)-.. Wed/,
}
/** Their dates follow the moon, and may differ by a day or two from one authority to the next. */
const LUNAR = /Muharram|Safar|Rabi|Rajab|Shaban|Ramadan|Shawwal|Dhu|chinese|korean|vietnamese/
/** Good Friday, Easter Sunday and Whit Sunday close much, whether or not a law lists them. */
const FEASTS = /^easter( -2| 49)?$/
/** From each weekday, Sunday first: where a day off may be given instead, or as a bridge to the weekend. */
const SUBSTITUTES = [[1, 2], [], [-1], [], [1], [], [-1, 2, 3]]

interface Day {
  /** Since 1970. */
  day: number
  type: string
  isLunar: boolean
}

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at)
const DAYS = range(Date.UTC(FIRST_YEAR) / DAY_MS, Date.UTC(LAST_YEAR + 1) / DAY_MS - 1)
const LABELS = new Map(
  DAYS.map((day) => {
    const date = new Date(day * DAY_MS)
    return [day, `${date.toISOString().slice(5, 10)} ${date.toUTCString().slice(0, 3)}`]
  }),
)

function daysOf(calendar: Holidays): Day[] {
  return range(FIRST_YEAR, LAST_YEAR)
    .flatMap((year) => calendar.getHolidays(year))
    .flatMap(({ date, start, end, type, rule }) => {
      const [first, length] = [Date.parse(date.slice(0, 10)) / DAY_MS, Math.round((+end - +start) / DAY_MS)]
      // A half day, such as Christmas Eve from 14:00, closes some places and not others.
      const isFeast = type === 'observance' && FEASTS.test(rule)
      const own = isFeast || (type === 'public' && +end - +start < 0.9 * DAY_MS) ? 'optional' : type
      return range(first, first + Math.max(1, length) - 1).map((day) => ({
        day,
        type: own,
        isLunar: LUNAR.test(rule),
      }))
    })
}

function regionalDays(country: string): Day[] {
  const states = Object.keys(new Holidays().getStates(country) ?? {})
  return states
    .flatMap((state) => daysOf(new Holidays(country, state)))
    .filter(({ type }) => type === 'public')
}

function doubts(country: string, national: Day[], holidays: Set<number>): number[] {
  const around = (day: number, margin: number): number[] => range(day - margin, day + margin)
  const kept = national.filter(({ type, isLunar }) => isLunar || !['observance', 'school'].includes(type))
  // A fixed date stays a holiday in the years in which the source has only its substitute.
  const years = new Map<string, number>()
  const dateOf = (day: number): string => LABELS.get(day)?.slice(0, 5) ?? ''
  for (const day of holidays) years.set(dateOf(day), (years.get(dateOf(day)) ?? 0) + 1)
  const fixed = DAYS.filter((day) => (years.get(dateOf(day)) ?? 0) > (LAST_YEAR - FIRST_YEAR) / 2)
  return [
    ...[...kept, ...regionalDays(country)].flatMap(({ day, isLunar }) => around(day, isLunar ? 2 : 0)),
    ...[...holidays, ...fixed].flatMap((day) => [
      ...around(day, MARGINS[country] ?? 0),
      ...SUBSTITUTES[(day + 4) % 7].map((shift) => day + shift),
    ]),
    ...DAYS.filter((day) => holidays.has(day - 1) && holidays.has(day + 1)),
    ...DAYS.filter((day) => ALSO_IN_DOUBT[country]?.test(LABELS.get(day) ?? '')),
  ].filter((day) => !holidays.has(day))
}

/** As holidays.rs reads it: a character for the gap before each day, after a `~` for each 90 days of that. */
function encoded(days: Iterable<number>): string {
  const sorted = [...new Set(days)].filter((day) => LABELS.has(day)).sort((a, b) => a - b)
  const gaps = sorted.map((day, at) => day - (sorted[at - 1] ?? DAYS[0]))
  return gaps.map((gap) => '~'.repeat(gap / 90) + String.fromCharCode(33 + (gap % 90))).join('')
}

const lines = Object.keys(new Holidays().getCountries()).map((country) => {
  const national = daysOf(new Holidays(country))
  const holidays = new Set(national.filter(({ type }) => type === 'public').map(({ day }) => day))
  const inDoubt = TRUSTED.includes(country) ? [encoded(doubts(country, national, holidays))] : []
  return [country, encoded(holidays), ...inDoubt].join(' ')
})
const heading = `${DAYS[0]} ${DAYS.at(-1)} are the first and the last day. Written by scripts/holidays.ts; see licenses/NOTICE.md.`
writeFileSync(TABLE, `${[heading, ...lines].join('\n')}\n`)

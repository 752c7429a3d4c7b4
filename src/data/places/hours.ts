// A row's opening hours, and warnings of those that cannot be read, or not applied in full.

import { callNative, native } from '../../addon.js'
import * as check from '../../check.js'
import { Pacer } from '../../pacing.js'
import type { PlaceField } from '../options.js'
import type { Row } from '../read/row.js'
import type { Reading } from '../read/table.js'
import type { WarningCode } from '../warnings.js'
import { daysInText, spanOf, weeklyHours } from './weekly-hours.js'

const GAPS: Record<native.HoursGap, [WarningCode, string]> = {
  [native.HoursGap.SunWithoutPosition]: [
    'UNREADABLE_HOURS',
    'they follow the sun, and its position is unknown',
  ],
  [native.HoursGap.SchoolHolidays]: ['HOLIDAY_HOURS', 'school holidays are not known'],
  [native.HoursGap.PublicHolidays]: [
    'HOLIDAY_HOURS',
    'the public holidays at its position are not all known',
  ],
}

/** The hours as the row gives them, in OpenStreetMap's syntax if they are in another form that is known. */
export function hoursIn(row: Row<PlaceField>): string {
  const cell = row.content('hours')
  const text = check.isRecord(cell) ? '' : row.lines('hours')
  if (text) return weeklyHours(daysInText(text)) ?? text
  const byDay = check.isRecord(cell) ? cell : row.parts('hours')
  if (!Object.values(byDay).every(check.isAbsent))
    return weeklyHours(byDay) ?? `{${Object.keys(byDay).join(', ')}}`
  if (Array.isArray(cell) && cell.length > 0) return '[a list of objects]'
  const [opens, closes] = [row.text('opens'), row.text('closes')]
  if (!row.has('opens') || !row.has('closes') || !(opens || closes)) return ''
  // Columns called just "open" and "closed" may hold flags or years.
  if (/^open$/i.test(row.column('opens')) && !/:|[ap]m/i.test(opens)) return ''
  return spanOf(opens, closes) ?? `from ${opens || '?'} until ${closes || '?'}`
}

/** Where a row has its hours, for a warning. */
export function whereHoursAre(row: Row<PlaceField>): string {
  return row.where(row.has('hours') ? 'hours' : row.has('opens') ? 'opens' : undefined)
}

/** `hours` if they can be read, and else nothing. */
export function usableHours(hours: string, where: () => string, { warnings }: Reading): string {
  const problem = hours && callNative(() => native.checkHours(hours))
  if (problem) warnings.add('UNREADABLE_HOURS', () => `${where()}: ${check.show(hours)}: ${problem}`)
  return problem ? '' : hours
}

/** The sun and the holidays depend on positions, so these must have been mended. */
export async function warnOfGapsInHours(
  places: readonly { id: string; lat: number; lon: number; hours: string }[],
  { options, warnings }: Reading,
): Promise<void> {
  const pacer = new Pacer(options.signal)
  for (const { id, lat, lon, hours } of places) {
    if (pacer.isDue()) await pacer.rest()
    const gap = hours ? callNative(() => native.hoursGap(hours, lat, lon)) : null
    if (gap === null) continue
    const [code, problem] = GAPS[gap]
    warnings.add(code, () => `place ${check.show(id)}: ${check.show(hours)}: ${problem}`)
  }
}

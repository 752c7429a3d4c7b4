// Reports the opening hours that cannot be read, or not applied in full.

import { callNative, native } from '../addon.js'
import * as check from '../check.js'
import { Pacer } from '../pacing.js'
import type { PlaceField } from './options.js'
import type { Row } from './read/row.js'
import type { Reading } from './read/table.js'
import type { WarningCode } from './warnings.js'

const GAPS: Record<native.HoursGap, [WarningCode, string]> = {
  [native.HoursGap.SunWithoutPosition]: [
    'UNREADABLE_HOURS',
    'they follow the sun, and its position is unknown',
  ],
  [native.HoursGap.SchoolHolidays]: ['HOLIDAY_HOURS', 'school holidays are not known'],
  [native.HoursGap.PublicHolidays]: ['HOLIDAY_HOURS', 'no public holidays are known for its position'],
}

/** `hours` if they can be read, and else nothing. */
export function usableHours(row: Row<PlaceField>, hours: string, { warnings }: Reading): string {
  const problem = hours && callNative(() => native.checkHours(hours))
  if (problem)
    warnings.add('UNREADABLE_HOURS', () => `${row.where('hours')}: ${check.show(hours)}: ${problem}`)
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

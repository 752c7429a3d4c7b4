// The credits that must be shown with what comes from OpenStreetMap or from a timetable.

export const OSM_CREDIT = '© OpenStreetMap contributors'
export const OSM_CREDIT_URL = 'https://www.openstreetmap.org/copyright'

/** The timetable's part of a trip's `attribution` begins with this, and comes last. */
export const TIMETABLE_CREDIT = 'Timetable: '

/** The map's part and the timetable's, either of which may be empty. */
export function creditsIn(attribution = ''): [map: string, timetable: string] {
  const at = attribution.indexOf(TIMETABLE_CREDIT)
  return at < 0 ? [attribution, ''] : [attribution.slice(0, at).replace(/\. $/, ''), attribution.slice(at)]
}

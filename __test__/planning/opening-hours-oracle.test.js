// Real values from OpenStreetMap, as triprec and as opening_hours.js read them.

import { readFileSync } from 'node:fs'
import OpeningHours from 'opening_hours'
import { seededRandom } from '../helpers/cities.js'
import { cityWithHours, stateAt } from '../helpers/hours.js'
import { dataFile, testWithData } from '../helpers/public-data.js'

// The oracle works in the process's time zone.
process.env.TZ = 'Europe/Vienna'
// Austria's holidays are all national.
const VIENNA = { lat: 48.21, lon: 16.37 }
const ORACLE_SITE = { lat: String(VIENNA.lat), lon: String(VIENNA.lon), address: { country_code: 'at' } }
const MINUTE_MS = 60_000

/** The oracle throws when asked for the sun's times as the clocks go back. */
const clocksGoBackOn = (instant) => instant.getMonth() === 9 && instant.getDate() === 26

/** A time on every `step`th day of a year, and one in each hour of an ordinary week and of a holiday. */
function sampleInstants(step) {
  const random = seededRandom(1)
  const below = (limit) => Math.floor(random() * limit)
  const several = (length, make) => Array.from({ length }, (_, index) => make(index))
  return [
    ...several(365 / step, (index) => new Date(2025, 0, 1 + index * step, 0, below(1440))),
    ...several(7 * 24, (hour) => new Date(2025, 8, 8, hour, below(60))),
    ...several(24, (hour) => new Date(2025, 4, 1, hour, below(60))),
  ].filter((instant) => !clocksGoBackOn(instant))
}

function oracleFor(value) {
  try {
    const hours = new OpeningHours(value, ORACLE_SITE)
    return (instant) => (hours.getUnknown(instant) ? 'unknown' : hours.getState(instant) ? 'open' : 'closed')
  } catch {
    return undefined
  }
}

/** Where the oracle is in doubt, triprec may keep away or voice the doubt, but not call the place open. */
function agrees(ours, theirs) {
  return theirs === 'unknown' ? ours !== 'open' : (ours === 'closed') === (theirs === 'closed')
}

testWithData('at most 1% of real values are misread, and 3% refused', async (t) => {
  const values = JSON.parse(readFileSync(dataFile('osm/opening-hours.json'), 'utf8')).filter(oracleFor)
  const distinct = [...new Set(values)]
  const { model } = await cityWithHours(distinct, VIENNA)
  const [everyDay, someDays] = [sampleInstants(1), sampleInstants(8)]
  const verdictOn = (value, place) => {
    if (!model.places.find(({ id }) => id === String(place)).openingHours) return 'refused'
    const oracle = oracleFor(value)
    const differsAt = (instant) => {
      const ours = stateAt(model, place, instant)
      // The two round the sun's times differently.
      const slack = /sunrise|sunset|dawn|dusk/.test(value) ? [0, -3, 3] : [0]
      return !slack.some((minutes) => agrees(ours, oracle(new Date(+instant + minutes * MINUTE_MS))))
    }
    const isWeekly = /^(Mo|Tu|We|Th|Fr|Sa|Su|off|[^a-z])*$/i.test(value)
    return (isWeekly ? someDays : everyDay).some(differsAt) ? 'misread' : 'read'
  }
  const verdicts = new Map(distinct.map((value, place) => [value, verdictOn(value, place)]))
  const [misread, refused] = ['misread', 'refused'].map((verdict) =>
    values.filter((value) => verdicts.get(value) === verdict),
  )
  t.log({ values: values.length, misread, refused })
  t.true(values.length > 400)
  t.true(misread.length <= 0.01 * values.length)
  t.true(refused.length <= 0.03 * values.length)
})

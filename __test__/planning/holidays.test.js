// Public holidays against Python's `holidays`, which shares no data with triprec's calendar.

import { join } from 'node:path'
import test from 'ava'
import { ROOT, run } from '../helpers/files.js'
import { cityWithHours, stateAt } from '../helpers/hours.js'
import { testWithRouters } from '../helpers/routers.js'

const YEARS = [2026, 2027, 2028, 2029, 2030, 2031]
const cities = (text) =>
  text
    .split(/;\s+/)
    .map((city) => city.split(' '))
    .map(([country, lat, lon]) => [country, { lat: Number(lat), lon: Number(lon) }])

/** Every country whose calendar is trusted. */
const TRUSTED = cities(`AE 25.2 55.27; AT 48.21 16.37; AU -33.87 151.21; BE 50.85 4.35; BR -22.91 -43.2;
  CA 43.65 -79.38; CH 47.37 8.54; CL -33.44 -70.65; CN 39.9 116.4; CO 4.6 -74.08; CR 9.93 -84.08; CZ 50.09 14.42;
  DE 52.52 13.4; DK 55.68 12.57; EE 59.44 24.75; EG 30.04 31.24; ES 40.42 -3.7; FI 60.17 24.94;
  FR 48.86 2.35; GB 51.51 -0.13; GR 37.98 23.73; HK 22.28 114.16; HR 45.81 15.98; HU 47.5 19.04; IE 53.35 -6.26;
  IL 32.08 34.78; IT 41.89 12.48; JP 35.68 139.77; KR 37.57 126.98; LU 49.61 6.13;
  MA 31.63 -7.99; MC 43.735 7.421; MT 35.9 14.51; MX 19.43 -99.13; NL 52.37 4.9; NO 59.91 10.75;
  NZ -36.85 174.76; PE -12.05 -77.04; PH 14.6 120.98; PL 52.23 21.01; PT 38.72 -9.14; RO 44.43 26.1; RU 55.75 37.62;
  SA 24.71 46.68; SE 59.33 18.07; SG 1.29 103.85; SI 46.05 14.51; TR 41.01 28.98;
  US 40.75 -73.99; VN 21.03 105.85; ZA -33.92 18.42`)
const OTHERS = cities(
  'IN 28.61 77.21; TH 13.75 100.5; ID -6.2 106.85; MY 3.14 101.69; AR -34.6 -58.38; KH 13.36 103.86; JO 31.95 35.93; TW 25.03 121.57',
)

async function calendarAt(position) {
  const { model } = await cityWithHours(['10:00-18:00; PH off'], position)
  return (date) => stateAt(model, 0, `${date}T12:00`)
}

test('a holiday on a weekend, Eid and Tết are not open, and nothing is certain without a calendar', async (t) => {
  const positions = new Map([...TRUSTED, ...OTHERS])
  for (const [country, date, state] of [
    ['GB', '2026-12-26', 'closed'],
    ['US', '2027-07-04', 'closed'],
    ['AU', '2027-12-25', 'closed'],
    ['TR', '2027-03-10', 'closed'],
    ['VN', '2027-02-06', 'closed'],
    ['GB', '2027-02-09', 'open'],
    ['IN', '2027-02-09', 'unknown'],
    ['TH', '2027-02-09', 'unknown'],
    ['FR', '2060-02-10', 'unknown'],
  ])
    t.is((await calendarAt(positions.get(country)))(date), state, `${country} ${date}`)
})

testWithRouters('no national holiday is certainly open, and most other days are', async (t) => {
  const countries = [...TRUSTED, ...OTHERS]
  const source = `import holidays, json
print(json.dumps({own: [str(day) for day in holidays.country_holidays(own, years=${JSON.stringify(YEARS)})] for own in ${JSON.stringify(countries.map(([country]) => country))}}))`
  const { code, stdout, stderr } = await run(join(ROOT, 'target/routers/pip/bin/python'), ['-c', source])
  t.is(code, 0, stderr)
  const [oracle, missed, shares] = [JSON.parse(stdout), [], []]
  const dates = Array.from({ length: 365 }, (_, day) =>
    new Date(Date.UTC(2027, 0, 1 + day)).toISOString().slice(0, 10),
  )
  for (const [country, position] of countries) {
    const stateOn = await calendarAt(position)
    t.true(oracle[country].length > 3 * YEARS.length, country)
    missed.push(
      ...oracle[country].filter((date) => stateOn(date) === 'open').map((date) => `${country} ${date}`),
    )
    const ordinary = dates.filter((date) => !oracle[country].includes(date))
    if (TRUSTED.some(([own]) => own === country))
      shares.push([ordinary.filter((date) => stateOn(date) === 'open').length / ordinary.length, country])
  }
  t.deepEqual(missed, [])
  shares.sort(([a], [b]) => a - b)
  t.log(
    `${Object.values(oracle).flat().length} holidays; certain on other days:`,
    shares[0],
    shares[shares.length >> 1],
  )
  t.true(shares[0][0] > 0.6 && shares[shares.length >> 1][0] > 0.9)
})

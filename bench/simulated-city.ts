// A simulated city of any size, as CSV files, and queries for it.

import { open, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Query } from 'triprec'
import { seededRandom } from '../src/evaluation/statistics.js'

const PLACES_A_DISTRICT = 100
const CHECKINS_A_USER = 20
const CATEGORIES = 20

type Files = Record<'checkins' | 'pois', string>

export function filesIn(folder: string): Files {
  return { checkins: join(folder, 'checkins.csv'), pois: join(folder, 'places.csv') }
}

function skewedBy(random: () => number): (count: number) => number {
  return (count) => Math.floor(random() ** 2.5 * count)
}

/** Districts lie on a grid, 1.2 km apart. A trip keeps to one or two, and favours their first places. */
export async function simulate(folder: string, places: number, users: number): Promise<Files> {
  const files = filesIn(folder)
  const random = seededRandom(1)
  const skewed = skewedBy(random)
  const districts = places / PLACES_A_DISTRICT
  const side = Math.ceil(Math.sqrt(districts))
  const placeRow = (_: unknown, place: number): string => {
    const district = Math.floor(place / PLACES_A_DISTRICT)
    const [lat, lon] = [
      48.7 + (Math.floor(district / side) + random()) * 0.011,
      2.2 + ((district % side) + random()) * 0.016,
    ]
    return `p${place},Place ${place},${lat.toFixed(6)},${lon.toFixed(6)},Category ${skewed(CATEGORIES)}\n`
  }
  await writeFile(
    files.pois,
    `id,name,lat,lon,category\n${Array.from({ length: places }, placeRow).join('')}`,
  )

  const file = await open(files.checkins, 'w')
  let text = 'user,poi,time\n'
  for (let user = 0; user < users; user++) {
    let [time, district, place] = [1.6e9 + Math.floor(random() * 1e8), 0, 0]
    for (let checkin = 0; checkin < CHECKINS_A_USER; checkin++) {
      const beginsTrip = checkin === 0 || random() < 0.15
      if (beginsTrip) district = skewed(districts)
      else if (random() < 0.1) district = (district + 1) % districts
      if (beginsTrip || random() < 0.65) place = district * PLACES_A_DISTRICT + skewed(PLACES_A_DISTRICT)
      time += beginsTrip ? 200_000 : 600 + Math.floor(random() * 3600)
      text += `u${user},p${place},${time}\n`
    }
    if (text.length > 1 << 20) text = await file.write(text).then(() => '')
  }
  await file.write(text)
  await file.close()
  return files
}

/** Further trips of three places, drawn as the city's are, and so unseen by its model. */
export function unseenTrips(places: number, count: number): string[][] {
  const skewed = skewedBy(seededRandom(2))
  return Array.from({ length: count }, () => {
    const [first, trip] = [skewed(places / PLACES_A_DISTRICT) * PLACES_A_DISTRICT, new Set<string>()]
    while (trip.size < 3) trip.add(`p${first + skewed(PLACES_A_DISTRICT)}`)
    return [...trip]
  })
}

/** From places all over the city, each to the busiest place of its district. */
export function fourHourQueries(places: number, count: number): Query[] {
  return Array.from({ length: count }, (_, index) => {
    const start = (index * 7919) % places
    return {
      user: `u${start}`,
      start: `p${start}`,
      end: `p${start - (start % PLACES_A_DISTRICT)}`,
      budgetMinutes: 240,
    }
  })
}

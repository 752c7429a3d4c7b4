// A simulated city of 50,000 places, and a tenth of it.

import { open, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { seededRandom } from '../src/evaluation/statistics.js'
import { type Row, digits, inChild } from './measure.js'
import { inTemporaryFolder } from './native-model.js'
import type { Served, Trained } from './scale-child.js'

const PLACES_A_DISTRICT = 100
const CHECKINS_A_USER = 20
const CATEGORIES = 20

/** Districts lie on a grid, 1.2 km apart. A trip keeps to one or two, and favours their first places. */
async function simulate(folder: string, places: number): Promise<void> {
  const random = seededRandom(1)
  const skewed = (count: number): number => Math.floor(random() ** 2.5 * count)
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
    join(folder, 'places.csv'),
    `id,name,lat,lon,category\n${Array.from({ length: places }, placeRow).join('')}`,
  )

  const file = await open(join(folder, 'checkins.csv'), 'w')
  let text = 'user,poi,time\n'
  for (let user = 0; user < 10 * places; user++) {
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
}

function measure(places: number): Promise<Trained & Served> {
  return inTemporaryFolder(async (folder) => {
    await simulate(folder, places)
    return {
      ...(await inChild<Trained>('scale-child.ts', ['train', folder])),
      ...(await inChild<Served>('scale-child.ts', ['serve', folder])),
    }
  })
}

export async function scale(): Promise<Row[]> {
  const [tenth, whole] = [await measure(5_000), await measure(50_000)]
  const seconds = ({ loadMs, trainMs }: Trained): number => (loadMs + trainMs) / 1000
  const [slower, larger] = [seconds(whole) / seconds(tenth), whole.peakBytes / tenth.peakBytes]
  return [
    [
      `Load and train ${whole.checkins.toLocaleString('en')} check-ins`,
      `${digits(seconds(whole))} s (loading ${digits(whole.loadMs / 1000)})`,
      '300 s',
      seconds(whole) <= 300,
    ],
    ['Peak memory of that', `${digits(whole.peakBytes / 1e9)} GB`, '2 GB', whole.peakBytes <= 2e9],
    [
      'Open the model',
      `${digits(whole.openMs)} ms (${digits(whole.fileBytes / 1e6)} MB file, ${digits(whole.servingBytes / 1e6)} MB process)`,
      '1,000 ms',
      whole.openMs <= 1000,
    ],
    [
      'Median 4-hour query',
      `${digits(whole.medianMs)} ms (99th percentile ${digits(whole.slowMs)})`,
      'under 5 ms',
      whole.medianMs < 5,
    ],
    [
      'Time and memory, against a tenth of the city',
      `${digits(slower)}× and ${digits(larger)}×`,
      'at most 13×',
      slower <= 13 && larger <= 13,
    ],
  ]
}

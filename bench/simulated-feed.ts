// A simulated GTFS feed: buses along the streets of a square grid, with places beside some of their stops.

import { once } from 'node:events'
import { createWriteStream } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { seededRandom } from '../src/evaluation/statistics.js'

/** Those of New York's two feeds. */
const NEW_YORK = { stops: 2813, stopTimes: 1_740_000 }
const STOPS_A_LINE = 30
const SERVICES = { weekday: '1,1,1,1,1,0,0', saturday: '0,0,0,0,0,1,0', sunday: '0,0,0,0,0,0,1' }

function clock(seconds: number): string {
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60]
    .map((part) => String(Math.floor(part)).padStart(2, '0'))
    .join(':')
}

/** No two trips take the same times, so nothing is saved by sharing them. Gives the number of stop times. */
export async function simulateFeed(folder: string, timesNewYork: number): Promise<number> {
  const [side, random] = [Math.round(Math.sqrt(timesNewYork * NEW_YORK.stops)), seededRandom(1)]
  const write = (name: string, rows: string[]): Promise<void> =>
    writeFile(join(folder, name), `${rows.join('\n')}\n`)
  const stops = Array.from(
    { length: side * side },
    (_, stop) =>
      `${stop},Stop ${stop},${40 + 0.002 * Math.floor(stop / side)},${-74 + 0.0026 * (stop % side)}`,
  )
  const lines = Array.from({ length: Math.round(0.15 * stops.length) }, (_, line) => {
    const [along, across] = [Math.floor(random() * (side - STOPS_A_LINE)), Math.floor(random() * side)]
    const calls = Array.from({ length: STOPS_A_LINE }, (__, at) =>
      line % 2 ? across * side + along + at : (along + at) * side + across,
    )
    return line % 4 < 2 ? calls : calls.reverse()
  })
  await write('stops.txt', ['stop_id,stop_name,stop_lat,stop_lon', ...stops])
  await write('places.csv', ['id,name,lat,lon', ...stops])
  await write('agency.txt', ['agency_name,agency_timezone', 'Simulated,America/New_York'])
  await write('routes.txt', ['route_id,route_type', ...lines.map((_, line) => `${line},3`)])
  await write('calendar.txt', [
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date',
    ...Object.entries(SERVICES).map(([id, days]) => `${id},${days},20260101,20261231`),
  ])
  const [count, trips] = [
    Math.round((timesNewYork * NEW_YORK.stopTimes) / STOPS_A_LINE),
    ['trip_id,route_id,service_id'],
  ]
  const times = createWriteStream(join(folder, 'stop_times.txt'))
  times.write('trip_id,stop_id,stop_sequence,arrival_time,departure_time\n')
  for (let trip = 0; trip < count; trip++) {
    const [id, line] = [`a-long-id-as-feeds-have-them-${trip}`, trip % lines.length]
    trips.push(`${id},${line},${Object.keys(SERVICES)[Math.floor(3 * random())]}`)
    let seconds = 5 * 3600 + Math.floor(random() * 19 * 3600)
    const row = (stop: number, at: number): string => {
      const time = clock((seconds += 40 + Math.floor(20 * random())))
      return `${id},${stop},${at},${time},${time}\n`
    }
    if (!times.write(lines[line].map(row).join(''))) await once(times, 'drain')
  }
  await once(times.end(), 'finish')
  await write('trips.txt', trips)
  return count * STOPS_A_LINE
}

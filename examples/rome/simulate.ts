// Writes checkins.csv: simulated travellers with tastes, who walk between landmarks near each other.
// Run it with `npx tsx examples/rome/simulate.ts`.

import { writeFile } from 'node:fs/promises'
import { type Place, loadDataset, train } from 'triprec'
import { seededRandom } from '../../src/evaluation/statistics.js'

const TRAVELLERS = 180
const FAMOUS = ['colosseum', 'forum', 'pantheon', 'trevi', 'peter', 'vatican', 'navona', 'steps']
const STAY_MINUTES: Record<string, number> = { Ancient: 45, Museum: 80, Church: 25, Square: 15, Park: 30 }

const city = await train(await loadDataset({ pois: new URL('places.csv', import.meta.url) }))
const random = seededRandom(1)

function draw<T>(items: readonly T[], weight: (item: T) => number): T {
  let ball = random() * items.reduce((sum, item) => sum + weight(item), 0)
  return items.find((item) => (ball -= weight(item)) < 0) ?? items[0]
}

const rows = ['user,place,arrival,departure']
for (let traveller = 1; traveller <= TRAVELLERS; traveller++) {
  const taste = draw(city.categories, () => 1)
  const liking = ({ id, category }: Place): number =>
    (FAMOUS.includes(id) ? 4 : 1) * (category === taste ? 5 : 1)
  const firstDay = Date.UTC(2024, 3, 1 + Math.floor(random() * 180), 7)
  for (let day = 0; day < 1 + (traveller % 3); day++) {
    let time = firstDay + day * 86_400_000
    const after = (minutes: number): string =>
      new Date((time += Math.round(minutes) * 60_000)).toISOString().replace(':00.000', '')
    const visited: Place[] = []
    for (let stops = 2 + Math.floor(random() * 5); stops > 0; stops--) {
      const walk = (to: Place): number => (visited.length > 0 ? city.travelMinutes(visited[0].id, to.id) : 0)
      const next = draw(city.places, (place) =>
        visited.includes(place) ? 0 : liking(place) * Math.exp(-walk(place) / 7),
      )
      rows.push(
        [
          `u${traveller}`,
          next.id,
          after(walk(next) * 1.2),
          after(STAY_MINUTES[next.category] * (0.5 + random())),
        ].join(','),
      )
      visited.unshift(next)
    }
  }
}
await writeFile(new URL('checkins.csv', import.meta.url), `${rows.join('\n')}\n`)

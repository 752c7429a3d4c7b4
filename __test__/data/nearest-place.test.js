import test from 'ava'
import { createDataset, train } from 'triprec'
import { PlaceFinder } from '../../dist/data/checkins/nearest-place.js'
import { metresBetween } from '../../dist/data/positions.js'
import { seededRandom } from '../../dist/evaluation/statistics.js'

test('the nearest place is that of a search through all, also at a pole and across the antimeridian', (t) => {
  const random = seededRandom(1)
  for (const [lat, lon, spread] of [
    [46, 14, 0.02],
    [-17, 179.995, 0.01],
    [89.99, 0, 0.009],
  ]) {
    const somewhere = () => ({
      lat: lat + random() * spread,
      lon: ((lon + 180 + random() * (lat > 89 ? 360 : spread)) % 360) - 180,
    })
    const places = [{ lat: NaN, lon: NaN }, ...Array.from({ length: 60 }, somewhere)]
    const finder = new PlaceFinder(places)
    for (let round = 0; round < 500; round++) {
      const [position, metres] = [somewhere(), 300 * random()]
      const apart = places.map((place) => metresBetween(position, place) || Infinity)
      const least = Math.min(...apart)
      t.is(finder.nearest(position, metres), least <= metres ? apart.indexOf(least) : -1)
    }
  }
})

const pois = [
  { id: 'keep', lat: 46, lon: 14 },
  { id: 'mill', lat: 46.01, lon: 14 },
]
const at = (user, lat, more) => ({ user, time: 1.7e9 + lat * 1e4, lat, lon: 14, ...more })

test('check-ins without a place id go to the nearest place, and those far from any are counted', async (t) => {
  const checkins = [
    at('a', 46.001),
    at('a', 46.005),
    at('a', 46.009),
    at('b', 46.004),
    at('c', 46, { poi: 'mill' }),
  ]
  const dataset = await createDataset({ pois, checkins })
  t.deepEqual(dataset.stats, { users: 2, pois: 2, checkins: 3, visits: 3, trips: 2 })
  t.like(dataset.warnings[0], { code: 'FAR_FROM_PLACES', count: 2 })
  t.deepEqual(
    (await train(dataset)).places.map(({ visitors }) => visitors),
    [1, 2],
  )
  t.is((await createDataset({ pois, checkins, matchMetres: 600 })).stats.checkins, 5)
})

test('check-ins of another city are refused', async (t) => {
  await t.throwsAsync(createDataset({ pois, checkins: [at('a', 50)] }), {
    code: 'BAD_DATA',
    message: /within 200 metres/,
  })
})

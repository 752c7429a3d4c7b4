// A simulated city with planted tastes. All its places share one category and one district, so only the embedding can tell them apart.

import test from 'ava'
import { createDataset, evaluate, train } from 'triprec'
import { checkinsOf, seededRandom } from '../helpers/cities.js'

const [TASTES, PLACES, USERS] = [4, 120, 200]
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const tasteOf = (id) => Number(id.slice(1)) % TASTES

/** Each user makes four trips from the gate. With the chance `loyalty` a stop is to their taste, and otherwise any place. */
function rowsOf(loyalty) {
  const random = seededRandom(1)
  const below = (count) => Math.floor(random() * count)
  const ids = ['gate', ...many(PLACES, (index) => `p${index}`)]
  const pois = ids.map((id) => ({
    id,
    category: 'Monument',
    lat: 45 + random() / 300,
    lon: 9 + random() / 300,
  }))
  const stop = (user) =>
    `p${random() < loyalty ? TASTES * below(PLACES / TASTES) + (user % TASTES) : below(PLACES)}`
  const trips = many(4 * USERS, (trip) => [
    `u${trip >> 2}`,
    ['gate', ...new Set(many(3, () => stop(trip >> 2)))],
  ])
  return { pois, trips }
}

const datasetOf = ({ pois, trips }) => createDataset({ pois, checkins: checkinsOf(trips) })
const planted = rowsOf(0.8)

test('the embedding recovers the planted tastes, of places, users and histories', async (t) => {
  const model = await train(await datasetOf(planted))
  const agreement = (count, rank) =>
    many(count, (index) => rank(index).filter(({ id }) => tasteOf(id) === index % TASTES).length).reduce(
      (sum, found) => sum + found / 10 / count,
      0,
    )
  const unseen = (traveller, seen) =>
    model.rankPlaces({ ...traveller, avoid: ['gate', ...seen] }, { limit: 10 })
  const pastOf = (user) => planted.trips.slice(4 * user, 4 * user + 4).flatMap(([, places]) => places)
  const shares = {
    places: agreement(PLACES, (place) => model.similar(`p${place}`, { limit: 10 })),
    users: agreement(USERS, (user) => unseen({ user: `u${user}` }, pastOf(user))),
    histories: agreement(USERS, (user) => unseen({ history: pastOf(user) }, pastOf(user))),
  }
  t.log(shares)
  for (const [name, share] of Object.entries(shares)) t.true(share > 0.8, `${name}: chance gives a quarter`)
})

test.serial(
  'new-places finds a gain from knowing the user where there are tastes, and none without',
  async (t) => {
    const gains = async (rows) => {
      const { results } = await evaluate(await datasetOf(rows), { protocol: 'new-places', folds: 2 })
      t.log(results.map(({ method, recall }) => `${method} ${recall.toFixed(3)}`).join(', '))
      return [0, 2].map((known) => results[known].recall - results[known + 1].recall)
    }
    for (const gain of await gains(planted)) t.true(gain > 0.04)
    for (const gain of await gains(rowsOf(0))) t.true(Math.abs(gain) < 0.03)
  },
)

test.serial(
  "new-places tests a returning user's last trip, on the places that are new to them",
  async (t) => {
    const trips = [
      ['back', ['p0', 'p1']],
      ['back', ['p2', 'p3']],
      ['back', ['p1', 'p4', 'p2', 'p5']],
      ['nothing new', ['p0', 'p1', 'p2']],
      ['nothing new', ['p6', 'p2']],
      ['once', ['p0', 'p1', 'p2', 'p3']],
    ]
    const options = { protocol: 'new-places', methods: ['ranker-full'] }
    const { perQuery } = await evaluate(await datasetOf({ ...planted, trips }), options)
    t.like(perQuery, [{ truth: ['p1', 'p4', 'p5'] }])
    const [{ route, recall }] = perQuery
    t.deepEqual([perQuery.length, route.length, route[0]], [1, 6, 'p1'])
    t.false(['p0', 'p2', 'p3'].some((id) => route.includes(id)))
    t.is(recall, ['p4', 'p5'].filter((id) => route.includes(id)).length / 2)
    await t.throwsAsync(evaluate(await datasetOf({ ...planted, trips: trips.slice(3) }), options), {
      code: 'BAD_DATA',
      message: /nothing to test on/,
    })
  },
)

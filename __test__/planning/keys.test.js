// One of triprec's keys is obeyed or refused, wherever it stands and whatever realm its value is from.

import { runInNewContext } from 'node:vm'
import test from 'ava'
import { createDataset, evaluate, loadDataset, solve, train } from 'triprec'
import { innerIds, trainRome } from '../helpers/cities.js'
import { ROME } from '../helpers/files.js'

const [model, dataset] = [await trainRome(), await loadDataset(ROME)]
const QUERY = { start: 'colosseum', end: 'pantheon', budgetMinutes: 300 }
const PROBLEM = { travel: [[0]], profit: [0], start: 0, end: 0, budget: 1 }

const MISPLACED = [
  ['pace', () => model.recommend({ ...QUERY, days: [{}, { pace: 'typical' }] })],
  ['stays', () => model.recommend({ ...QUERY, days: [{ stays: { forum: 5 } }] })],
  ['maxSpend', () => model.recommend({ ...QUERY, days: [{}, { maxSpend: 10 }] })],
  ['solver', () => model.recommend({ ...QUERY, solver: 'exact' })],
  ['avoid', () => model.recommend(QUERY, { avoid: ['trevi'] })],
  ['user', () => model.recommendMany([QUERY], { user: 'u5' })],
  ['mustVisit', () => model.rankPlaces({ mustVisit: ['trevi'] })],
  ['limit', () => model.rankPlaces({ limit: 3 })],
  ['user', () => model.similar('trevi', { user: 'u5' })],
  ['avoid', () => solve({ ...PROBLEM, avoid: [0] })],
  ['timeLimitMs', () => solve({ ...PROBLEM, timeLimitMs: 5 })],
  ['scorer', () => solve(PROBLEM, { scorer: 'ctq' })],
  ['speedKmh', () => train(dataset, { speedKmh: 3 })],
  ['epochs', () => evaluate(dataset, { epochs: 3 })],
  ['nonZeroStays', () => loadDataset({ ...ROME, nonZeroStays: true })],
]

test('a key in the wrong argument is refused, with where it belongs', async (t) => {
  for (const [key, call] of MISPLACED) {
    await t.throwsAsync(async () => call(), {
      code: 'INVALID_INPUT',
      message: new RegExp(`"${key}". It belongs in`),
    })
  }
})

test("the caller's own keys are left alone, and one object may serve as query and options", async (t) => {
  const both = { ...QUERY, scorer: 'ctq', requestId: 7 }
  t.deepEqual(await model.recommend(both, both), await model.recommend(QUERY, { scorer: 'ctq' }))
  const route = ['colosseum', 'forum', 'pantheon']
  t.is(model.score(route, { ...QUERY, user: 'u5' }), model.score(route, { user: 'u5' }))
})

test('rankPlaces leaves out the places and categories to avoid', (t) => {
  const all = model.rankPlaces({}, { limit: 100 })
  const rest = all.slice(1).filter(({ category }) => category !== 'Church')
  t.deepEqual(model.rankPlaces({ avoid: [all[0].id, 'Church'] }, { limit: 12 }), rest.slice(0, 12))
})

test('a Map or a Date from another realm is read, and a collection that cannot be is refused', async (t) => {
  const foreign = runInNewContext(
    `({ stays: new Map([['colosseum', 7]]), startTime: new Date('2025-06-17T08:00Z') })`,
  )
  const { stops } = await model.recommend({ ...QUERY, ...foreign })
  t.like(stops[0], { stayMinutes: 7, arrivalTime: '2025-06-17T10:00:00+02:00' })
  const checkins = runInNewContext(
    `[0, 9].map((hour) => ({ user: 'u', poi: 'a', time: new Date(2025, 1, 1, hour) }))`,
  )
  t.is((await createDataset({ pois: [{ id: 'a', lat: 45, lon: 9 }], checkins })).stats.trips, 2)
  await t.throwsAsync(model.recommend({ ...QUERY, stays: new Set(['forum']) }), {
    message: /stays .* not a Set/,
  })
  await t.throwsAsync(model.recommend(QUERY, new Map([['solver', 'exact']])), { message: /not a Map/ })
})

test('spellings of one category share its cap', async (t) => {
  const pois = ['Museum', 'museum', 'MUSEUM', 'Park'].map((category, id) => ({
    id,
    category,
    lat: 45,
    lon: 9 + id / 1e4,
  }))
  const city = await train(await createDataset({ pois }))
  const hotel = { lat: 45, lon: 9 }
  for (const maxPerCategory of [1, { Museum: 1 }]) {
    const trip = await city.recommend({
      start: hotel,
      end: hotel,
      budgetMinutes: 600,
      maxPerCategory,
      whyNot: true,
    })
    t.is(innerIds(trip).length, 2)
    t.deepEqual(
      trip.leftOut.map(({ reason }) => reason),
      ['category-cap', 'category-cap'],
    )
  }
})

// The parts of bench/ on which the docs' figures rest.

import test from 'ava'
import { createDataset, evaluate } from 'triprec'
import { tsImport } from 'tsx/esm/api'
import { checkinsOf, plantedCity, plantedRows } from '../helpers/cities.js'

const bench = (file) => tsImport(`../../bench/${file}.ts`, import.meta.url)
const { isSignificant, pairedLead } = await bench('study/paired')
const { outcomesOf } = await bench('study/authors-steps')
const { areaUnderCurve, splitTrips } = await bench('held-out-ranking')
const { internalsOf } = await bench('native-model')

test('a lead weighs cities or trips alike, and pairs each trip with itself', async (t) => {
  const first = { Edin: [0.25, 0.5, 1], Osak: [1] }
  const second = { Edin: [0, 0.25, 0.75], Osak: [0.25] }
  const byCity = await pairedLead(first, second, 'cities')
  // Each city's gap is constant, so resampling within the cities changes nothing.
  for (const value of [byCity.f1, ...byCity.interval]) t.true(Math.abs(value - 0.5) < 1e-12)
  t.like(await pairedLead(first, second, 'trips'), { f1: 0.375, interval: [0.25, 0.625] })
  await t.throwsAsync(pairedLead(first, { Edin: [0] }, 'trips'), { message: /not paired/ })
})

test('a lead is significant only if its interval leaves out zero', async (t) => {
  const lead = (first) => pairedLead({ Edin: first }, { Edin: [0.5, 0.5, 0.5] }, 'cities')
  t.true(isSignificant(await lead([1, 0.75, 1])))
  t.true(isSignificant(await lead([0, 0.25, 0])))
  t.false(isSignificant(await lead([1, 0, 1])))
})

test('a development city cannot be pooled', async (t) => {
  for (const city of ['Melb', 'New York', 'Pisa', 'Florence']) {
    const scores = { Edin: [1], [city]: [1] }
    await t.throwsAsync(pairedLead(scores, scores, 'trips'), { message: /development data/ })
  }
})

test("the steps to the authors' protocol start from `paper`, and drop users with one trip", async (t) => {
  const { pois, trips } = plantedRows(30)
  const checkins = checkinsOf([...trips, ['loner', ['g0', 'm1', 'g1']]])
  checkins.forEach((checkin, index) => (checkin.end += (index * 37) % 600))
  const dataset = await createDataset({ pois, checkins })
  const { perQuery } = await evaluate(dataset, { protocol: 'paper', methods: ['c-alns'], folds: 'loo' })
  const outcomes = await outcomesOf(dataset)
  t.deepEqual(
    outcomes.map(({ trip, ours }) => [trip, ours]),
    perQuery.map(({ trip, f1 }) => [trip, f1]),
  )
  t.deepEqual(
    outcomes.map(({ theirs }) => theirs !== undefined),
    perQuery.map(({ user }) => perQuery.filter((query) => query.user === user).length > 1),
  )
})

test('the AUC is the share of pairs in the right order, with ties as halves', (t) => {
  t.is(areaUnderCurve([3, 2, 1, 0], [0, 1]), 1)
  t.is(areaUnderCurve([3, 2, 1, 1], [0, 3]), 2.5 / 4)
})

test('a split trains on no held-out trip, and on some trip of every tested user', async (t) => {
  const { training, heldOut } = splitTrips(internalsOf(await plantedCity(30)).log, 5)
  t.deepEqual([training.length, heldOut.length], [25, 5])
  t.is(new Set([...training, ...heldOut].map(({ trip }) => trip)).size, 30)
  t.true(heldOut.every(({ user }) => training.some((trip) => trip.user === user)))
})

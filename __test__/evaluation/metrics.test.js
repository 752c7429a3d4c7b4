import test from 'ava'
import { compareTrips } from '../../dist/evaluation/metrics.js'
import { bootstrap, chiSquareTail, quantile, twoSampleChiSquare } from '../../dist/evaluation/statistics.js'

test('a worked example', (t) => {
  // Stops: 2 of 3 found, with 4 given. With endpoints: 4 of 5, with 6 given.
  // Pairs: of the 6 among s, b, a, e, only (b, a) is out of order; the trips have 10 and 15 pairs.
  t.deepEqual(compareTrips([...'sabce'], [...'sbxaye']), {
    recall: 2 / 3,
    precision: 2 / 4,
    f1: 4 / 7,
    recallStar: 4 / 5,
    precisionStar: 4 / 6,
    f1Star: 8 / 11,
    pairsF1: 10 / 25,
  })
})

test('the true trip scores one, a direct walk only on its endpoints, and a failure zero', (t) => {
  t.true(Object.values(compareTrips([...'sabe'], [...'sabe'])).every((value) => value === 1))
  t.like(compareTrips([...'sae'], [...'se']), { f1: 0, precision: 0, f1Star: 0.8, pairsF1: 0.5 })
  t.true(Object.values(compareTrips([...'sae'], [])).every((value) => value === 0))
})

test("the bootstrap interval of a coin's mean is the normal one", async (t) => {
  const [low, high] = await bootstrap(
    Array.from({ length: 400 }, (_, index) => index % 2),
    1,
  )
  // 0.5 ± 1.96 × 0.5 / √400.
  t.true(Math.abs(low - 0.451) < 0.006 && Math.abs(high - 0.549) < 0.006)
  t.is(quantile([4, 1, 3, 2], 0.5), 2.5)
})

test('chi-square matches its tables', (t) => {
  for (const [statistic, freedom] of [
    [3.841, 1],
    [5.991, 2],
    [11.07, 5],
    [41.337, 28],
  ])
    t.is(chiSquareTail(statistic, freedom).toFixed(4), '0.0500')
  // The 2 × 2 table (10, 20; 30, 10) has the statistic 70 · (10·10 − 20·30)² / (30 · 40 · 40 · 30).
  t.true(
    Math.abs(twoSampleChiSquare([10, 0, 20], [30, 0, 10]) - chiSquareTail((70 * 500 ** 2) / 1_440_000, 1)) <
      1e-12,
  )
  t.true(twoSampleChiSquare([1, 2], [2, 4]) > 0.999)
})

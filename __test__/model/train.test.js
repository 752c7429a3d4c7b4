import { readFileSync } from 'node:fs'
import test from 'ava'
import { loadDataset, train } from 'triprec'
import { plantedCity } from '../helpers/cities.js'
import { ROME, cli, temporary } from '../helpers/files.js'

const dataset = await loadDataset(ROME)

test('a seed gives one model file on any number of threads, and another seed another', async (t) => {
  const trained = async (seed, threads) => {
    const out = temporary()
    await cli(['train', '--checkins', ROME.checkins, '--pois', ROME.pois, '--out', out, '--seed', seed], {
      env: { RAYON_NUM_THREADS: threads },
    })
    return readFileSync(out)
  }
  const first = await trained('7', '1')
  t.true(first.equals(await trained('7', '4')))
  t.false(first.equals(await trained('8', '1')))
})

test('progress rises to its total', async (t) => {
  const steps = []
  await train(dataset, { epochs: 3000, onProgress: (step) => steps.push(step) })
  t.true(steps.every(({ done }, index) => index === 0 || done > steps[index - 1].done))
  t.is(steps.at(-1).done, steps.at(-1).total)
})

test('training stops on an abort, and when its callback throws', async (t) => {
  const controller = new AbortController()
  await t.throwsAsync(
    train(dataset, { epochs: 100_000, signal: controller.signal, onProgress: () => controller.abort() }),
    { code: 'ABORTED' },
  )
  await t.throwsAsync(train(dataset, { signal: controller.signal }), { code: 'ABORTED' })
  const mine = new Error('mine')
  const onProgress = () => {
    throw mine
  }
  await t.throwsAsync(train(dataset, { epochs: 100_000, onProgress }), { is: mine })
})

test('divergence and wrong settings are errors', async (t) => {
  await t.throwsAsync(train(dataset, { learningRate: 100 }), { code: 'DIVERGED', message: /learningRate/ })
  await t.throwsAsync(train(dataset, { dimensions: 1e9 }), { code: 'LIMIT_EXCEEDED' })
  for (const options of [
    { epochs: 0 },
    { seed: -1 },
    { learningRate: NaN },
    { onProgress: 1 },
    { dimension: 3 },
  ]) {
    await t.throwsAsync(train(dataset, options), { code: 'INVALID_INPUT' })
  }
  await t.throwsAsync(train({}), { code: 'INVALID_INPUT' })
})

test('ranked and similar places recover the planted tastes', async (t) => {
  const model = await train(await plantedCity())
  const kinds = (places) =>
    places
      .filter(({ category }) => category !== 'Gate')
      .slice(0, 3)
      .map(({ category }) => category)
  t.deepEqual(kinds(model.rankPlaces({ user: 'art1' })), ['Museum', 'Museum', 'Museum'])
  t.deepEqual(kinds(model.rankPlaces({ history: ['p0', 'p1'] })), ['Park', 'Park', 'Park'])
  t.deepEqual(kinds(model.similar('m1')), ['Museum', 'Museum', 'Museum'])
  t.is(model.similar('x0', { limit: 1 })[0].id, 'x1')
  t.true(Math.abs(model.rankPlaces({}, { limit: 99 }).reduce((sum, { score }) => sum + score, 0) - 1) < 1e-9)
})

import { writeFileSync } from 'node:fs'
import test from 'ava'
import { createDataset, train } from 'triprec'
import { tsImport } from 'tsx/esm/api'
import { trainRome } from './helpers/cities.js'
import { temporary } from './helpers/files.js'

const { createService } = await tsImport('../examples/service/app.ts', import.meta.url)
const QUERY = { start: 'colosseum', end: 'pantheon', budgetMinutes: 240 }

async function start(t) {
  const file = temporary()
  await (await trainRome()).save(file)
  const app = await createService(file)
  const address = await app.listen({ host: '127.0.0.1', port: 0 })
  t.teardown(() => app.close())
  const post = async (path, body = {}, signal) => {
    const response = await fetch(address + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', connection: 'close' },
      body: JSON.stringify(body),
      signal,
    })
    return { status: response.status, ...(await response.json()) }
  }
  return { file, post }
}

test('errors become status codes', async (t) => {
  const { post } = await start(t)
  t.like(await post('/trips', QUERY), { status: 200, optimal: true })
  t.like(await post('/trips', { start: 'forum' }), { status: 400 })
  t.like(await post('/trips', { ...QUERY, pace: 'slow' }), { status: 400, code: 'INVALID_INPUT' })
  t.like(await post('/trips', { ...QUERY, end: 'Panteon' }), { status: 404, suggestions: ['Pantheon'] })
  t.like(await post('/trips', { ...QUERY, budgetMinutes: 1 }), { status: 422, code: 'BUDGET_TOO_SMALL' })
})

test('it serves on after a disconnect, keeps its model if a new one is bad, and swaps a good one in', async (t) => {
  const { file, post } = await start(t)
  await t.throwsAsync(
    post('/trips?solver=exact', { ...QUERY, days: 2, budgetMinutes: 500 }, AbortSignal.timeout(50)),
    { any: true },
  )
  writeFileSync(file, 'half a model')
  t.like(await post('/model/reload'), { status: 500, code: 'MODEL_CORRUPT' })
  t.like(await post('/trips', QUERY), { status: 200 })
  await (await train(await createDataset({ pois: [{ id: 'only', lat: 45, lon: 9 }] }))).save(file)
  t.like(await post('/model/reload'), { status: 200, places: 1 })
  t.like(await post('/trips', QUERY), { status: 404 })
})

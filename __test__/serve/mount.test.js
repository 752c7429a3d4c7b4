// triprec/serve within a server of one's own.

import { once } from 'node:events'
import test from 'ava'
import express from 'express'
import { Hono } from 'hono'
import { loadDataset, train } from 'triprec'
import { createService } from 'triprec/serve'
import { trainRome } from '../helpers/cities.js'
import { script } from '../helpers/files.js'
import { MONACO } from '../helpers/monaco.js'
import { testWithData } from '../helpers/public-data.js'
import { mount, until } from '../helpers/service.js'

const rome = await trainRome()
const QUERY = { start: 'colosseum', end: 'pantheon', budgetMinutes: 240 }
const POST = { method: 'POST', body: JSON.stringify(QUERY), headers: { 'content-type': 'application/json' } }
const asJson = (value) => JSON.parse(JSON.stringify(value))
const expected = asJson(await rome.recommend(QUERY))

test("Hono mounts it behind the host's own check, under any host name", async (t) => {
  const { fetch } = await createService({ models: [rome], basePath: '/planner/' })
  const app = new Hono().all('/planner/*', (own) =>
    own.req.header('authorization') ? fetch(own.req.raw) : own.body(null, 401),
  )
  const ask = (path, request) =>
    app.request(`https://travel.example${path}`, { ...request, headers: { authorization: 'yes' } })
  t.is((await app.request('/planner/trips', POST)).status, 401)
  t.deepEqual(await (await ask('/planner/trips', POST)).json(), expected)
  t.is((await ask('/planner?days=2')).headers.get('location'), '/planner/?days=2')
  t.regex(await (await ask('/planner/')).text(), /<title>triprec/)
  t.regex((await (await ask('/planner/nothing')).json()).message, /\/planner\/openapi.json/)
})

test('Express mounts it, with a body parser or without, and its globals stay its own', async (t) => {
  const [{ listener }, globals] = [await createService({ models: [rome] }), [Request, Response]]
  const app = express().use('/plain', listener).use('/parsed', express.json(), listener)
  const server = app.listen(0, '127.0.0.1')
  await once(server, 'listening')
  t.teardown(() => server.close().closeAllConnections())
  const url = `http://127.0.0.1:${server.address().port}`
  for (const path of ['plain', 'parsed'])
    t.deepEqual(await (await fetch(`${url}/${path}/trips`, POST)).json(), expected)
  t.is((await fetch(`${url}/plain?days=2`)).url, `${url}/plain/?days=2`)
  t.deepEqual([Request, Response], globals)
})

test("a request's signal stops its work, a body without end is cut off, and a failing hook costs nothing", async (t) => {
  const [records, lines, client] = [[], [], new AbortController()]
  const onRequest = async (record) => {
    records.push(record)
    throw new Error('the disk is full')
  }
  const call = await mount(t, { models: [rome], onRequest, log: (line) => lines.push(line) })
  const hard = { ...QUERY, days: 3, budgetMinutes: 500 }
  const slow = call('/trips?solver=exact&timeLimitMs=2000', hard, { signal: client.signal })
  await until(async () => (await call('/health')).body.running === 1)
  client.abort()
  await slow
  t.like(records.at(-1), { status: 499, code: 'ABORTED' })
  const body = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(1000)) })
  t.is((await call('/trips', QUERY, { body, duplex: 'half' })).status, 413)
  t.regex(lines[0], /onRequest: the disk is full/)
})

test('a service does not keep its process alive', async (t) => {
  const { code, stderr } = await script(`
    import { createService } from 'triprec/serve'
    import { townFolder } from './__test__/helpers/towns.js'
    await createService({ models: await townFolder() })`)
  t.is(code, 0, stderr)
})

testWithData(
  "a map is the library's, however its box is written, and a trip's page has it too",
  async (t) => {
    const monaco = await train(await loadDataset({ osm: MONACO }))
    const call = await mount(t, { models: { rome, monaco } })
    const box = [7.41, 43.72, 7.44, 43.75]
    const map = asJson(monaco.map(box, { language: 'en' }))
    t.true(map.features.length > 10 && map.labels.length > 10)
    t.deepEqual((await call(`/map?bbox=${box}&language=en`)).body, map)
    t.deepEqual((await call(`/map?${box.map((side) => `bbox=${side}`).join('&')}&language=en`)).body, map)
    t.is((await call(`/map?bbox=${box}&bbox=${box}`)).status, 400)

    const query = { start: { lat: 43.7365, lon: 7.4205, name: '"features":[]' }, budgetMinutes: 200 }
    const [, data] = /^<script>const data = (.*)$/m.exec(
      (await call('/trips/export?format=html', query)).body,
    )
    t.deepEqual(JSON.parse(data).streets, asJson(monaco.map(await monaco.recommend(query))))
  },
)

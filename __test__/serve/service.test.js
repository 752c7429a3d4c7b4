import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import test from 'ava'
import { createDataset, train } from 'triprec'
import { QUERY_KEYS } from '../../dist/planning/keys.js'
import { trainRome } from '../helpers/cities.js'
import { cli, script, temporary } from '../helpers/files.js'
import { startService, until } from '../helpers/service.js'

const model = await trainRome()
const QUERY = { start: 'colosseum', end: 'pantheon', budgetMinutes: 240 }
/** It runs until its time limit. */
const SLOW = ['/trips?solver=exact&timeLimitMs=2000', { ...QUERY, days: 3, budgetMinutes: 500 }]

async function start(t, ...flags) {
  const file = temporary()
  await model.save(file)
  const service = await startService(t, ['serve', '--model', file, ...flags])
  const running = (count) => until(async () => (await service.call('/health')).body.running === count)
  return { ...service, file, running }
}

test.serial("trips and schedules are the library's, in any format", async (t) => {
  const { call, url, log } = await start(t)
  const asJson = (value) => JSON.parse(JSON.stringify(value))
  t.regex(url, /^http:\/\/127\.0\.0\.1:/)
  t.deepEqual((await call('/trips', QUERY)).body, asJson(await model.recommend(QUERY)))
  const options = { solver: 'alns', scorer: 'ctq', seed: 3, paths: true }
  t.deepEqual(
    (await call(`/trips?${new URLSearchParams(options)}`, QUERY)).body,
    asJson(await model.recommend(QUERY, options)),
  )
  const own = { ...QUERY, stops: ['trevi', 'forum'], budgetMinutes: 30 }
  t.deepEqual((await call('/schedule', own)).body, asJson(await model.schedule(own)))
  const { headers, body } = await call('/trips?format=ics', { ...QUERY, startTime: '2025-06-14T09:30' })
  t.is(headers['content-type'], 'text/calendar; charset=utf-8')
  t.regex(body, /^BEGIN:VCALENDAR/)
  t.regex(log(), /no authentication/)
  t.regex((await call('/trips', { ...QUERY, exclude: [] })).body.notes.at(-1), /no field "exclude"/)
})

test.serial('errors have a status, a code and a message that names the cause', async (t) => {
  const { call } = await start(t)
  for (const [path, query, status, code, message] of [
    ['/trips', '{"start":', 400, 'INVALID_INPUT', /JSON/],
    ['/trips', [], 400, 'INVALID_INPUT', /plain object/],
    ['/trips', { ...QUERY, booking: [] }, 400, 'INVALID_INPUT', /"bookings"/],
    ['/trips', { ...QUERY, solver: 'ilp' }, 400, 'INVALID_INPUT', /in the address/],
    ['/trips?timeLimitMs=1e9', QUERY, 400, 'INVALID_INPUT', /0 to 2000/],
    ['/trips?solvr=ilp', QUERY, 400, 'INVALID_INPUT', /"solvr".*takes.*solver/],
    ['/trips?format=ics', QUERY, 400, 'INVALID_INPUT', /startTime/],
    ['/trips', { ...QUERY, end: 'Panteon' }, 404, 'UNKNOWN_PLACE', /Pantheon/],
    ['/trips', { ...QUERY, budgetMinutes: 1 }, 422, 'BUDGET_TOO_SMALL', /minutes/],
    ['/trips', { ...QUERY, user: 'u'.repeat(70_000) }, 413, 'BODY_TOO_LARGE', /65536/],
    ['/trips', undefined, 405, 'METHOD_NOT_ALLOWED', /POST/],
    ['/map', undefined, 400, 'INVALID_INPUT', /bbox is required/],
    [`/places?q=${'a'.repeat(200_000)}`, undefined, 431, 'HEADERS_TOO_LARGE', /too long/],
    ['/nothing', undefined, 404, 'NOT_FOUND', /openapi/],
  ]) {
    const answer = await call(path, query)
    t.like(answer, { status, body: { code } }, path)
    t.regex(answer.body.message, message)
  }
  const chunked = { headers: { 'transfer-encoding': 'chunked' } }
  t.is((await call('/trips', ' '.repeat(70_000), chunked)).status, 413)
  t.is((await call('/trips', QUERY, chunked)).status, 200)
})

test.serial('places are found by name, with a slip, by id and by position', async (t) => {
  const { call } = await start(t)
  const ids = async (search) => (await call(`/places?${search}`)).body.map(({ id }) => id)
  t.deepEqual(await ids('q=fountain+TRÉVI'), ['trevi'])
  t.deepEqual(await ids('q=Panteon'), ['pantheon'])
  t.deepEqual(await ids('q=zzzz'), [])
  t.deepEqual(await ids('id=trevi&id=nowhere&id=forum'), ['trevi', 'forum'])
  t.deepEqual(
    await ids('limit=3'),
    model.rankPlaces({}, { limit: 3 }).map(({ id }) => id),
  )
  const west = model.places.filter(({ lon }) => lon <= 12.46).map(({ id }) => id)
  t.true(west.length > 0)
  t.deepEqual((await ids('bbox=12,41,12.46,42&limit=99')).sort(), west.sort())
})

test.serial('the OpenAPI document has every field of a query, and its examples work', async (t) => {
  const { call } = await start(t)
  const { paths, components } = (await call('/openapi.json')).body
  for (const [path, more] of [
    ['/trips', []],
    ['/schedule', ['stops']],
  ]) {
    const { schema: named, example } = paths[path].post.requestBody.content['application/json']
    const schema = components.schemas[named.$ref.split('/').at(-1)]
    t.deepEqual(Object.keys(schema.properties), [...QUERY_KEYS, ...more])
    for (const [key, { description }] of Object.entries(schema.properties))
      t.regex(description, /^[^*]+\.$/, key)
    t.is((await call(path, example)).status, 200)
  }
})

test.serial("on loopback, another site's name or form is refused", async (t) => {
  const { call, url } = await start(t, '--allow-host', 'Trips.Test')
  const statusFor = async (host) => (await call('/health', undefined, { headers: { host } })).status
  for (const host of ['localhost:1', '127.0.0.1', '[::1]:80', 'LOCALHOST.', 'trips.test:443'])
    t.is(await statusFor(host), 200, host)
  for (const host of ['other.test', 'localhost.other.test', '127.0.0.1.other.test'])
    t.is(await statusFor(host), 403, host)
  const from = async (origin) =>
    (await call('/trips', QUERY, { headers: { origin, 'content-type': 'text/plain' } })).status
  t.deepEqual([await from(url), await from('http://other.test')], [200, 403])
})

test.serial('overload is answered with 503, and the service goes on after a client leaves', async (t) => {
  const { call, running } = await start(t, '--max-requests', '1')
  const client = new AbortController()
  const slow = call(...SLOW, { signal: client.signal }).catch(() => 'left')
  await running(1)
  t.like(await call('/trips', QUERY), {
    status: 503,
    headers: { 'retry-after': '1' },
    body: { code: 'OVERLOADED' },
  })
  client.abort()
  t.is(await slow, 'left')
  await running(0)
  t.is((await call('/trips', QUERY)).status, 200)
})

test.serial('a request that outlasts the timeout is stopped', async (t) => {
  const { call } = await start(t, '--timeout', '200')
  t.like(await call(...SLOW), { status: 422, body: { code: 'TIMED_OUT' } })
})

test.serial('a replaced model is taken up without a failed request, and a broken one is not', async (t) => {
  const { call, file, log } = await start(t)
  const statuses = new Set()
  const healthIs = (expected) =>
    until(async () => {
      const anywhere = { start: { lat: 41.9, lon: 12.48 }, budgetMinutes: 120 }
      for (const { status } of await Promise.all([1, 2, 3].map(() => call('/trips', anywhere))))
        statuses.add(status)
      const { places, modelIsStale } = (await call('/health')).body
      return [places, modelIsStale].join() === expected.join()
    })
  writeFileSync(file, 'half a model')
  await healthIs([model.places.length, true])
  await (await train(await createDataset({ pois: [{ id: 'only', lat: 41.9, lon: 12.48 }] }))).save(file)
  await healthIs([1, false])
  t.deepEqual([...statuses], [200])
  t.like((await call('/places')).body, [{ id: 'only' }])
  t.regex(log(), /from before stays in use[^]*Took up the new/)
})

test.serial('on SIGTERM it answers what is under way, and ends with status 0', async (t) => {
  const { call, child, exit, running, url } = await start(t)
  const unused = connect(new URL(url).port, '127.0.0.1').on('error', () => {})
  await once(unused, 'connect')
  const slow = call(...SLOW)
  await running(1)
  child.kill('SIGTERM')
  t.is((await slow).status, 200)
  t.deepEqual(await exit, [0, null])
})

test.serial('a port that is taken, and a bad flag, are named', async (t) => {
  const { url, file } = await start(t)
  t.regex(
    (await cli(['serve', '--model', file, '--port', new URL(url).port])).stderr,
    /another program has that port/,
  )
  t.regex((await cli(['serve', '--model', file, '--port', '70000'])).stderr, /--port must be/)
  t.regex((await cli(['serve', '--model', temporary()])).stderr, /FILE_ERROR/)
})

test.serial('the demo serves Rome', async (t) => {
  const { call } = await startService(t, ['demo', '--serve'])
  t.like((await call('/city')).body, { timeZone: 'Europe/Rome', places: model.places.length })
  t.regex((await call('/')).body, /<title>triprec/)
})

test.serial('no other command loads the framework, or the SDK for assistants', async (t) => {
  const hook =
    'export const resolve = (name, context, next) => /hono|modelcontextprotocol/.test(name) ? Promise.reject(new Error(name)) : next(name, context)'
  const without = (...args) =>
    script(`
      import { register } from 'node:module'
      register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(hook)}`)})
      process.argv = [process.execPath, ...${JSON.stringify(args)}]
      await import('triprec')
      await import('./dist/cli/main.js')`)
  t.regex((await without('demo')).stdout, /Pantheon/)
  t.regex((await without('demo', '--serve', '--port', '0')).stderr, /Error: .*hono/)
  t.regex((await without('mcp', '--model', 'any')).stderr, /Error: .*modelcontextprotocol/)
})

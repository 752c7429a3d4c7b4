// What a load balancer, a page of another site and an operator need of the service.

import { once } from 'node:events'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import test from 'ava'
import { trainRome } from '../helpers/cities.js'
import { cli, temporary } from '../helpers/files.js'
import { startService, until } from '../helpers/service.js'

const file = temporary(undefined, 'rome.triprec')
await (await trainRome()).save(file)
const QUERY = { start: 'colosseum', end: 'pantheon', budgetMinutes: 240 }
const APP = 'https://app.example'

const start = (t, ...flags) => startService(t, ['serve', '--model', `rome=${file}`, ...flags])
const socketTo = (url) => connect(new URL(url).port, '127.0.0.1')
const recordsIn = (log) => (log.match(/^\{.*\n/gm) ?? []).map((line) => JSON.parse(line))

test.serial("a probe may send the pod's address or no host, and nothing else may", async (t) => {
  const { call, url } = await start(t, '--allow-host', 'trips.test')
  const statusOf = async (path, host) => (await call(path, undefined, { headers: { host } })).status
  for (const host of ['10.1.2.3:8080', '[fd00::7]:8080'])
    t.deepEqual(
      await Promise.all(['/health', '/metrics', '/places', '/'].map((path) => statusOf(path, host))),
      [200, 200, 403, 403],
    )
  t.is(await statusOf('/health', '10.1.2.3.other.test'), 403)
  const probe = socketTo(url)
  probe.write('GET /health HTTP/1.0\r\n\r\n')
  t.regex(await text(probe), /^HTTP\/1.1 200/)
})

test.serial('an idle connection is kept for over a minute, or as long as the flag says', async (t) => {
  const answerOn = async (socket) => {
    socket.write('GET /health HTTP/1.1\r\nHost: localhost\r\n\r\n')
    return String(await once(socket, 'data'))
  }
  const usual = socketTo((await start(t)).url)
  t.regex(await answerOn(usual), /keep-alive: timeout=75/i)
  const brief = socketTo((await start(t, '--keep-alive', '1')).url)
  await answerOn(brief)
  await once(brief, 'close')
  t.regex(await answerOn(usual), /^HTTP\/1.1 200/)
  usual.destroy()
})

test.serial('--cors lets that origin ask and read, errors too, and no other', async (t) => {
  const { call } = await start(t, '--cors', 'HTTPS://App.example:443/', '--cors', 'capacitor://localhost')
  const preflight = (origin) =>
    call('/trips', undefined, {
      method: 'OPTIONS',
      headers: {
        origin,
        'access-control-request-method': 'POST',
        'access-control-request-headers': 'content-type',
      },
    })
  const allowed = { 'access-control-allow-origin': APP }
  t.like(await preflight(APP), {
    status: 204,
    headers: { ...allowed, 'access-control-allow-headers': 'content-type' },
  })
  t.is(
    (await preflight('capacitor://localhost')).headers['access-control-allow-origin'],
    'capacitor://localhost',
  )
  t.false('access-control-allow-origin' in (await preflight('https://app.example.other.test')).headers)

  const headers = { origin: APP, 'content-type': 'text/plain' }
  const answer = await call('/trips', QUERY, { headers })
  t.like(answer, { status: 200, headers: allowed })
  t.deepEqual(answer.headers.vary.split(', ').sort(), ['Accept-Encoding', 'Origin'])
  t.like(await call('/trips', { start: 'nowhere' }, { headers }), { status: 404, headers: allowed })
  t.is((await call('/trips', QUERY, { headers: { ...headers, origin: 'https://other.test' } })).status, 403)
  for (const origin of ['app.example', `${APP}/trips`, 'https://*.example'])
    t.regex((await cli(['serve', '--model', file, '--cors', origin])).stderr, /an origin such as/)
})

test.serial(
  'without --cors a preflight succeeds but allows nothing, so that a proxy can add to it',
  async (t) => {
    const { call } = await start(t)
    const { status, headers } = await call('/trips', undefined, {
      method: 'OPTIONS',
      headers: { origin: APP },
    })
    t.deepEqual([status, headers.allow, headers['access-control-allow-origin']], [204, 'POST', undefined])
  },
)

test.serial('large answers are compressed if the client takes gzip, and small ones are not', async (t) => {
  const { call } = await start(t)
  const ask = (accepted, path) => call(path, undefined, { headers: { 'accept-encoding': accepted } })
  for (const path of ['/places?limit=20', '/page.js']) {
    const plain = await ask('identity', path)
    for (const accepted of ['gzip, deflate, br', 'GZIP', 'br;q=0.9, gzip;q=0.1', 'br;q=0, *']) {
      const { headers, bytes } = await ask(accepted, path)
      t.like(headers, {
        'content-encoding': 'gzip',
        'content-length': String(bytes.length),
        vary: 'Accept-Encoding',
      })
      t.true(gunzipSync(bytes).equals(plain.bytes) && bytes.length < plain.bytes.length / 2)
    }
    for (const refused of ['gzip;q=0, *', 'zstd']) t.deepEqual((await ask(refused, path)).body, plain.body)
  }
  t.is((await ask('gzip', '/health')).body.status, 'ok')
  const other = await start(t, '--no-compress')
  t.regex(
    (await other.call('/page.js', undefined, { headers: { 'accept-encoding': 'gzip' } })).body,
    /Leaflet/,
  )
})

test.serial(
  'the log has a line for each request without its query, and the metrics count them',
  async (t) => {
    const { call, log } = await start(t, '--log-requests')
    const { bytes } = await call(
      '/trips',
      { ...QUERY, user: 'secret' },
      { headers: { 'x-request-id': 'r"1' } },
    )
    await call('/trips', { ...QUERY, budgetMinutes: 1 })
    await call('/places?q=secret')
    for (const path of ['/a', '/b']) await call(path)
    await until(() => recordsIn(log()).length === 5)
    t.like(recordsIn(log()), [
      { method: 'POST', path: '/trips', status: 200, city: 'rome', bytes: bytes.length, requestId: 'r"1' },
      { status: 422, code: 'BUDGET_TOO_SMALL' },
      { method: 'GET', path: '/places' },
      { path: '/a', status: 404 },
    ])
    t.notRegex(log(), /secret/)
    const lines = (await call('/metrics')).body.split('\n')
    for (const line of [
      'triprec_requests_total{route="/trips",city="rome",status="200"} 1',
      'triprec_requests_total{route="/trips",city="rome",status="422"} 1',
      'triprec_requests_total{route="other",city="",status="404"} 2',
      'triprec_request_duration_seconds_bucket{route="/trips",le="+Inf"} 2',
      'triprec_model_in_memory{city="rome"} 1',
    ])
      t.true(lines.includes(line), line)
  },
)

test.serial('a request that cannot be read is logged and counted, once', async (t) => {
  const { call, log, url } = await start(t, '--log-requests')
  const send = (request) => text(socketTo(url).end(request))
  await send('')
  await call('/health', undefined, { headers: { cookie: 'secret'.repeat(50_000) } })
  await send('secret\r\n\r\n')
  await send('POST /trips HTTP/1.1\r\nhost: localhost\r\ncontent-length: 9\r\n\r\n{')
  await until(() => log().includes('/trips'))
  const { body } = await call('/metrics')
  t.true(body.includes('triprec_requests_total{route="other",city="",status="431"} 1\n'))
  await until(() => log().includes('/metrics'))
  t.deepEqual(
    recordsIn(log()).map(({ path, status }) => `${status} ${path}`),
    ['431 ', '400 ', '499 /trips', '200 /metrics'],
  )
  t.notRegex(log(), /secret/)
})

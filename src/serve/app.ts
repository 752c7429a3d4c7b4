// Puts the routes, the page and the guards together.

import { Hono, type MiddlewareHandler } from 'hono'
import { cors } from 'hono/cors'
import { show } from '../check.js'
import { Cities } from '../hosting/cities.js'
import { Refusal } from '../hosting/refusal.js'
import { checkHost, checkOrigin } from './callers.js'
import { answerTo } from './errors.js'
import { Metrics } from './metrics.js'
import { openApiDocument } from './openapi.js'
import type { ServiceSettings } from './options.js'
import { PAGE_POLICY, pageFiles } from './page.js'
import { readParameters } from './parameters.js'
import { type Recorder, observer, recorder } from './records.js'
import { ROUTES } from './routes.js'
import { type Environment, sendJson, senderOf } from './send.js'

export interface App {
  answer(request: Request): Response | Promise<Response>
  cities: Cities
  record: Recorder
}

export async function createApp(settings: ServiceSettings): Promise<App> {
  const { basePath, origins, hosts, compress, log } = settings
  const files = Object.entries(pageFiles())
  const backend = { cities: await Cities.open(settings), metrics: new Metrics() }
  const app = new Hono<Environment>()
  const methods = new Map<string, string>()
  const probes = ROUTES.filter(({ isProbe }) => isProbe).map(({ path }) => basePath + path)
  const on = (method: string, path: string, handler: MiddlewareHandler<Environment>): void => {
    methods.set(basePath + path, method)
    app.on(method, basePath + path, handler)
  }

  const record = recorder(settings, backend.metrics, (path) =>
    methods.has(path) ? path.slice(basePath.length) : 'other',
  )
  app.use(observer(record))
  app.use((exchange, next) => {
    exchange.set('compresses', compress)
    exchange.header('x-content-type-options', 'nosniff')
    if (hosts) checkHost(exchange.req.raw, hosts, probes.includes(exchange.req.path))
    if (exchange.req.method === 'POST') checkOrigin(exchange.req.raw, origins)
    return next()
  })
  if (origins.length > 0)
    app.use(
      cors({
        origin: origins.includes('*') ? '*' : origins,
        allowMethods: ['GET', 'HEAD', 'POST'],
        exposeHeaders: ['Content-Disposition', 'Retry-After', 'Triprec-City'],
        maxAge: 7200,
      }),
    )

  for (const { method, path, parameters, handle } of ROUTES)
    on(method, path, (exchange) =>
      handle(exchange, readParameters(parameters, exchange.req.queries()), backend),
    )
  on('GET', '/openapi.json', (exchange) =>
    sendJson(exchange, openApiDocument(backend.cities.all[0]?.overview)),
  )
  for (const [path, [type, text]] of files) {
    const sendFile = senderOf(`${type}; charset=utf-8`, text)
    on('GET', path, (exchange) => {
      exchange.header('content-security-policy', PAGE_POLICY)
      return sendFile(exchange)
    })
  }
  // The page's addresses are relative to a folder.
  if (basePath)
    app.get(basePath, (exchange) => exchange.redirect(`${basePath}/${new URL(exchange.req.url).search}`))

  app.all('*', (exchange) => {
    const { path } = exchange.req
    const method = methods.get(path)
    if (!method)
      throw new Refusal(
        'NOT_FOUND',
        `There is no ${show(path)}. ${basePath}/openapi.json lists what there is.`,
      )
    exchange.header('allow', method === 'GET' ? 'GET, HEAD' : method)
    // A proxy can add its own CORS headers to this.
    if (exchange.req.method === 'OPTIONS') return exchange.body(null, 204)
    throw new Refusal('METHOD_NOT_ALLOWED', `${path} takes ${method}.`)
  })
  app.onError((error, exchange) => {
    const { status, body } = answerTo(error)
    if (status === 500) log(`error: ${exchange.req.method} ${exchange.req.path}: ${error.stack}`)
    if (status === 503) exchange.header('retry-after', '1')
    exchange.set('code', body.code)
    exchange.status(status)
    return sendJson(exchange, body)
  })
  return { answer: (request) => app.fetch(request), cities: backend.cities, record }
}

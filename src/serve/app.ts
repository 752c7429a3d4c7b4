// Puts the routes, the page and the guards together.

import type { HttpBindings } from '@hono/node-server'
import { Hono } from 'hono'
import { show } from '../check.js'
import { Refusal, answerTo } from './errors.js'
import { checkHost, checkOrigin } from './callers.js'
import { openApiDocument } from './openapi.js'
import { PAGE_POLICY, pageFiles } from './page.js'
import { ROUTES, type Service, handlerOf } from './routes.js'

export interface AppOptions extends Service {
  version: string
  /** The names that a request's `Host` may have beside those of loopback. Undefined allows any. */
  hosts: readonly string[] | undefined
  log: (line: string) => void
}

export function createApp(options: AppOptions): Hono<{ Bindings: HttpBindings }> {
  const { version, hosts, served, log } = options
  const app = new Hono<{ Bindings: HttpBindings }>()
  app.use(({ env: { incoming, outgoing } }, next) => {
    outgoing.setHeader('x-content-type-options', 'nosniff')
    if (hosts) checkHost(incoming.headers, hosts)
    if (incoming.method === 'POST') checkOrigin(incoming.headers)
    return next()
  })

  for (const route of ROUTES) app.on(route.method, route.path, handlerOf(route, options))
  app.get('/openapi.json', (exchange) => exchange.json(openApiDocument(version, served.current.places[0].id)))
  for (const [path, [type, text]] of Object.entries(pageFiles())) {
    const headers = { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': PAGE_POLICY }
    app.get(path, (exchange) => exchange.body(text, 200, headers))
  }

  const methods = new Map(app.routes.map(({ path, method }) => [path, method]))
  app.all('*', (exchange) => {
    const { path } = exchange.req
    const method = path === '/*' ? undefined : methods.get(path)
    if (!method)
      throw new Refusal('NOT_FOUND', `There is no ${show(path)}. /openapi.json lists what there is.`)
    exchange.header('allow', method === 'GET' ? 'GET, HEAD' : method)
    throw new Refusal('METHOD_NOT_ALLOWED', `${path} takes ${method}.`)
  })
  app.onError((error, exchange) => {
    const { status, body } = answerTo(error)
    if (status === 500) log(`error: ${exchange.req.method} ${exchange.req.path}: ${error.stack}`)
    if (status === 503) exchange.header('retry-after', '1')
    return exchange.json(body, status)
  })
  return app
}

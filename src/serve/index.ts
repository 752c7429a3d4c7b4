// triprec/serve: the routes and the page of `triprec serve`, to mount in a server of one's own.

import type { IncomingMessage, ServerResponse } from 'node:http'
import { getRequestListener } from '@hono/node-server'
import { createApp } from './app.js'
import { type ServiceOptions, checkServiceOptions } from './options.js'

export type { ModelSource, ModelSources } from '../hosting/sources.js'
export type { RequestRecord, ServiceOptions } from './options.js'

export interface Service {
  /** For Hono, Next.js and whatever else has the web's `Request`. Its `signal` stops the work. It never rejects. */
  fetch: (request: Request) => Promise<Response>
  /** For `node:http`, Express and Connect. */
  listener: (request: IncomingMessage, response: ServerResponse) => Promise<void>
  /** Stops watching the models' files. The watch alone never keeps a process alive. */
  close: () => void
}

/** What Express and its like add to a request. */
interface Handled extends IncomingMessage {
  body?: unknown
  rawBody?: Buffer
  originalUrl?: string
}

function bytesOf(body: unknown): Buffer {
  return Buffer.isBuffer(body) ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body))
}

/** Resolves once every model has been opened. */
export async function createService(options: ServiceOptions): Promise<Service> {
  const { answer, cities } = await createApp(checkServiceOptions(options))
  // The globals Request and Response are the host's.
  const listen = getRequestListener(answer, { hostname: 'localhost', overrideGlobalObjects: false })
  return {
    fetch: async (request) => answer(request),
    async listener(request: Handled, response) {
      const [path, search] = request.originalUrl?.split(/(?=\?)/) ?? ['/']
      // The page's addresses are relative to a folder.
      if (request.method === 'GET' && /^\/(\?|$)/.test(request.url ?? '') && !path.endsWith('/'))
        return void response.writeHead(302, { location: `./${path.split('/').at(-1)}/${search ?? ''}` }).end()
      // A body parser has been here.
      if (request.readableEnded && request.body !== undefined) request.rawBody = bytesOf(request.body)
      return listen(request, response)
    },
    close: () => cities.close(),
  }
}

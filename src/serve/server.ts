// Listens, and stops without dropping a request.

import { once } from 'node:events'
import { type Server, type ServerResponse, createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { TriprecError, messageOf } from '../errors.js'
import type { Model } from '../model.js'
import { createApp } from './app.js'
import { isLoopback } from './callers.js'
import { SERVICE_LIMITS } from './limits.js'
import { ServedModel } from './served-model.js'
import { refuseUnreadable } from './unreadable.js'
import { Workload } from './workload.js'

export interface ServerOptions {
  /** A file, which is watched, or a model. */
  model: string | Model
  port: number
  host: string
  allowedHosts: readonly string[]
  maxRequests: number
  timeoutMs: number
  version: string
  log: (line: string) => void
}

export interface RunningServer {
  url: string
  /** Only this machine can reach it. */
  isLocal: boolean
  /** Resolves when the requests that were under way have been answered. */
  close(): Promise<void>
}

const LISTEN_PROBLEMS: Record<string, string> = {
  EADDRINUSE: 'another program has that port. Choose one with --port, or 0 for any that is free',
  EACCES: 'that port needs more rights. Choose one from 1024 up with --port',
  EADDRNOTAVAIL: 'that is not an address of this machine',
  ENOTFOUND: 'that name is unknown',
}

async function listen(server: Server, port: number, host: string): Promise<AddressInfo> {
  try {
    await once(server.listen({ port, host, backlog: 4096 }), 'listening')
    return server.address() as AddressInfo
  } catch (error) {
    const problem = LISTEN_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)
    throw new TriprecError('INVALID_INPUT', `Cannot listen on ${host}, port ${port}: ${problem}.`, {}, error)
  }
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { model, allowedHosts, timeoutMs, version, log } = options
  const served = typeof model === 'string' ? await ServedModel.watching(model, log) : new ServedModel(model)
  const { receiveMs } = SERVICE_LIMITS
  const server = createServer({
    requestTimeout: receiveMs,
    headersTimeout: receiveMs,
    connectionsCheckingInterval: 1000,
  })
  server.on('clientError', refuseUnreadable)
  const { address, family, port } = await listen(server, options.port, options.host)
  // Such as running out of file handles, which costs one connection.
  server.on('error', (error) => log(`warning: ${error.message}`))

  const isLocal = isLoopback(address)
  const hosts = isLocal || allowedHosts.length > 0 ? [options.host, ...allowedHosts] : undefined
  const workload = new Workload(options.maxRequests, timeoutMs)
  const app = createApp({ served, workload, version, log, hosts: hosts?.map((name) => name.toLowerCase()) })
  const answer = getRequestListener(app.fetch, { hostname: 'localhost' })
  const open = new Set<ServerResponse>()
  server.on('request', (request, response) => {
    open.add(response.once('close', () => open.delete(response)))
    if (!server.listening) response.shouldKeepAlive = false
    void answer(request, response)
  })

  const shown =
    address === '0.0.0.0' || address === '::' ? 'localhost' : family === 'IPv6' ? `[${address}]` : address
  return {
    url: `http://${shown}:${port}`,
    isLocal,
    async close() {
      served.close()
      const closed = once(server.close(), 'close')
      for (const response of open) response.shouldKeepAlive = false
      // A browser opens connections that it never uses, and those do not count as idle.
      const sweep = setInterval(() => open.size === 0 && server.closeAllConnections(), 50)
      const deadline = setTimeout(() => server.closeAllConnections(), timeoutMs + 1000)
      await closed
      clearInterval(sweep)
      clearTimeout(deadline)
    },
  }
}

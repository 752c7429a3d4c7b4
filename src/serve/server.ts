// Listens, and stops without dropping a request.

import { lookup } from 'node:dns/promises'
import { once } from 'node:events'
import { type ServerResponse, createServer } from 'node:http'
import type { AddressInfo, Socket } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { TriprecError, messageOf } from '../errors.js'
import { SERVICE_LIMITS } from '../hosting/limits.js'
import { createApp } from './app.js'
import { isLoopback } from './callers.js'
import { type ServiceOptions, checkServiceOptions } from './options.js'
import { refuseUnreadable } from './unreadable.js'

export interface ServerOptions extends ServiceOptions {
  port: number
  host: string
  keepAliveSeconds: number
}

export interface RunningServer {
  url: string
  /** Only this machine can reach it. */
  isLocal: boolean
  cities: string[]
  /** Resolves when the requests that were under way have been answered. */
  close(): Promise<void>
}

const LISTEN_PROBLEMS: Record<string, string> = {
  EADDRINUSE: 'another program has that port. Choose one with --port, or 0 for any that is free',
  EACCES: 'that port needs more rights. Choose one from 1024 up with --port',
  EADDRNOTAVAIL: 'that is not an address of this machine',
  ENOTFOUND: 'that name is unknown',
}

function cannotListen({ host, port }: ServerOptions, error: unknown): never {
  const problem = LISTEN_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error)
  throw new TriprecError('INVALID_INPUT', `Cannot listen on ${host}, port ${port}: ${problem}.`, {}, error)
}

/** It listens only once every model has been opened, so that a balancer sends it nothing sooner. */
export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { address, family } = await lookup(options.host).catch((error: unknown) =>
    cannotListen(options, error),
  )
  const [isLocal, names] = [isLoopback(address), options.allowedHosts ?? []]
  const allowedHosts = isLocal || names.length > 0 ? [options.host, ...names] : undefined
  const settings = checkServiceOptions({ ...options, allowedHosts })
  const { timeoutMs, log } = settings
  const app = await createApp(settings)
  const server = createServer({
    requestTimeout: SERVICE_LIMITS.receiveMs,
    headersTimeout: SERVICE_LIMITS.receiveMs,
    keepAliveTimeout: 1000 * options.keepAliveSeconds,
    connectionsCheckingInterval: 1000,
    // Some probes send none.
    requireHostHeader: false,
  })
  const open = new Set<ServerResponse>()
  server.on('clientError', (error, socket) => {
    // A request that has begun gets its own record, and a connection that was never used is no request.
    const isNew = (socket as Socket).bytesRead > 0 && ![...open].some((own) => own.socket === socket)
    refuseUnreadable(error, socket, isNew ? app.record : undefined)
  })
  await once(server.listen({ port: options.port, host: address, backlog: 4096 }), 'listening').catch(
    (error: unknown) => cannotListen(options, error),
  )
  const { port } = server.address() as AddressInfo
  // Such as running out of file handles, which costs one connection.
  server.on('error', (error) => log(`warning: ${error.message}`))

  const answer = getRequestListener(app.answer, { hostname: 'localhost' })
  server.on('request', (request, response) => {
    open.add(response.once('close', () => open.delete(response)))
    if (!server.listening) response.shouldKeepAlive = false
    void answer(request, response)
  })

  const shown =
    address === '0.0.0.0' || address === '::' ? 'localhost' : family === 6 ? `[${address}]` : address
  return {
    url: `http://${shown}:${port}`,
    isLocal,
    cities: app.cities.all.map(({ name }) => name),
    async close() {
      app.cities.close()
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

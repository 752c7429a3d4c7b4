import { Command } from 'commander'
import * as check from '../check.js'
import { SERVICE_LIMITS } from '../hosting/limits.js'
import type { ModelSources } from '../hosting/sources.js'
import { repeated } from '../planning/fields/parse.js'
import { printable } from '../report/escape.js'
import { commaList, number } from './arguments.js'
import { type HostingFlags, toHostingOptions, withHostingFlags } from './hosting-flags.js'
import { emit, tell } from './terminal.js'

const DEFAULT_PORT = 8080

export interface ServeFlags extends Partial<HostingFlags> {
  port?: number
  host?: string
  allowHost?: string[]
  cors?: string[]
  keepAlive?: number
  compress?: boolean
  logRequests?: boolean
}

export function withAddressFlags(command: Command): Command {
  return command
    .option('--port <n>', `0 takes any that is free (default: ${DEFAULT_PORT})`, number)
    .option('--host <address>', 'to listen on (default: 127.0.0.1, which only this machine reaches)')
}

/** Resolves with the address once the service listens. It then runs until SIGINT or SIGTERM. */
export async function serve(models: ModelSources, flags: ServeFlags): Promise<string> {
  // An empty address would listen on every interface.
  if (flags.host?.trim() === '') throw check.invalid('--host', 'an address such as 127.0.0.1', flags.host)
  // Only this command needs the framework.
  const { startServer } = await import('../serve/server.js')
  const { url, isLocal, cities, close } = await startServer({
    ...toHostingOptions(flags),
    models,
    port: check.whole('--port', flags.port ?? DEFAULT_PORT, 0, 65_535),
    host: flags.host ?? '127.0.0.1',
    keepAliveSeconds: check.whole(
      '--keep-alive',
      flags.keepAlive ?? SERVICE_LIMITS.keepAliveSeconds,
      1,
      86_400,
    ),
    allowedHosts: flags.allowHost,
    cors: flags.cors?.flatMap(commaList),
    compress: flags.compress,
    onRequest: flags.logRequests ? (record) => tell(printable(JSON.stringify(record))) : undefined,
  })

  // A second signal ends the process at once.
  const stop = (): void => {
    process.off('SIGINT', stop).off('SIGTERM', stop)
    void close().then(() => tell('Stopped.'))
  }
  process.on('SIGINT', stop).on('SIGTERM', stop)
  if (cities.length > 1) tell(printable(`Cities: ${cities.join(', ')}`))
  tell(
    isLocal
      ? 'This service has no authentication. Only programs on this machine can reach it.'
      : "warning: This service has no authentication, and other machines can reach it. Anyone who does can plan trips for the model's users. Put it behind a proxy that checks callers.",
  )
  await emit(`Listening on ${url}`)
  return url
}

export const serveCommand = withAddressFlags(withHostingFlags(new Command('serve')))
  .description('answer queries over HTTP, and serve a page that plans trips; there is no authentication')
  .option(
    '--allow-host <name>',
    'a further name for the Host header, such as a proxy passes on; repeatable',
    repeated,
  )
  .option(
    '--cors <origin>',
    'lets the pages of that origin call the service; * for all; repeatable',
    repeated,
  )
  .option(
    '--keep-alive <seconds>',
    `keep an idle connection this long, which must outlast a balancer's (default: ${SERVICE_LIMITS.keepAliveSeconds})`,
    number,
  )
  .option('--no-compress', 'send no answer as gzip')
  .option('--log-requests', 'write a line of JSON for each request to standard error')
  .action(async (flags: ServeFlags & HostingFlags) => {
    await serve(flags.model, flags)
  })

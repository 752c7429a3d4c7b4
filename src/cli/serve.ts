import { Command } from 'commander'
import * as check from '../check.js'
import type { Model } from '../model.js'
import { printable } from '../report/escape.js'
import { SERVICE_LIMITS } from '../serve/limits.js'
import { number } from './arguments.js'
import { emit, tell } from './terminal.js'
import { version } from './version.js'

const DEFAULT_PORT = 8080

export interface ServeFlags {
  port?: number
  host?: string
  allowHost?: string[]
  maxRequests?: number
  timeout?: number
}

export function withAddressFlags(command: Command): Command {
  return command
    .option('--port <n>', `0 takes any that is free (default: ${DEFAULT_PORT})`, number)
    .option('--host <address>', 'to listen on (default: 127.0.0.1, which only this machine reaches)')
}

/** Resolves with the address once the service listens. It then runs until SIGINT or SIGTERM. */
export async function serve(model: string | Model, flags: ServeFlags): Promise<string> {
  // An empty address would listen on every interface.
  if (flags.host?.trim() === '') throw check.invalid('--host', 'an address such as 127.0.0.1', flags.host)
  const options = {
    port: check.whole('--port', flags.port ?? DEFAULT_PORT, 0, 65_535),
    host: flags.host ?? '127.0.0.1',
    allowedHosts: flags.allowHost ?? [],
    maxRequests: check.whole('--max-requests', flags.maxRequests ?? SERVICE_LIMITS.requests, 1),
    timeoutMs: check.whole('--timeout', flags.timeout ?? SERVICE_LIMITS.timeoutMs, 1, 3_600_000),
  }
  // Only this command needs the framework.
  const { startServer } = await import('../serve/server.js')
  const { url, isLocal, close } = await startServer({
    ...options,
    model,
    version,
    log: (line) => tell(printable(line)),
  })

  // A second signal ends the process at once.
  const stop = (): void => {
    process.off('SIGINT', stop).off('SIGTERM', stop)
    void close().then(() => tell('Stopped.'))
  }
  process.on('SIGINT', stop).on('SIGTERM', stop)
  // A log that nobody reads any more must not end the service.
  process.stderr.on('error', () => {})
  tell(
    isLocal
      ? 'This service has no authentication. Only programs on this machine can reach it.'
      : "warning: This service has no authentication, and other machines can reach it. Anyone who does can plan trips for the model's users. Put it behind a proxy that checks callers.",
  )
  await emit(`Listening on ${url}`)
  return url
}

export const serveCommand = withAddressFlags(
  new Command('serve')
    .description('answer queries over HTTP, and serve a page that plans trips; there is no authentication')
    .requiredOption('--model <model>', 'a file from triprec train; a new one in its place is taken up'),
)
  .option(
    '--allow-host <name>',
    'a further name for the Host header, such as a proxy passes on; repeatable',
    (name: string, earlier: string[] = []) => [...earlier, name.replace(/:\d+$/, '')],
  )
  .option(
    '--max-requests <n>',
    `beyond so many at once, answer 503 (default: ${SERVICE_LIMITS.requests})`,
    number,
  )
  .option('--timeout <ms>', `the most time for one request (default: ${SERVICE_LIMITS.timeoutMs})`, number)
  .action(async (flags: ServeFlags & { model: string }) => {
    await serve(flags.model, flags)
  })

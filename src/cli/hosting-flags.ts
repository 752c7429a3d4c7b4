// The flags that the commands with several cities share.

import { existsSync } from 'node:fs'
import type { Command } from 'commander'
import * as check from '../check.js'
import { SERVICE_LIMITS } from '../hosting/limits.js'
import type { HostingOptions } from '../hosting/options.js'
import { printable } from '../report/escape.js'
import { number } from './arguments.js'
import { tell } from './terminal.js'

type Named = string | Record<string, string>

export interface HostingFlags {
  model: Named[]
  maxMemory?: number
  maxRequests?: number
  timeout?: number
}

/** A file whose own name has an equals sign is still that file. */
function addModel(text: string, earlier: Named[] = []): Named[] {
  const [, name, file] = /^([^=/\\]+)=(.+)$/s.exec(text) ?? []
  return [...earlier, file && !existsSync(text) ? { [name]: file } : text]
}

export function withHostingFlags(command: Command): Command {
  return command
    .requiredOption(
      '--model <[name=]model>',
      'a file from triprec train, or a folder of them; new files are taken up; repeatable',
      addModel,
    )
    .option(
      '--max-memory <MB>',
      "for the models; idle cities make room (default: half of the machine's)",
      number,
    )
    .option('--timeout <ms>', `the most time for one request (default: ${SERVICE_LIMITS.timeoutMs})`, number)
    .option(
      '--max-requests <n>',
      `beyond so many at once, refuse (default: ${SERVICE_LIMITS.requests})`,
      number,
    )
}

export function toHostingOptions(flags: Partial<HostingFlags>): Omit<HostingOptions, 'models'> {
  // A log that nobody reads any more must not end the service.
  process.stderr.on('error', () => {})
  return {
    maxMemoryMb: check.optional(check.number, '--max-memory', flags.maxMemory, 0, Number.MAX_VALUE),
    maxRequests: check.optional(check.whole, '--max-requests', flags.maxRequests, 1),
    timeoutMs: check.optional(check.whole, '--timeout', flags.timeout, 1, SERVICE_LIMITS.longestTimeoutMs),
    log: (line) => tell(printable(line)),
  }
}

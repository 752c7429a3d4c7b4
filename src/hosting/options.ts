// The options that the HTTP service and the server for assistants share.

import * as check from '../check.js'
import { SERVICE_LIMITS } from './limits.js'
import type { ModelSources } from './sources.js'

export interface HostingOptions {
  /** Models, their files, or folders of them. Files are watched, and a new one in a file's place is taken up. */
  models: ModelSources
  /** For the models. Beyond it, idle cities leave memory until they are asked for. Default: half of the machine's. */
  maxMemoryMb?: number
  /** The most requests that are worked on at once. Default 256. */
  maxRequests?: number
  /** The most time for one request. Default 5,000. */
  timeoutMs?: number
  /** Takes warnings, and the causes of internal errors. Default `console.error`. */
  log?: (line: string) => void
}

export interface HostingSettings extends Required<Omit<HostingOptions, 'maxMemoryMb'>> {
  maxBytes: number | undefined
}

export const HOSTING_KEYS = ['models', 'maxMemoryMb', 'maxRequests', 'timeoutMs', 'log']

/** The host's callback may throw or reject, and that must neither end the host nor cost an answer. */
export function harmless<T>(
  callback: (value: T) => void,
  onFailure: (error: unknown) => void,
): (value: T) => void {
  return (value) => void (async () => callback(value))().catch(onFailure)
}

export function checkHostingOptions(options: HostingOptions): HostingSettings {
  const { models, maxMemoryMb, maxRequests, timeoutMs, log } = options
  if (check.isAbsent(models)) throw check.invalid('models', 'a list of models, files or folders', undefined)
  const megabytes = check.optional(check.number, 'maxMemoryMb', maxMemoryMb, 0, Number.MAX_VALUE)
  return {
    models,
    maxBytes: megabytes === undefined ? undefined : megabytes * 1e6,
    maxRequests: check.whole('maxRequests', maxRequests ?? SERVICE_LIMITS.requests, 1),
    timeoutMs: check.whole(
      'timeoutMs',
      timeoutMs ?? SERVICE_LIMITS.timeoutMs,
      1,
      SERVICE_LIMITS.longestTimeoutMs,
    ),
    // A log that fails has nowhere to say so.
    log: harmless<string>(check.callback('log', log ?? console.error), () => {}),
  }
}

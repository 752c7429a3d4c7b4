// Keeps web pages of other sites from using a service on the visitor's own machine.

import type { IncomingHttpHeaders } from 'node:http'
import { isIPv4 } from 'node:net'
import { show } from '../check.js'
import { Refusal } from './errors.js'

export function isLoopback(address: string): boolean {
  const bare = address.replace(/^::ffff:/, '')
  return bare === '::1' || (isIPv4(bare) && bare.startsWith('127.'))
}

/**
 * A site can point its own name at 127.0.0.1, and its page could then read every answer. Such a request still
 * has that name as its `Host`.
 */
export function checkHost({ host = '' }: IncomingHttpHeaders, allowed: readonly string[]): void {
  const [, bracketed, plain] = /^(?:\[(.*)\]|([^:]*?)\.?)(?::\d*)?$/.exec(host.toLowerCase()) ?? []
  const name = bracketed ?? plain ?? ''
  if (name === 'localhost' || isLoopback(name) || allowed.includes(name)) return
  throw new Refusal(
    'FORBIDDEN',
    `This service answers to localhost, not to ${show(host)}. Behind a proxy, start it with --allow-host NAME.`,
  )
}

/** A browser sends JSON to another site only if that site agrees, as this one never does. Other types go unasked. */
export function checkOrigin(headers: IncomingHttpHeaders): void {
  const { origin, host, 'content-type': type = '' } = headers
  if (origin === undefined || origin.endsWith(`://${host}`) || /^application\/json\b/i.test(type)) return
  throw new Refusal('FORBIDDEN', 'A page of another site must send its query as application/json.')
}

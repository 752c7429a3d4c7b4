// Keeps web pages of other sites from using a service on the visitor's own machine.

import { isIP, isIPv4 } from 'node:net'
import { show } from '../check.js'
import { Refusal } from '../hosting/refusal.js'

export function isLoopback(address: string): boolean {
  const bare = address.replace(/^::ffff:/, '')
  return bare === '::1' || (isIPv4(bare) && bare.startsWith('127.'))
}

function hostOf({ headers, url }: Request): string {
  return headers.get('host') ?? new URL(url).host
}

/**
 * A site can point its own name at 127.0.0.1, and its page could then read every answer. Such a request still
 * has that name as its `Host`, so a probe, which has a machine's address there or nothing, is not one of them.
 */
export function checkHost(request: Request, allowed: readonly string[], isProbe: boolean): void {
  const host = hostOf(request)
  const [, bracketed, plain] = /^(?:\[(.*)\]|([^:]*?)\.?)(?::\d*)?$/.exec(host.toLowerCase()) ?? []
  const name = bracketed ?? plain ?? ''
  if (name === 'localhost' || isLoopback(name) || allowed.includes(name) || (isProbe && isIP(name))) return
  throw new Refusal(
    'FORBIDDEN',
    `This service answers to localhost, not to ${show(host)}. Behind a proxy, start it with --allow-host NAME.`,
  )
}

/** A browser sends JSON to another site only if that site agrees. Other types go unasked. */
export function checkOrigin(request: Request, allowed: readonly string[]): void {
  const origin = request.headers.get('origin')
  if (origin === null || allowed.includes(origin) || allowed.includes('*')) return
  if (
    origin.endsWith(`://${hostOf(request)}`) ||
    /^application\/json\b/i.test(request.headers.get('content-type') ?? '')
  )
    return
  throw new Refusal('FORBIDDEN', 'A page of another site must send its query as application/json.')
}

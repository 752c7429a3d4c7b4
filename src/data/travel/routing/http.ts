// Requests to a routing server, with a time-out and retries.

import http, { type IncomingMessage } from 'node:http'
import https from 'node:https'
import { pipeline } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { createGunzip } from 'node:zlib'
import { TriprecError, messageOf, throwIfAborted } from '../../../errors.js'

const FIRST_PAUSE_MS = 250
const LONGEST_PAUSE_MS = 30_000
const MOST_RESPONSE_BYTES = 64 << 20

export interface HttpOptions {
  timeoutMs: number
  retries: number
  signal?: AbortSignal
}

/** A response that trying again would not change. `body` is undefined if it is not JSON. */
export interface Reply {
  status: number
  body: unknown
}

/** Names only the server's origin: the rest of a URL may hold a key. */
export function routingError(url: URL, problem: string): TriprecError {
  return new TriprecError('ROUTING_FAILED', `The router at ${url.origin} ${problem}`)
}

/** Not `fetch`, which gives up after 300 s whatever the signal allows. */
function send(url: URL, body: object | undefined, signal: AbortSignal): Promise<IncomingMessage> {
  const headers = {
    accept: 'application/json',
    'accept-encoding': 'gzip',
    'user-agent': 'triprec',
    ...(body && { 'content-type': 'application/json' }),
  }
  return new Promise((resolve, reject) => {
    const client = url.protocol === 'https:' ? https : http
    client
      .request(url, { method: body ? 'POST' : 'GET', headers, signal }, resolve)
      .on('error', reject)
      .end(body && JSON.stringify(body))
  })
}

async function readJson(response: IncomingMessage, url: URL): Promise<unknown> {
  // A failure anywhere in the pipeline is thrown by the loop that reads it.
  const content =
    response.headers['content-encoding'] === 'gzip' ? pipeline(response, createGunzip(), () => {}) : response
  const parts: Uint8Array[] = []
  let size = 0
  for await (const part of content) {
    parts.push(part)
    if ((size += part.length) > MOST_RESPONSE_BYTES)
      throw routingError(url, 'sent more than 64 MiB. Lower `maxPairs`.')
  }
  try {
    return JSON.parse(Buffer.concat(parts).toString())
  } catch {
    return undefined
  }
}

/** A GET, or a POST if there is a `body`. Redirects are not followed, so requests go only where the user said. */
export async function request(
  url: URL,
  body: object | undefined,
  { timeoutMs, retries, signal }: HttpOptions,
): Promise<Reply> {
  for (let attempt = 0; ; attempt++) {
    throwIfAborted(signal)
    let pause = FIRST_PAUSE_MS * 2 ** attempt
    let problem: string
    const controller = new AbortController()
    const stop = (): void => controller.abort()
    const timer = setTimeout(stop, timeoutMs)
    signal?.addEventListener('abort', stop)
    try {
      const response = await send(url, body, controller.signal)
      const reply = { status: response.statusCode ?? 0, body: await readJson(response, url) }
      if (reply.status !== 429 && reply.status < 500) return reply
      pause = Math.max(pause, 1000 * (Number(response.headers['retry-after']) || 0))
      problem = `answered ${reply.status}`
    } catch (error) {
      throwIfAborted(signal)
      if (error instanceof TriprecError) throw error
      problem = controller.signal.aborted
        ? `did not answer within ${timeoutMs} ms`
        : `cannot be reached (${messageOf(error) || (error as NodeJS.ErrnoException).code})`
    } finally {
      clearTimeout(timer)
      signal?.removeEventListener('abort', stop)
    }
    if (attempt >= retries)
      throw routingError(
        url,
        `${problem}, after ${attempt + 1} tries. Check the URL and the server, or raise \`timeoutMs\`.`,
      )
    await sleep(Math.min(pause, LONGEST_PAUSE_MS), undefined, { signal }).catch(() => throwIfAborted(signal))
  }
}

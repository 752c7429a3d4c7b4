// Requests to a routing server, with a time-out and retries.

import { setTimeout as sleep } from 'node:timers/promises'
import { TriprecError, messageOf, throwIfAborted } from '../../errors.js'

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

async function readJson(response: Response, url: URL): Promise<unknown> {
  const parts: Uint8Array[] = []
  let size = 0
  for await (const part of response.body ?? []) {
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
  const content = body && {
    method: 'POST',
    body: JSON.stringify(body),
    headers: { 'content-type': 'application/json' },
  }
  for (let attempt = 0; ; attempt++) {
    throwIfAborted(signal)
    let pause = FIRST_PAUSE_MS * 2 ** attempt
    let problem: string
    const controller = new AbortController()
    const stop = (): void => controller.abort()
    const timer = setTimeout(stop, timeoutMs)
    signal?.addEventListener('abort', stop)
    try {
      const response = await fetch(url, { ...content, redirect: 'manual', signal: controller.signal })
      const reply = { status: response.status, body: await readJson(response, url) }
      if (reply.status !== 429 && reply.status < 500) return reply
      pause = Math.max(pause, 1000 * (Number(response.headers.get('retry-after')) || 0))
      problem = `answered ${reply.status}`
    } catch (error) {
      throwIfAborted(signal)
      if (error instanceof TriprecError) throw error
      problem = controller.signal.aborted
        ? `did not answer within ${timeoutMs} ms`
        : `cannot be reached (${messageOf((error as Error).cause ?? error)})`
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

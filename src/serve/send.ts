// Sends an answer, compressed if the client takes that.

import type { Context } from 'hono'
import { parseAccept } from 'hono/utils/accept'
import { native, runNative } from '../addon.js'

export interface Environment {
  Variables: {
    /** For the log and the metrics. */
    city?: string
    code?: string
    bytes?: number
    compresses: boolean
  }
}

export type Exchange = Context<Environment>

/** Less than this goes in one packet as it is. */
const LEAST_BYTES = 1200

function takesGzip(header = ''): boolean {
  const offers = parseAccept(header.toLowerCase())
  const [offer] = ['gzip', '*'].flatMap((name) => offers.find(({ type }) => type === name) ?? [])
  return offer?.q > 0
}

/** `write` gives the body, as gzip if it is told so. */
async function respond(
  exchange: Exchange,
  type: string,
  isLarge: boolean,
  write: (asGzip: boolean) => Uint8Array | Promise<Uint8Array>,
): Promise<Response> {
  const isChoice = isLarge && exchange.get('compresses')
  const asGzip = isChoice && takesGzip(exchange.req.header('accept-encoding'))
  const body = await write(asGzip)
  if (isChoice) exchange.header('vary', 'Accept-Encoding', { append: true })
  if (asGzip) exchange.header('content-encoding', 'gzip')
  exchange.header('content-type', type)
  exchange.header('content-length', String(body.length))
  exchange.set('bytes', body.length)
  return exchange.body(body as Uint8Array<ArrayBuffer>)
}

/** Sends the same text any number of times, and compresses it once. */
export function senderOf(type: string, text: string): (exchange: Exchange) => Promise<Response> {
  const body = Buffer.from(text)
  let gzipped: Uint8Array | undefined
  const gzip = async (): Promise<Uint8Array> => (gzipped ??= await runNative(() => native.gzip(body)))
  return (exchange) =>
    respond(exchange, type, body.length >= LEAST_BYTES, (asGzip) => (asGzip ? gzip() : body))
}

export function send(exchange: Exchange, type: string, text: string): Promise<Response> {
  return senderOf(type, text)(exchange)
}

export function sendJson(exchange: Exchange, value: unknown): Promise<Response> {
  return send(exchange, 'application/json', JSON.stringify(value))
}

/** `text` is JSON, or a page, that has the map without its features. */
export function sendWithMap(
  exchange: Exchange,
  type: string,
  text: string,
  features: native.EncodedMap,
): Promise<Response> {
  // Within users' text, these quotes would be escaped.
  const at = text.indexOf('"features":[]') + '"features":'.length
  return respond(exchange, type, true, (asGzip) =>
    runNative(() => features.between(text.slice(0, at), text.slice(at + 2), asGzip)),
  )
}

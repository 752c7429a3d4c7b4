// Reads a request's body as JSON, within a limit on its size.

import * as check from '../check.js'
import { TriprecError, messageOf } from '../errors.js'
import { SERVICE_LIMITS } from '../hosting/limits.js'
import { Refusal } from '../hosting/refusal.js'
import { SEARCH_PARAMETERS } from './parameters.js'

function checkSize(bytes: number): void {
  if (bytes > SERVICE_LIMITS.bodyBytes)
    throw new Refusal('BODY_TOO_LARGE', `The limit on a request's body is ${SERVICE_LIMITS.bodyBytes} bytes.`)
}

async function readBytes(request: Request): Promise<Buffer> {
  const stated = request.headers.get('content-length')
  checkSize(Number(stated))
  // A stream is several times slower, and only needed where the length is unknown.
  if (stated !== null) return Buffer.from(await request.arrayBuffer())
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    checkSize((size += chunk.length))
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

function parse(bytes: Buffer): unknown {
  checkSize(bytes.length)
  try {
    return JSON.parse(bytes.toString().replace(/^\ufeff/, ''))
  } catch (error) {
    throw new TriprecError('INVALID_INPUT', `The body must be a query in JSON: ${messageOf(error)}.`)
  }
}

export async function readQuery(request: Request): Promise<Record<string, unknown>> {
  if (request.bodyUsed)
    throw new Error('The body has been read already. Hand the service a clone of the request.')
  const bytes = await readBytes(request).catch((error: unknown) => {
    throw error instanceof Refusal ? error : new TriprecError('ABORTED', 'The client has left.', {}, error)
  })
  const query = check.object('The query', parse(bytes)) as Record<string, unknown>
  const misplaced = Object.keys(query).find(
    (key) => key === 'format' || Object.hasOwn(SEARCH_PARAMETERS, key),
  )
  if (misplaced)
    throw new TriprecError(
      'INVALID_INPUT',
      `The query cannot have "${misplaced}". It belongs in the address: ?${misplaced}=…`,
    )
  return query
}

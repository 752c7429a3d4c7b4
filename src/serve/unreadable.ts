// Answers a request that never becomes one: it is not HTTP, its head is too large, or it arrives too slowly.

import { STATUS_CODES } from 'node:http'
import type { Duplex } from 'node:stream'
import { TriprecError } from '../errors.js'
import { Refusal } from '../hosting/refusal.js'
import { answerTo } from './errors.js'
import type { Recorder } from './records.js'

/** Closing at once, as Node does, would reset the connection before a client that is still sending has read why. */
const LINGER_MS = 1000

function refusalOf({ code }: NodeJS.ErrnoException): Error {
  if (code === 'HPE_HEADER_OVERFLOW')
    return new Refusal('HEADERS_TOO_LARGE', "The request's address and headers are too long.")
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT')
    return new Refusal('TOO_SLOW', 'The request took too long to arrive.')
  return new TriprecError('INVALID_INPUT', 'The request is not valid HTTP.')
}

export function refuseUnreadable(error: Error, socket: Duplex, record?: Recorder): void {
  if (socket.writableEnded) return
  if (!socket.writable) return void socket.destroy()
  const { status, body } = answerTo(refusalOf(error))
  const text = JSON.stringify(body)
  const headers = `content-type: application/json\r\ncontent-length: ${text.length}\r\nconnection: close`
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${text}`)
  setTimeout(() => socket.destroy(), LINGER_MS).unref()
  record?.({ method: '', path: '', status, ms: 0, bytes: text.length, code: body.code })
}

// The requests of the load run, and how one is sent.

import { type Agent, request } from 'node:http'
import { gunzipSync } from 'node:zlib'
import type { Place } from 'triprec'
import type { Workload } from './cities.js'

export interface Call {
  path: string
  /** Without one it is a GET. */
  body?: string
  /** The statuses that are right for it; 0 is no answer. */
  expected: number[]
  /** Only an answer to a call with a budget is read. */
  budget?: number
  hangUpAfterMs?: number
  isMap?: boolean
}

function pick<T>(items: readonly T[], random: () => number): T {
  return items[Math.floor(random() * items.length)]
}

/** By the city's name: good and bad queries, and clients that hang up. */
function namedCall(queries: Workload['queries'], random: () => number): Call {
  const query = pick(queries, random)
  const call = (changes: object, expected: number[], options = ''): Call => ({
    path: `/trips?city=toronto${options}`,
    body: JSON.stringify({ ...query, ...changes }),
    expected,
    budget: query.budgetMinutes,
  })
  const ball = random()
  if (ball < 0.03) return call({ start: 'CN Towre' }, [404])
  if (ball < 0.06) return call({ budgetMinutes: 1 }, [422])
  if (ball < 0.08) return call({ pace: 7 }, [400])
  if (ball < 0.1) return { ...call({}, [400]), body: '{"start":' }
  if (ball < 0.12)
    return { ...call({ budgetMinutes: 900 }, [0, 200, 422], '&solver=exact'), budget: 900, hangUpAfterMs: 2 }
  if (ball < 0.1202) return call({}, [200], '&solver=ilp')
  if (ball < 0.2) return call({ pace: 'typical', startTime: '2025-06-14T09:30', maxPerCategory: 2 }, [200])
  return call({}, [200])
}

/** By position: days, searches, and maps from a few streets to the whole city. */
function locatedCall(places: readonly Place[], random: () => number): Call {
  const { lat, lon, name } = pick(places, random)
  const box = (reach: number): string =>
    [lon - 1.5 * reach, lat - reach, lon + 1.5 * reach, lat + reach].join()
  const body = JSON.stringify({ start: { lat, lon }, budgetMinutes: 420, startTime: '2025-06-14T09:30' })
  const ball = random()
  if (ball < 0.05)
    return {
      path: `/map?bbox=${box(pick([0.004, 0.008, 0.015, 0.03, 0.3], random))}`,
      expected: [200],
      isMap: true,
    }
  if (ball < 0.055) return { path: '/trips/export?format=html', body, expected: [200], isMap: true }
  if (ball < 0.1)
    return { path: `/places?bbox=${box(0.3)}&q=${encodeURIComponent(name.slice(0, 8))}`, expected: [200] }
  return { path: '/trips', body, expected: [200], budget: 420 }
}

/** `extracts` has the best-known places of each city that has streets. */
export function drawCall(queries: Workload['queries'], extracts: Place[][], random: () => number): Call {
  return random() < 0.5 ? namedCall(queries, random) : locatedCall(pick(extracts, random), random)
}

export function send(
  address: string,
  agent: Agent,
  { path, body, budget, hangUpAfterMs }: Call,
): Promise<{ status: number; text: string }> {
  const [method, headers] = [
    body ? 'POST' : 'GET',
    { 'content-type': 'application/json', 'accept-encoding': 'gzip' },
  ]
  return new Promise((resolve) => {
    const outgoing = request(address + path, { method, agent, headers }, (response) => {
      const chunks: Buffer[] = []
      response.on('data', (chunk: Buffer) => budget !== undefined && chunks.push(chunk))
      response.on('close', () => {
        clearTimeout(timer)
        if (!response.complete) return resolve({ status: 0, text: '' })
        const bytes = Buffer.concat(chunks)
        const isPacked = bytes.length > 0 && response.headers['content-encoding'] === 'gzip'
        resolve({ status: response.statusCode ?? 0, text: String(isPacked ? gunzipSync(bytes) : bytes) })
      })
    })
    const timer = setTimeout(() => outgoing.destroy(), hangUpAfterMs ?? 30_000)
    outgoing.on('error', () => resolve({ status: 0, text: '' })).end(body)
  })
}

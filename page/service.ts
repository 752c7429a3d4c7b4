// Calls the service that served the page.

import type { ErrorDetails } from '../src/errors.js'
import type { Place } from '../src/model/catalog.js'
import type { Question } from './wishes.js'

/** Of the names of places and streets. */
export const LANGUAGE = navigator.language

/** The places that the page has met, by id. */
export const knownPlaces = new Map<string, Place>()

let city: string[][] = []

/** Every later request is for this city. */
export function useCity(name: string): void {
  city = [['city', name]]
}

type ErrorBody = ErrorDetails & { code?: string; message?: string }

export class ServiceError extends Error {
  readonly body: ErrorBody

  constructor(status: number, body: ErrorBody) {
    super(body.message ?? `The service answered with status ${status}.`)
    this.body = body
  }
}

async function call(path: string, request?: RequestInit): Promise<Response> {
  const response = await fetch(path, request).catch(() => {
    throw new Error('The service cannot be reached. Is triprec serve still running?')
  })
  if (response.ok) return response
  throw new ServiceError(response.status, (await response.json().catch(() => ({}))) as ErrorBody)
}

export async function get<Answer>(path: string, parameters: string[][] = []): Promise<Answer> {
  return (await call(`${path}?${new URLSearchParams([...city, ...parameters])}`)).json() as Promise<Answer>
}

export async function findPlaces(parameters: string[][]): Promise<Place[]> {
  const places = await get<Place[]>('places', [...parameters, ['language', LANGUAGE]])
  for (const place of places) knownPlaces.set(place.id, place)
  return places
}

export function ask({ path, query }: Question, format = 'json'): Promise<Response> {
  return call(`${path}?${new URLSearchParams([...city, ['format', format], ['paths', 'true']])}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ ...query, language: LANGUAGE }),
  })
}

export async function download(question: Question, format: 'ics' | 'gpx'): Promise<void> {
  const href = URL.createObjectURL(await (await ask(question, format)).blob())
  Object.assign(document.createElement('a'), { href, download: `trip.${format}` }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

/** Runs `work` once at a time. Calls that come meanwhile make it run once more, so it never falls behind a slider. */
export function coalesced(work: () => Promise<void>): () => void {
  let [isRunning, isWanted] = [false, false]
  const run = async (): Promise<void> => {
    isRunning = true
    try {
      while (isWanted) {
        isWanted = false
        await work()
      }
    } finally {
      isRunning = false
    }
  }
  return () => {
    isWanted = true
    if (!isRunning) void run()
  }
}

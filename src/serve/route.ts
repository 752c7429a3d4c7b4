// What the declaration of an operation holds. It gives both the handler and the entry in the OpenAPI document.

import { chooseCity } from '../hosting/choice.js'
import type { Cities } from '../hosting/cities.js'
import type { City } from '../hosting/city.js'
import type { Schema } from '../planning/fields/schema.js'
import type { Metrics } from './metrics.js'
import type { Parameters, ValuesOf } from './parameters.js'
import type { Exchange } from './send.js'

export interface Backend {
  cities: Cities
  metrics: Metrics
}

export interface Route<Declared extends Parameters = Parameters> {
  method: 'GET' | 'POST'
  path: string
  /** The name of its function in a generated client. */
  operationId: string
  summary: string
  parameters: Declared
  /** The name of its body's schema. */
  body?: 'Query' | 'ScheduleQuery'
  /** For each media type. */
  answers: Record<string, Schema>
  /** A balancer or a scraper calls it by the machine's address. */
  isProbe?: boolean
  handle(exchange: Exchange, values: ValuesOf<Declared>, service: Backend): Promise<Response>
}

export function route<Declared extends Parameters>(declaration: Route<Declared>): Route {
  return declaration
}

export function json(schema: Schema): Route['answers'] {
  return { 'application/json': schema }
}

/** The answer and the log say which city was chosen. */
export function cityFor(exchange: Exchange, cities: Cities, name: unknown, clues: unknown[] = []): City {
  const city = chooseCity(cities, name, clues)
  exchange.set('city', city.name)
  exchange.header('triprec-city', encodeURIComponent(Buffer.from(city.name).toString()))
  return city
}

// What the declaration of a tool holds.

import type { Cities } from '../hosting/cities.js'
import * as schema from '../planning/fields/schema.js'

export interface Tool {
  name: string
  title: string
  /** An assistant takes this for instructions, so nothing from a model may ever be in it, or in `input`. */
  description: string
  input: schema.Schema
  call(given: Record<string, unknown>, cities: Cities, left: AbortSignal): Promise<object>
}

export const CITY: schema.Schema = {
  description:
    'A name from describe_city. Only needed if there are several, and the places do not tell which.',
  ...schema.text,
}

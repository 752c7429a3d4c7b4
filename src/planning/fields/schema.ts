// Pieces of JSON Schema, in keywords that mean the same in draft 7 and in OpenAPI 3.1.

import { LIMITS } from '../../limits.js'

export type Schema = Readonly<Record<string, unknown>>

export const text: Schema = { type: 'string' }
export const boolean: Schema = { type: 'boolean' }

export function number(minimum: number, maximum?: number): Schema {
  return { type: 'number', minimum, ...(maximum !== undefined && { maximum }) }
}

export function whole(minimum = 0, maximum = Number.MAX_SAFE_INTEGER): Schema {
  return { type: 'integer', minimum, maximum }
}

export function oneOf(choices: readonly string[]): Schema {
  return { type: 'string', enum: choices }
}

export function list(items: Schema, maxItems: number = LIMITS.listLength): Schema {
  return { type: 'array', items, maxItems }
}

/** An object whose keys the caller chooses. */
export function record(values: Schema): Schema {
  return { type: 'object', additionalProperties: values, maxProperties: LIMITS.listLength }
}

export function object(properties: Record<string, Schema>, required: readonly string[] = []): Schema {
  return { type: 'object', properties, ...(required.length > 0 && { required }) }
}

export function either(...choices: Schema[]): Schema {
  return { anyOf: choices }
}

// The parameters in a request's address. Each declaration gives both its check and its entry in the OpenAPI document.

import * as check from '../check.js'
import type { BoundingBox } from '../data/options.js'
import { checkBoundingBox } from '../data/osm/extract.js'
import { TriprecError } from '../errors.js'
import { SERVICE_LIMITS } from '../hosting/limits.js'
import { checkLanguage } from '../model/language.js'
import * as schema from '../planning/fields/schema.js'
import { SOLVERS } from '../planning/search-options.js'
import { TRIP_FORMATS } from '../report/trip.js'

export interface Parameter<Value = unknown> {
  description: string
  schema: schema.Schema
  required?: boolean
  /** For a list: whether each item repeats the parameter's name, and is not set off by a comma. */
  explode?: boolean
  /** It is read, but the OpenAPI document leaves it out. */
  isUnlisted?: boolean
  read(name: string, texts: string[]): Value
}

export type Parameters = Record<string, Parameter>
export type ValuesOf<Declared extends Parameters> = {
  [Name in keyof Declared]?: ReturnType<Declared[Name]['read']>
}

function single(name: string, texts: string[]): string {
  if (texts.length > 1) throw new TriprecError('INVALID_INPUT', `${name} is given more than once.`)
  return texts[0]
}

/** Text that is no number stays text, for the check to show. */
function toNumber(text: string): number | string {
  return text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text)
}

function choice<T extends string>(choices: readonly T[], description: string): Parameter<T> {
  return {
    description,
    schema: schema.oneOf(choices),
    read: (name, texts) => check.oneOf(name, single(name, texts), choices),
  }
}

function whole(least: number, most: number, description: string): Parameter<number> {
  return {
    description,
    schema: schema.whole(least, most),
    read: (name, texts) => check.whole(name, toNumber(single(name, texts)), least, most),
  }
}

const bbox: Parameter<BoundingBox> = {
  description: 'West, south, east and north, in degrees.',
  schema: { ...schema.list(schema.number(-180, 180), 4), minItems: 4 },
  explode: false,
  read(name, texts) {
    // Some generated clients repeat the name for each number, whatever the document says.
    const { west, south, east, north } = checkBoundingBox(name, texts.join().split(',').map(toNumber))
    return [west, south, east, north]
  },
}

const language: Parameter<string> = {
  description: 'Of the names, such as en. By default they are the local ones.',
  schema: schema.text,
  read: (name, texts) => checkLanguage(name, single(name, texts)) && texts[0],
}

export const city: Parameter<string> = {
  description:
    'A name from /cities. Without it, the city is the one that has the start, the box or the place.',
  schema: schema.text,
  read: single,
}

export const FORMAT_PARAMETER = choice(TRIP_FORMATS, `One of ${TRIP_FORMATS.join(', ')}.`)

export const SCHEDULE_PARAMETERS = {
  scorer: choice(['ranker', 'ctq'] as const, 'Default ranker.'),
  paths: {
    description:
      'Gives each leg its line. By default, a format with a map has them if the model has streets.',
    schema: schema.boolean,
    read: (name, texts) => check.oneOf(name, single(name, texts), ['true', 'false']) === 'true',
  } satisfies Parameter<boolean>,
}

export const SEARCH_PARAMETERS = {
  ...SCHEDULE_PARAMETERS,
  solver: choice(SOLVERS, 'Default auto.'),
  seed: whole(0, Number.MAX_SAFE_INTEGER, 'Of the search. Default 0.'),
  timeLimitMs: whole(
    0,
    SERVICE_LIMITS.timeLimitMs,
    `Search this long, unless the best trip is proved sooner. Default ${SERVICE_LIMITS.proofMs} for exact and ilp.`,
  ),
}

export const PLACE_PARAMETERS = {
  city,
  q: {
    description: 'Words of a name, or an id. Without it, the most popular places come first.',
    schema: { ...schema.text, maxLength: SERVICE_LIMITS.searchText },
    read(name, texts) {
      check.atMost(`the characters of ${name}`, [...single(name, texts)].length, SERVICE_LIMITS.searchText)
      return texts[0].trim().normalize()
    },
  } satisfies Parameter<string>,
  id: {
    description: 'Gives the places with these ids, in place of a search.',
    schema: schema.list(schema.text, SERVICE_LIMITS.foundPlaces),
    explode: true,
    read: (name, texts) => check.list(name, texts, check.id, SERVICE_LIMITS.foundPlaces),
  } satisfies Parameter<string[]>,
  bbox,
  language,
  limit: whole(1, SERVICE_LIMITS.foundPlaces, 'Default 10, or as many as there are ids.'),
}

export const MAP_PARAMETERS = { city, bbox: { ...bbox, required: true }, language }

/** Others are refused, but for such as `_=123`, which clients add to get past a cache, and on a route that has none of its own. */
export function readParameters<Declared extends Parameters>(
  declared: Declared,
  given: Record<string, string[]>,
): ValuesOf<Declared> {
  const values: Record<string, unknown> = {}
  for (const [name, texts] of Object.entries(given)) {
    if (Object.hasOwn(declared, name)) values[name] = declared[name].read(name, texts)
    else if (Object.keys(declared).some((own) => own !== 'city') && !name.startsWith('_')) {
      const message = `There is no parameter ${check.show(name)}. This route takes ${Object.keys(declared).join(', ')}.`
      throw new TriprecError('INVALID_INPUT', message)
    }
  }
  for (const [name, { required, description }] of Object.entries(declared))
    if (required && !(name in values))
      throw new TriprecError('INVALID_INPUT', `${name} is required. ${description}`)
  return values as ValuesOf<Declared>
}

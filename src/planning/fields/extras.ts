// The fields that shape the answer, and not the trip itself.

import * as check from '../../check.js'
import { LIMITS } from '../../limits.js'
import { checkLanguage } from '../../model/language.js'
import { field } from './field.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

export const EXTRA_FIELDS = {
  /** Up to this many further trips, each sharing at most half of the stops of every trip before it, `mustVisit` aside. */
  alternatives: field<number>({
    schema: schema.whole(0, LIMITS.alternatives),
    flag: { usage: '--alternatives <n>', help: 'up to this many further trips', parse: parse.number },
    encode(name, value, draft) {
      draft.alternatives = check.whole(name, value, 0, LIMITS.alternatives)
    },
  }),

  /** Of the places' names, such as `en` or `pt-BR`. By default they have their local names. */
  language: field<string>({
    schema: schema.text,
    flag: { usage: '--language <tag>', help: "of the places' names, such as en" },
    encode(name, value, draft) {
      draft.language = checkLanguage(name, value)
    },
  }),

  /** Places for which the trip says why they are left out; true for all. */
  whyNot: field<readonly string[] | boolean, readonly string[]>({
    schema: schema.either(schema.list(schema.text), schema.boolean),
    flag: { usage: '--why-not <place>', help: 'say why it is left out; repeatable', parse: parse.repeated },
    encode(name, value, { constraints, catalog }) {
      if (typeof value !== 'boolean' && !Array.isArray(value))
        throw check.invalid(name, 'an array of places, or true', value)
      if (value === true) constraints.whyNot = [...catalog.places.keys()]
      else if (value !== false) constraints.whyNot = catalog.distinctPlaces(name, value)
    },
  }),
}

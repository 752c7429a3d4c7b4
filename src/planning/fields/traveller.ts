// The fields that say whom a trip is for.

import * as check from '../../check.js'
import { type Values, field } from './field.js'
import { INTEREST_FIELDS } from './interests.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

/** Whom a trip is for. The fields can be combined, and with none the answer is unpersonalised. */
export interface Traveller extends Values<typeof TRAVELLER_FIELDS> {}

/** Where a traveller has been. */
export interface Past extends Values<typeof PAST_FIELDS> {}

export const PAST_FIELDS = {
  /** A user of the training data. An unknown one gets an unpersonalised trip. */
  user: field<string>({
    schema: schema.text,
    flag: { usage: '--user <id>', help: 'a user of the training data' },
    encode(name, value, { traveller }) {
      traveller.user = check.id(name, value)
    },
  }),

  /** Places visited or liked, by id or name. */
  history: field<readonly string[]>({
    schema: schema.list(schema.text),
    flag: { usage: '--history <place>', help: 'a place visited or liked; repeatable', parse: parse.repeated },
    encode(name, value, { traveller, catalog }) {
      traveller.history = check.list(name, value, catalog.place)
    },
  }),

  /** Places not to go to again, which count as history. With a `user`, true is every place in their past trips. */
  visited: field<readonly string[] | boolean>({
    schema: schema.either(schema.list(schema.text), schema.boolean),
    flag: {
      usage: '--visited [place]',
      help: "not again; repeatable; alone, all of the user's past places",
      parse: (text, earlier) => parse.repeated(text, typeof earlier === 'object' ? earlier : []),
    },
    encode(name, value, { traveller, catalog, days }) {
      if (value === true && traveller.user === undefined)
        throw check.invalid('user', `${name}: true means the places of a user's past trips`, undefined)
      traveller.visitedBefore = value === true
      if (typeof value === 'boolean') return
      if (!Array.isArray(value)) throw check.invalid(name, 'an array of places, or true', value)
      const visited = (traveller.visited = catalog.distinctPlaces(name, value))
      for (const { native } of days)
        native.mustVisit &&= native.mustVisit.filter((place) => !visited.includes(place))
    },
  }),
}

// Typed by its parts, so that the published types keep their comments.
export const TRAVELLER_FIELDS: typeof PAST_FIELDS & typeof INTEREST_FIELDS = {
  ...PAST_FIELDS,
  ...INTEREST_FIELDS,
}

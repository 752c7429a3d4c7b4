// The fields that say whom a trip is for.

import * as check from '../../check.js'
import { type Values, field } from './field.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

/** Whom a trip is for. The three can be combined, and with none the answer is unpersonalised. */
export interface Traveller extends Values<typeof TRAVELLER_FIELDS> {}

export const TRAVELLER_FIELDS = {
  /** A user of the training data. An unknown one is no error. */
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

  /** Categories. */
  interests: field<readonly string[]>({
    schema: schema.list(schema.text),
    flag: { usage: '--interest <category>', help: 'repeatable', parse: parse.repeated },
    encode(name, value, { traveller, catalog }) {
      traveller.interests = check.list(name, value, catalog.category).flat()
    },
  }),
}

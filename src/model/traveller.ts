import type { native } from '../addon.js'
import * as check from '../check.js'
import type { Catalog } from './catalog.js'

/** Whom a trip is for. The three can be combined, and with none the answer is unpersonalised. */
export interface Traveller {
  /** A user of the training data. An unknown one is no error. */
  user?: string
  /** Places visited or liked, by id or name. */
  history?: readonly string[]
  /** Categories. */
  interests?: readonly string[]
}

export const TRAVELLER_KEYS = ['user', 'history', 'interests']

export function encodeTraveller({ user, history, interests }: Traveller, catalog: Catalog): native.Traveller {
  return {
    user: check.optional(check.id, 'user', user),
    history: check.isAbsent(history) ? undefined : check.list('history', history, catalog.place),
    interests: check.isAbsent(interests)
      ? undefined
      : check.list('interests', interests, catalog.category).flat(),
  }
}

// The kind that a category's English words stand for.

import type { Kind } from '../place.js'
import { type Match, findPhrases, wordsOf } from './phrases.js'

/** These decide wherever they stand: it is worse to send a visitor to an office than to miss a shop in it. */
const PRIVATE = /\b(office|residential|housing development|factory|school)\b/
const PRESERVED = /museum|monument|historic/
/** What serves a restaurant is none, and medicine has more fields than any list. */
const TRADE =
  /^b2b |^restaurant (wholesale|equipment|supply|management)|(ologist|iatrist|iatry|[oa]ntist|therapy|therapist|trician|surgery)$/
/** In a list, what a visitor comes to see counts before whatever else the place is. */
const ATTRACTIONS: Kind[] = ['museum', 'sight', 'park']
/** A shop that sells these is known by its wares: "Bagel Shop", "Hardware Store". */
const WARES: Kind[] = ['cafe', 'restaurant', 'service']

export function isAttraction(kind: Kind): boolean {
  return ATTRACTIONS.includes(kind)
}

/** English names end with the thing itself, so a "Park Cafe" is a cafe. */
function headOf(matches: Match[]): Kind {
  const [before, last] = [matches.at(-2), matches[matches.length - 1]]
  return last.kind === 'shop' && before && WARES.includes(before.kind) ? before.kind : last.kind
}

function kindOfList(list: string): Kind | undefined {
  const matches = findPhrases(list)
  const specific = matches.filter(({ isBroad }) => !isBroad)
  const items = new Map<number, Match[]>()
  for (const match of specific.length > 0 ? specific : matches)
    if (!items.get(match.item)?.push(match)) items.set(match.item, [match])
  const kinds = [...items.values()].map(headOf)
  return kinds.find(isAttraction) ?? kinds[0]
}

/** Reads the categories of Foursquare, OpenStreetMap, Yelp, Overture and the Flickr data. Any unknown one is `other`. */
export function kindOf(category: string): Kind {
  const words = wordsOf(category).join(' ')
  const isPrivate = PRIVATE.test(words)
  if (isPrivate && !PRESERVED.test(words)) return 'private'
  if (TRADE.test(words)) return 'service'
  if (words.includes('restaurant')) return 'restaurant'
  if (isPrivate) return words.includes('museum') ? 'museum' : 'sight'
  // In a path such as "Retail > Pharmacy", the last level says most.
  return category.split('>').map(kindOfList).findLast(Boolean) ?? 'other'
}

// A place as the data gives it, and the few kinds that planning tells apart.

/** The addon knows a kind by its index here. */
export const KINDS = [
  'other',
  'sight',
  'museum',
  'park',
  'entertainment',
  'sport',
  'shop',
  'restaurant',
  'cafe',
  'nightlife',
  'transport',
  'private',
  'lodging',
  'service',
] as const

export type Kind = (typeof KINDS)[number]

/** What there is to do at a place. One that is passed is a stop only if it is asked for. */
export const VISITS = ['enter', 'look', 'pass'] as const
export type Visit = (typeof VISITS)[number]

/** What a model knows of a place beyond the numbers that planning needs. */
export interface About {
  visit?: Visit
  /** Its names in other languages, by their tags in lower case, such as `en` or `zh-hant`. */
  names?: Record<string, string>
  /** Further names and ids that find it, such as those of its parts. */
  aliases?: string[]
  /** Addresses on the web, always `http` or `https`. */
  website?: string
  wikipedia?: string
  /** Such as `Q82425`. */
  wikidata?: string
  /** It charges for entry, but the amount is unknown. */
  hasFee?: true
}

/** A place as the data gives it. */
export interface PlaceRecord {
  id: string
  name: string
  /** The data gives no name, so `name` is made of the category and the id. */
  isNameless?: boolean
  /** NaN if unknown. */
  lat: number
  lon: number
  /** Empty if unknown. */
  category: string
  /** OpenStreetMap `opening_hours`; empty if unknown or unreadable. */
  hours: string
  /** Minutes; NaN if the stay is to be learned. */
  stay: number
  /** Minutes that a stay is expected to take before any is seen. By default that is its kind's. */
  expectedStay?: number
  kind: Kind
  /** What a category in another language is in English. */
  meaning?: string
  /** Above zero, like a count of visitors; NaN if unknown. */
  popularity: number
  /** NaN if unknown. */
  price: number
  about?: About
}

/** A place as it is read: it has a kind only if its row gives one. */
export type GivenPlace = Omit<PlaceRecord, 'kind'> & { kind?: Kind }

const LONGEST_ADDRESS = 500

/** Undefined for what is no address on the web, such as a script. */
export function toWebsite(text = ''): string | undefined {
  const [first] = text.trim().split(/;\s*(?=http|www)|\s/)
  const address = /^[\w-]+(\.[\w-]+)+(\/|$)/.test(first) ? `http://${first}` : first
  return /^https?:\/\/[^/]/i.test(address) && address.length <= LONGEST_ADDRESS ? address : undefined
}

/** From an address, or a title such as `de:Berliner Dom`. */
export function toArticle(text = ''): string | undefined {
  const [, language, title] = /^(?!https?:)([a-z]{2,3}(?:-[a-z]+)*|simple):(\P{Cs}{1,255})$/u.exec(text) ?? []
  if (!title || title.startsWith('http'))
    return /^([a-z-]+:)?http/.test(text) ? toWebsite(title ?? text) : undefined
  return `https://${language}.wikipedia.org/wiki/${encodeURI(title.trim().replaceAll(' ', '_')).replaceAll('?', '%3F')}`
}

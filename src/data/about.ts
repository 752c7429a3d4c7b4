// What a model knows of a place beyond the numbers that planning needs.

/** What there is to do at a place. One that is passed is a stop only if it is asked for. */
export const VISITS = ['enter', 'look', 'pass'] as const
export type Visit = (typeof VISITS)[number]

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

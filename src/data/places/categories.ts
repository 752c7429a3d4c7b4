// A place's category is text, which may be a list of several.

import { tally } from '../names.js'
import { detached } from '../ids.js'

/** The categories in a list such as "Museums, Arts & Entertainment". A comma within brackets parts nothing. */
export function itemsOf(category: string): string[] {
  const items = category.match(/(?:\([^()]*\)|[^,;|])+/g) ?? []
  return items.map((item) => item.trim()).filter(Boolean)
}

/** A list that Python or JSON wrote into one cell becomes its items with commas between them. */
export function tidyCategory(text: string): string {
  // Linked data names a class by its address.
  if (text.startsWith('http'))
    return text.replaceAll(/https?:[^\s|,;#]*#/g, '').replaceAll(/(?<=[a-z])(?=[A-Z])/g, ' ')
  if (!/^\[ ?(u?['"].*['"] ?)?\]$/.test(text)) return text
  return Array.from(text.matchAll(/'([^']*)'|"([^"]*)"/g), (match) => match[1] ?? match[2]).join(', ')
}

/** For each category, the spelling that stands for all which differ from it only in case: the commonest. */
export function usualSpellings(categories: readonly string[]): Map<string, string> {
  const counts = tally(categories)
  const isMixed = (text: string): number => Number(text !== text.toLowerCase() && text !== text.toUpperCase())
  const ranked = [...counts].sort(([a, m], [b, n]) => n - m || isMixed(b) - isMixed(a) || (a < b ? 1 : -1))
  const usual = new Map(ranked.map(([text]) => [text.toLowerCase(), detached(text)] as const).reverse())
  return new Map(ranked.map(([text]) => [text, usual.get(text.toLowerCase()) as string]))
}

/** What a place that has only a code goes by, such as "Park (v3)". */
export function standInName(id: string, category: string): string {
  const [first = ''] = itemsOf(category.slice(category.lastIndexOf('>') + 1))
  if (!/^\P{N}+$/u.test(first)) return id
  return `${first[0].toUpperCase()}${first.slice(1).replaceAll('_', ' ')} (${id})`
}

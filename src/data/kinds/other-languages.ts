// What categories in other languages mean in English. This and its words are loaded only for a file that needs them.

import { readFileSync } from 'node:fs'
import { isUnspaced } from '../names.js'
import { Dictionary, plainWords } from './dictionary.js'
import { isAttraction, kindOf } from './kind-of.js'
import { HEADINGS, LEADING, TRAILING } from './tourism-words.js'

/** scripts/build-category-words.ts writes it from the translations of OpenStreetMap's editor. */
const EDITOR_WORDS = new URL('../../assets/category-words.json', import.meta.url)
const DICTIONARY = new Dictionary([
  LEADING,
  TRAILING,
  HEADINGS,
  JSON.parse(readFileSync(EDITOR_WORDS, 'utf8')) as Record<string, string>,
])
const BETWEEN_ITEMS = /[,;|/、，；・·+&]| - | (?:et|y|e|und|i) /
const MOST_ITEMS = 20

/**
 * In a path, the last level that is known says most; and in a list, what a visitor comes to see. With `isWhole`, an
 * item must be one known phrase, as an English word may look like another language's.
 */
export function meaningOf(category: string, isWhole = false): string | undefined {
  const ofItem = (item: string): string[] => {
    const words = plainWords(item)
    const found = DICTIONARY.within(words)
    return found && (!isWhole || isUnspaced(item) || found.length === words.length) ? [found.meaning] : []
  }
  const ofList = (list: string): string | undefined => {
    const meanings = list.split(BETWEEN_ITEMS, MOST_ITEMS).flatMap(ofItem)
    const specific = meanings.filter(
      (meaning) => !['heritage', 'attraction', 'culture', 'nature', 'service'].includes(meaning),
    )
    return specific.find((meaning) => isAttraction(kindOf(meaning))) ?? specific[0] ?? meanings[0]
  }
  return category
    .split(/[>＞]| \/ /, MOST_ITEMS)
    .map(ofList)
    .findLast(Boolean)
}

export function shareUnderstood(categories: string[]): number {
  return categories.filter((own) => kindOf(own) !== 'other' || meaningOf(own)).length / categories.length
}

// Finds the vocabulary's phrases in a category's name.

import { BROAD, SPECIFIC, type Vocabulary } from './vocabulary.js'

interface Meaning {
  kind: keyof Vocabulary
  isBroad: boolean
}

export interface Match extends Meaning {
  /** Which item of a list the phrase ends in, from 0. */
  item: number
}

const FILLERS = new Set(['and', 'or', 'of', 'the'])
/** "Of" is among these because the thing itself comes before it: "Museum of the Sea". */
const BETWEEN_ITEMS = /[-,;|/()]|\bof\b/i

/** One form for singular and plural, and for British and American spelling. It need not be a word. */
function stem(word: string): string {
  return word
    .replace(/(?<=ch|sh|ss|x|bus|pus|cus)es$|(?<=.[^su])s$/, '')
    .replace(/ie$/, 'y')
    .replace(/tre$/, 'ter')
    .replace(/(?<=b)our/, 'or')
}

export function wordsOf(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll(/[\u0300-\u036f]|['’]s\b/g, '')
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).filter((word) => !FILLERS.has(word)).map(stem)
}

function meaningsOf(vocabulary: Vocabulary, isBroad: boolean): [string, Meaning][] {
  return (Object.keys(vocabulary) as (keyof Vocabulary)[]).flatMap((kind) =>
    vocabulary[kind]
      .split(/\s+/)
      .map((phrase): [string, Meaning] => [wordsOf(phrase).join(' '), { kind, isBroad }]),
  )
}

const MEANINGS = new Map([...meaningsOf(BROAD, true), ...meaningsOf(SPECIFIC, false)])
const MOST_WORDS = Math.max(...[...MEANINGS.keys()].map((phrase) => phrase.split(' ').length))

/** From left to right, the longest phrase at each word. A phrase may span items, since "Car-Park" is no list. */
export function findPhrases(text: string): Match[] {
  const words = text
    .split(BETWEEN_ITEMS)
    .flatMap((part, item) => wordsOf(part).map((word) => ({ word, item })))
  const matches: Match[] = []
  for (let start = 0; start < words.length; start++) {
    for (let end = Math.min(start + MOST_WORDS, words.length); end > start; end--) {
      const meaning = MEANINGS.get(
        words
          .slice(start, end)
          .map(({ word }) => word)
          .join(' '),
      )
      if (!meaning) continue
      matches.push({ ...meaning, item: words[end - 1].item })
      start = end - 1
      break
    }
  }
  return matches
}

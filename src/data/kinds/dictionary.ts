// Finds words of any language in a name or a category, in the singular or the plural.

import { isUnspaced, unaccented } from '../names.js'

/** From a plural's ending to a singular's, in French, Spanish, Catalan, Portuguese, Italian, German, Dutch and Polish. */
const PLURALS =
  's: x: es: es:a aux:al ces:z oes:ao ais:al ns:m i:o i:e i:io i:a e:a chi:co ghi:go che:ca e: en: n: er: een:eum a:um y: i:'
    .split(' ')
    .map((rule) => rule.split(':'))
const FILLERS = new Set(
  `de du des d la le les l del dels el los las di da do dos das della delle dei degli dell dello il lo
  der die das het the of`.split(/\s+/),
)
const [MOST_WORDS, MOST_CHARACTERS] = [5, 12]

/** In lower case, and without accents, articles or "of". */
export function plainWords(text: string): string[] {
  const words = unaccented(text.slice(0, 300)).match(/[\p{L}\p{N}]+/gu) ?? []
  return words.filter((word) => !FILLERS.has(word))
}

function singulars(word: string): string[] {
  const fitting = PLURALS.filter(([ending]) => word.endsWith(ending) && word.length - ending.length >= 3)
  return [word, ...fitting.map(([ending, singular]) => word.slice(0, -ending.length) + singular)]
}

export interface Found {
  meaning: string
  /** In words, or for text without spaces in characters. */
  length: number
}

export class Dictionary {
  readonly #meanings = new Map<string, string>()
  /** The beginnings of phrases, and the words that may end a longer one. */
  readonly #beginnings = new Set<string>()
  readonly #endings: [ending: string, meaning: string][] = []

  /** Each list has phrases by their meaning. The earlier list decides. */
  constructor(lists: Record<string, string>[]) {
    for (const [meaning, phrases] of lists.flatMap((list) => Object.entries(list)))
      for (const phrase of phrases.split(/\s+/)) {
        const words = phrase.replace(/^-/, '').split('_')
        if (phrase.startsWith('-')) this.#endings.push([words[0], meaning])
        words.forEach((_, end) => this.#beginnings.add(words.slice(0, end + 1).join('_')))
        if (!this.#meanings.has(words.join('_'))) this.#meanings.set(words.join('_'), meaning)
      }
    this.#endings.sort((a, b) => b[0].length - a[0].length)
  }

  /** The longest phrase that begins at the first of these words; or else what that word ends with. */
  leading(words: string[]): Found | undefined {
    let [phrases, found] = [[''], undefined as Found | undefined]
    for (const [index, word] of words.slice(0, MOST_WORDS).entries()) {
      phrases = phrases
        .flatMap((before) => singulars(word).map((own) => (before ? `${before}_${own}` : own)))
        .filter((own) => this.#beginnings.has(own))
      const meaning = phrases.map((own) => this.#meanings.get(own)).find(Boolean)
      if (meaning) found = { meaning, length: index + 1 }
    }
    const forms = found ? [] : singulars(words[0] ?? '')
    const [, meaning] = this.#endings.find(([ending]) => forms.some((own) => own.endsWith(ending))) ?? []
    return meaning ? { meaning, length: 1 } : found
  }

  /** For text without spaces: the longest phrase that it ends with. One character counts only at the very end. */
  trailing(text: string, end = text.length): Found | undefined {
    for (let length = Math.min(end, MOST_CHARACTERS); length >= (end === text.length ? 1 : 2); length--) {
      const meaning = this.#meanings.get(text.slice(end - length, end))
      if (meaning) return { meaning, length }
    }
    return undefined
  }

  /** The first phrase among the words; or without spaces, the last. */
  within(words: string[]): Found | undefined {
    for (const [at, word] of words.entries()) {
      let found = this.leading(words.slice(at))
      for (let end = word.length; !found && end > 0 && isUnspaced(word); end--)
        found = this.trailing(word, end)
      if (found) return found
    }
    return undefined
  }
}

// The places of a model that a theme or a kind stands for. Both mean the same in every city.

import type { native } from '../addon.js'
import { KINDS, type Kind } from '../data/place.js'
import { kindOf } from '../data/kinds/kind-of.js'
import { wordsOf } from '../data/kinds/phrases.js'
import { THEME_WORDS, type ThemeWords } from './theme-words.js'

export type Theme = keyof typeof THEME_WORDS
export const THEMES = Object.keys(THEME_WORDS) as Theme[]

const NO_INTERESTS: readonly Kind[] = ['other', 'private', 'lodging', 'service']
/** The kinds that an interest may name. */
export const LIKEABLE_KINDS = KINDS.filter((kind) => !NO_INTERESTS.includes(kind))
const TO_SEE: readonly Kind[] = ['sight', 'museum', 'park', 'entertainment', 'other']
/** The name of a park or a café is often that of something else. */
const TOLD_BY_NAME: readonly Kind[] = ['sight', 'museum', 'entertainment', 'other']

const BY_STEM = new Map([...THEMES, ...LIKEABLE_KINDS].map((name) => [wordsOf(name)[0], name]))

/** The theme or the kind of this name, in the singular or the plural. */
export function themeOrKind(text: string): Theme | Kind | undefined {
  return text.length <= 100 ? BY_STEM.get(wordsOf(text).join(' ')) : undefined
}

/** The places that belong wholly, and those that half do. Either is undefined if there are none. */
export type Members = [wholly: native.PlaceSet | undefined, partly: native.PlaceSet | undefined]

interface Described {
  name: string
  names?: Readonly<Record<string, string>>
  category: string
  kind?: Kind
}

function phrasesOf(list = ''): string[] {
  return list.match(/\S+/g)?.map((phrase) => ` ${wordsOf(phrase).join(' ')} `) ?? []
}

export class Themes {
  readonly #categoryOf: Uint32Array
  readonly #categoryWords: string[]
  readonly #kinds: Kind[]
  /** For the places whose names tell of some themes, those themes. */
  readonly #named = new Map<number, Theme[]>()
  readonly #members = new Map<string, Members>()

  /** `categoryOf` has each place's index into `categories`. */
  constructor(places: readonly Described[], categoryOf: Uint32Array, categories: readonly string[]) {
    this.#categoryOf = categoryOf
    this.#categoryWords = categories.map((category) => ` ${wordsOf(category).join(' ')} `)
    const guessed = places[0]?.kind ? [] : categories.map(kindOf)
    this.#kinds = places.map(({ kind }, place) => kind ?? guessed[categoryOf[place]])
    places.forEach(({ name, names }, place) => {
      if (!TOLD_BY_NAME.includes(this.#kinds[place])) return
      const plain = `${name} ${names?.en ?? ''}`
        .slice(0, 200)
        .normalize('NFKD')
        .toLowerCase()
        .replaceAll(/\p{M}/gu, '')
      const themes = THEMES.filter((theme) => (THEME_WORDS[theme] as ThemeWords).names?.test(plain))
      if (themes.length > 0) this.#named.set(place, themes)
    })
  }

  membersOf(name: Theme | Kind): Members {
    if (!this.#members.has(name)) {
      const shares = this.sharesOf(name)
      this.#members.set(name, [1, 0.5].map((share) => this.#setOf(shares, share)) as Members)
    }
    return this.#members.get(name) as Members
  }

  /** For each place, how far it belongs to the theme or kind. */
  sharesOf(name: Theme | Kind): number[] {
    return name in THEME_WORDS
      ? this.#sharesIn(name as Theme)
      : this.#kinds.map((kind) => Number(kind === name))
  }

  #sharesIn(theme: Theme): number[] {
    const { kinds = [], partKinds = [], categories, partly, alsoIn = [] }: ThemeWords = THEME_WORDS[theme]
    const [isWhole, isHalf] = [categories, partly]
      .map(phrasesOf)
      .map((phrases) => this.#categoryWords.map((words) => phrases.some((phrase) => words.includes(phrase))))
    return this.#kinds.map((kind, place) => {
      const [category, named] = [this.#categoryOf[place], this.#named.get(place)]
      if (kinds.includes(kind) || named?.includes(theme)) return 1
      if (partKinds.includes(kind)) return 0.5
      if (!TO_SEE.includes(kind) && !alsoIn.includes(kind)) return 0
      // A museum may be about anything, until its name says what.
      return isWhole[category] ? 1 : isHalf[category] && !(named && kind === 'museum') ? 0.5 : 0
    })
  }

  /** The places with this share. Whole categories stand for theirs, so that a query has little to pass on. */
  #setOf(shares: readonly number[], share: number): native.PlaceSet | undefined {
    const [members, isMixed] = [[] as number[], new Uint8Array(this.#categoryWords.length)]
    shares.forEach((own, place) =>
      own === share ? members.push(place) : (isMixed[this.#categoryOf[place]] = 1),
    )
    if (members.length === 0) return undefined
    const categories = new Set(members.map((place) => this.#categoryOf[place]))
    return {
      categories: Uint32Array.from(categories).filter((category) => !isMixed[category]),
      places: Uint32Array.from(members).filter((place) => isMixed[this.#categoryOf[place]]),
    }
  }
}

// A name as a traveller reads it.

import * as check from '../check.js'

export interface Language {
  /** The tags to look for, in lower case, the most exact first. */
  tags: string[]
  /** Finds a letter that its readers can make out. */
  letter: RegExp
}

/** The scripts that Unicode knows by several names. */
const SCRIPTS: Record<string, string[]> = {
  Hans: ['Han'],
  Hant: ['Han'],
  Jpan: ['Han', 'Hiragana', 'Katakana'],
  Kore: ['Hangul'],
}
const SYNONYMS: Record<string, string> = { nb: 'no', nn: 'no', no: 'nb' }
const MOST_KEPT = 200
const known = new Map<string, Language>()

function read(text: string): Language {
  const given = new Intl.Locale(text.replaceAll('_', '-'))
  const { language, script = 'Latn' } = given.maximize()
  const scripts = ['Latn', ...(SCRIPTS[script] ?? [script])].map((own) => `\\p{Script=${own}}`)
  const tags = [given.baseName, `${language}-${script}`, language, SYNONYMS[language] ?? language]
  return {
    tags: [...new Set(tags.map((tag) => tag.toLowerCase()))],
    letter: new RegExp(scripts.join('|'), 'u'),
  }
}

export function checkLanguage(name: string, value: unknown): Language {
  const text = check.text(name, value)
  try {
    const language = known.get(text) ?? read(text)
    if (known.size < MOST_KEPT && text.length < 40) known.set(text, language)
    return language
  } catch {
    throw check.invalid(name, 'a language tag, such as "en" or "pt-BR"', value)
  }
}

interface Named {
  name: string
  names?: Readonly<Record<string, string>>
}

/** The name in that language; or else the local one, unless it is in a foreign script and there is an English one. */
export function nameIn({ name, names }: Named, language: Language | undefined): string {
  if (!names || !language) return name
  const tag = language.tags.find((own) => Object.hasOwn(names, own))
  if (tag) return names[tag]
  const isLegible = language.letter.test(name.replaceAll(/\b[IVX]+\b/g, ''))
  return isLegible ? name : (names.en ?? name)
}

/** The place under that name, with its own as `localName` if the two differ. */
export function inLanguage<T extends Named>(
  place: T,
  language: Language | undefined,
): T & { localName?: string } {
  const name = nameIn(place, language)
  return name === place.name ? place : { ...place, name, localName: place.name }
}

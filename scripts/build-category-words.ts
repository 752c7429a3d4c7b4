// Writes dist/assets/category-words.json: for each English category, its names in the translations of iD's presets.

import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { plainWords } from '../src/data/kinds/dictionary.js'
import { kindOf } from '../src/data/kinds/kind-of.js'
import { categoryOfTags } from '../src/data/kinds/osm-tags.js'

const ROOT = join(import.meta.dirname, '..')
const LANGUAGES = 'fr es pt pt-BR it de ja zh-CN zh-TW zh-HK ko ca nl pl ru'.split(' ')

type Names = Record<string, { name?: string; aliases?: string | string[] }>

function read<T>(path: string): T {
  return JSON.parse(
    readFileSync(join(ROOT, 'node_modules/@openstreetmap/id-tagging-schema/dist', path), 'utf8'),
  ) as T
}

const presets = read<Record<string, { tags: Record<string, string> }>>('presets.min.json')
/** The broadest first, so that it stands for a name that several share. */
const ids = Object.keys(presets).sort((a, b) => a.split('/').length - b.split('/').length)
const meanings = new Map<string, string[]>()
for (const language of LANGUAGES) {
  const names = read<Record<string, { presets: { presets: Names } }>>(`translations/${language}.min.json`)[
    language
  ].presets.presets
  for (const id of ids) {
    const [{ tags }, { name = '', aliases = [] }] = [presets[id], names[id] ?? {}]
    const meaning = 'craft' in tags ? 'service' : categoryOfTags(tags)
    if (kindOf(meaning) === 'other' || meaning.includes('*') || 'place' in tags) continue
    for (const phrase of [name, aliases]
      .flat()
      .flatMap((own) => own.replaceAll(/[(（].*?[)）]/g, '').split(/[\n/、・]/))) {
      const key = plainWords(phrase).join('_')
      if (key.length > (/^[ -~]*$/.test(key) ? 3 : 1))
        meanings.set(key, [...(meanings.get(key) ?? []), meaning])
    }
  }
}

const byMeaning: Record<string, string> = {}
for (const [phrase, [meaning, ...others]] of meanings) {
  // A word that means one thing here and another there is left out.
  const agreeing = others.filter((other) => kindOf(other) === kindOf(meaning)).length + 1
  if (3 * agreeing >= 2 * (others.length + 1))
    byMeaning[meaning] = `${byMeaning[meaning] ?? ''} ${phrase}`.trim()
}
writeFileSync(join(ROOT, 'dist/assets/category-words.json'), JSON.stringify(byMeaning))

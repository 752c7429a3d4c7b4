// What a place's name says that it is, for a file that does not say. It is loaded only for such a file.

import { isUnspaced } from '../names.js'
import { Dictionary, plainWords } from './dictionary.js'
import { LEADING, TRAILING } from './tourism-words.js'

const [FIRST, LAST] = [new Dictionary([LEADING]), new Dictionary([TRAILING])]
const MUSEUMS = new Dictionary([{ museum: LEADING.museum }, { museum: TRAILING.museum }])
/** In French, a mansion or a hospital. */
const NO_HOTEL = /^h[oô]tel[ -](de|des|du|d['’]|dieu)/i
/** These come first in German, Dutch and Polish, and in English before "of". */
const LEADS =
  /^(\S+ (of|am|an|im|zu|zum|zur|von|van|st)\b|\S+(park|ruine|turm|kirche|kapelle) |(schloss|burg|kloster|kasteel|gasthaus|kunsthalle|dom|zoo) )/i

export function namesAMuseum(text: string): boolean {
  return MUSEUMS.within(plainWords(text)) !== undefined
}

/** An English category, or undefined. */
export function meaningOfName(name: string): string | undefined {
  const words = plainWords(name.replace(/\s*[(（].*/, ''))
  const first = FIRST.leading(words)?.meaning
  const last = words.at(-1) ?? ''
  const trailing = (isUnspaced(last) ? LAST.trailing(last) : LAST.leading([last]))?.meaning
  // "Plaza Hotel" is a hotel, and "Café du Musée" a cafe.
  if (trailing === 'hotel' || trailing === 'restaurant' || (trailing === 'museum' && first !== 'cafe'))
    return trailing
  if (first && !(first === 'hotel' && NO_HOTEL.test(name))) return first
  if (namesAMuseum(name)) return 'museum'
  return (LEADS.test(name) ? LAST.leading(words)?.meaning : undefined) ?? trailing
}

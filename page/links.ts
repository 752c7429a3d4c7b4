import type { Stop } from '../src/planning/types.js'
import { linksOf } from '../src/report/timetable.js'
import { element } from './dom.js'

/** A place's local name, and the links to its website and its article. */
export function localNameAndLinks(
  place: Pick<Stop, 'localName' | 'website' | 'wikipedia'>,
): HTMLElement | false {
  const links = linksOf(place).map(([text, href]) =>
    element('a', { href, target: '_blank', rel: 'noreferrer' }, text),
  )
  const items = [...(place.localName ? [place.localName] : []), ...links]
  return items.length > 0 && element('small', {}, ...items.flatMap((item) => [' · ', item]).slice(1))
}

// What an element's tags say of its names, its links and whether it can be visited at all.

export type Tags = Readonly<Record<string, string | undefined>>

const LANGUAGE_KEY = /^name:([a-z]{2,3}(?:-[A-Za-z]{2,8})?)$/

/** From keys and values in turn, with a zero character after each. */
export function parseTags(joined: string): Tags {
  const parts = joined.normalize().split('\0')
  const tags: Record<string, string> = {}
  for (let at = 0; at + 1 < parts.length; at += 2) if (parts[at]) tags[parts[at]] = parts[at + 1]
  return tags
}

export function nameOf(tags: Tags): string {
  return tags.name ?? tags['name:en'] ?? ''
}

/** By language, in lower case. The international name stands for a missing English one. */
export function namesOf(tags: Tags): Record<string, string> {
  const names: Record<string, string> = tags.int_name ? { en: tags.int_name } : {}
  for (const key in tags) {
    const language = key.startsWith('name:') && LANGUAGE_KEY.exec(key)?.[1]
    if (language && tags[key]) names[language.toLowerCase()] = tags[key]
  }
  return names
}

export function otherNamesOf(tags: Tags): string[] {
  const lists = [tags.alt_name, tags.short_name, tags.official_name, tags.loc_name, tags['alt_name:en']]
  return lists.flatMap((list) => list?.split(';') ?? [])
}

/** Such as `de:Berliner Dom`. */
export function articleOf(tags: Tags): string | undefined {
  if (tags.wikipedia) return tags.wikipedia
  const key = Object.keys(tags).find((own) => own.startsWith('wikipedia:'))
  return key && `${key.slice('wikipedia:'.length)}:${tags[key]}`
}

export function websiteOf(tags: Tags): string | undefined {
  return tags.website ?? tags['contact:website'] ?? tags.url
}

export function hasValue(list: string | undefined, value: string): boolean {
  return list === value || Boolean(list?.includes(';') && list.split(';').includes(value))
}

export function hasExhibits({ tourism = '' }: Tags): boolean {
  return /museum|gallery|zoo|aquarium|theme_park/.test(tourism)
}

/** Whether it is gone, shut for good, or not for the public. */
export function isOutOfBounds(tags: Tags): boolean {
  const isMarked = (...keys: string[]): boolean => keys.some((key) => tags[key] === 'yes')
  // An old fort is worth seeing because it is abandoned, but a museum in one is not.
  const isRelic = Boolean(tags.historic) && !hasExhibits(tags)
  return (
    isMarked('demolished', 'razed', 'destroyed', 'removed', 'proposed') ||
    (isMarked('disused', 'abandoned') && !isRelic) ||
    (/^(private|no|military|members)$/.test(tags.access ?? '') &&
      !/^(yes|designated|permissive)$/.test(tags.foot ?? '')) ||
    tags['garden:type'] === 'residential' ||
    /^(closed|off)$/.test(tags.opening_hours ?? '')
  )
}

/** Case, accents and punctuation do not tell names apart. */
export function fold(name: string): string {
  return (
    name
      .normalize('NFKD')
      .toLowerCase()
      .replaceAll(/[\u0300-\u036f]|[^\p{L}\p{N}\p{M}]/gu, '') || name
  )
}

/** In lower case and without accents. Kana and Hangul keep their marks. */
export function unaccented(text: string): string {
  const bare = text
    .toLowerCase()
    .normalize('NFKD')
    .replaceAll(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
  return bare.replaceAll('ß', 'ss').replaceAll('ł', 'l')
}

/** Whether it is in a script that joins its words. */
export function isUnspaced(text: string): boolean {
  return /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u.test(text)
}

/** How often each name occurs. */
export function tally(names: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1)
  return counts
}

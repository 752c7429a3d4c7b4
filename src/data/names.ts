/** Case, accents and punctuation do not tell names apart. */
export function fold(name: string): string {
  return (
    name
      .normalize('NFKD')
      .toLowerCase()
      .replaceAll(/[\u0300-\u036f]|[^\p{L}\p{N}\p{M}]/gu, '') || name
  )
}

/** How often each name occurs. */
export function tally(names: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1)
  return counts
}

/** Case, accents and punctuation do not tell names apart. */
export function fold(name: string): string {
  return (
    name
      .normalize('NFKD')
      .toLowerCase()
      .replaceAll(/[\u0300-\u036f]|[^\p{L}\p{N}\p{M}]/gu, '') || name
  )
}

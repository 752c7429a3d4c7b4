// Amounts in words.

/** Minutes, such as `1 h 5 min`. */
export function duration(minutes: number): string {
  const whole = Math.round(minutes)
  return whole < 60 ? `${whole} min` : `${Math.floor(whole / 60)} h${whole % 60 ? ` ${whole % 60} min` : ''}`
}

/** A price, in whatever currency the place file has it. */
export function money(amount: number): string {
  return amount.toFixed(2).replace(/\.00$/, '')
}

const MOST_SPANS = 4

/** From the first and the last day of each span, in days since 1970. */
export function isoDates(spans: readonly number[][]): [first: string, last: string][] {
  const iso = (day: number): string => new Date(day * 86_400_000).toISOString().slice(0, 10)
  return spans.map(([first, last]) => [iso(first), iso(last)])
}

/** Such as `2025-06-01 to 2025-08-31, 2025-12-25`. */
export function dateSpans(spans: readonly (readonly string[])[]): string {
  const texts = spans.map(([first, last]) => (first === last ? first : `${first} to ${last}`))
  const rest = texts.length > MOST_SPANS ? ` and other dates until ${spans.at(-1)?.[1]}` : ''
  return texts.slice(0, MOST_SPANS).join(', ') + rest
}

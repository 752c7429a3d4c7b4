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

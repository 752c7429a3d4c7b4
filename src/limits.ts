/** Sizes beyond which input is refused. The addon has its own; `docs/errors.md` lists both. */
export const LIMITS = {
  lineBytes: 1 << 20,
  jsonBytes: 100 << 20,
  modelBytes: 2_000_000_000,
  idLength: 1_000,
  places: 1_000_000,
  checkins: 50_000_000,
  distinctIds: 16_000_000,
  tableEntries: 50_000_000,
  problemPlaces: 2_000,
  batch: 100_000,
  listLength: 10_000,
  alternatives: 20,
  days: 30,
  timedBudgetMinutes: 14 * 1440,
  timeLimitMs: 2_000_000_000,
} as const

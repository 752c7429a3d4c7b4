/** Sizes beyond which input is refused. The addon has its own; `docs/errors.md` lists both. */
export const LIMITS = {
  lineBytes: 1 << 20,
  jsonBytes: 100 << 20,
  modelBytes: 2_000_000_000,
  /** A file that must be in memory as a whole: a zip, a workbook, Parquet, or an extract from a stream. */
  heldBytes: 500_000_000,
  /** Beyond so many bytes, what is unpacked may be at most so many times its file. */
  freelyUnpackedBytes: 16 << 20,
  unpackingRatio: 200,
  /** In a row. A workbook has at most half as many rows in all. */
  blankRows: 2 << 20,
  archiveEntries: 1_000,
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
  bookings: 100,
  breaks: 4,
  ownStops: 200,
  stayMinutes: 1e6,
  timedBudgetMinutes: 14 * 1440,
  timeLimitMs: 2_000_000_000,
} as const

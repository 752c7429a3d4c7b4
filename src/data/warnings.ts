import { TriprecError } from '../errors.js'

/** Something in the data that was skipped, mended or worked around. `docs/input.md` lists the codes. */
export interface Warning {
  code: WarningCode
  /** What happened, with the first case as an example. */
  message: string
  count: number
}

const SKIPPED = {
  UNREADABLE_ROW: 'Skipped rows that cannot be read',
  UNLISTED_PLACE: 'Skipped rows about places that are not in the place file',
  REPEATED_ROW: 'Skipped rows that repeat an earlier one',
  BAD_FEED_ROW: 'Skipped rows of a GTFS feed that cannot be used',
}

const NOTED = {
  TITLE_ROW: 'Passed over rows above the header',
  GUESSED_ENCODING:
    'Read files that are not UTF-8 in the character set that they look like; set `encoding` if names look wrong',
  GUESSED_COLUMNS:
    'Took columns by their values, or by a published layout that they fit; set `columns` if that is wrong',
  GUESSED_ORDER:
    'Read positions in one cell whose header does not give their order; `swapCoordinates` turns them round',
  FAR_FROM_PLACES:
    'Left out check-ins that have no place id and no place near them; `matchMetres` sets how near',
  MANY_CITIES:
    "The places lie in several cities. Unless `timeZone` is set, hours are read in the zone of each trip's start",
  STAY_UNIT: 'Stays have no unit, and do not look like minutes; set `stayUnit` (--stay-unit)',
  WRONG_CLOCK: 'Kept check-ins dated before 1990 or after 2100; only the time between check-ins is used',
  NEGATIVE_VISIT: 'Visits that end before they begin count as lasting no time',
  UNKNOWN_POSITION:
    'Places without a usable position are only recommended where a distance table covers them',
  FAR_OFF_PLACE: 'Places lie far from the rest of the city; check their coordinates',
  SWAPPED_POSITION: 'Exchanged the latitude and longitude of places; `swapCoordinates: false` keeps them',
  UNREADABLE_HOURS: 'Opening hours cannot be read, so those places count as having none',
  HOLIDAY_HOURS: 'Opening hours have rules for holidays whose dates are not all known',
  UNUSABLE_STAY: 'Stays in the place file are not a time above zero, so they are learned instead',
  UNUSABLE_PRICE: 'Prices in the place file are not one amount of zero or more, so they count as unknown',
  UNKNOWN_KIND: 'Kinds in the place file are not known, so those places take the kind of their category',
  UNKNOWN_CATEGORIES:
    'Most categories are not understood, so any place may be a stop; `kinds` (--kind) says what each is',
  UNMATCHED_CATEGORY: 'Categories in `kinds` belong to no place',
  INFERRED_STAYS:
    'Visits have about one check-in each, so stays are inferred from the time to the next check-in; a stay column is better',
  BORROWED_STAY:
    "Places have no usable stay of their own, and take their category's, the city's or a default",
  DISTANCE_GAP: 'Pairs of places are not in the travel table, and are estimated from the straight line',
  CONFLICTING_DISTANCE: 'Pairs of places have several different entries; the least is used',
  OFF_STREET_PLACE: 'Places are far from any known street, so their times are estimated',
  UNCONNECTED_PLACE:
    'No street joins these places to the rest of the city; check their coordinates and the map',
  CLOSED_SIGHT: 'Left out places of the extract that are private, gone or closed for good',
  UNREACHED_PLACE: 'Left out places of the extract that no street comes near; `overrides` can add them',
  MINOR_SIGHT: 'Left out plaques, and streets that are only called squares; `overrides` can add them',
  UNUSED_OVERRIDES: 'No row of `overrides` is about a place of this city, so they change nothing',
  TOO_FAR_TO_ROUTE: "Legs are longer than the router's limit, so their times are estimated",
  CAR_SPEEDS:
    'Travel times are too quick for walking; check the unit, or the profile that the router was built with',
  BAD_FEED_VALUE: 'Did without values of a GTFS feed that cannot be read',
  FEED_ENCODING: 'Read text of a GTFS feed that is not UTF-8 as Latin-1, so names may look wrong',
  NO_CHECKINS: 'There are no check-ins, so trips rest on what is known of the places alone',
}

export type WarningCode = keyof typeof SKIPPED | keyof typeof NOTED

export class Warnings {
  readonly #found = new Map<WarningCode, Warning>()
  readonly #strict: boolean

  constructor(strict: boolean) {
    this.#strict = strict
  }

  /** `example` is only called for the first case. */
  add(code: WarningCode, example?: () => string, count = 1): void {
    const known = this.#found.get(code)
    if (known) {
      known.count += count
    } else if (count > 0) {
      if (this.#strict && code in SKIPPED) {
        throw new TriprecError('BAD_DATA', `${example?.()}. Mend the row, or turn \`strict\` off to skip it.`)
      }
      const summary = { ...SKIPPED, ...NOTED }[code]
      this.#found.set(code, {
        code,
        count,
        message: example ? `${summary}. First: ${example()}.` : `${summary}.`,
      })
    }
  }

  /** Takes over warnings that were held back. */
  addAll(others: Warnings): void {
    for (const warning of others.list()) {
      const known = this.#found.get(warning.code)
      if (known) known.count += warning.count
      else this.#found.set(warning.code, warning)
    }
  }

  list(): Warning[] {
    return [...this.#found.values()]
  }
}

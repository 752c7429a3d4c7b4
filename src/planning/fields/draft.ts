// What the fields of a query write into, as each is checked.

import type { DateTime } from 'luxon'
import type { native } from '../../addon.js'
import type { Catalog } from '../../model/catalog.js'
import type { Language } from '../../model/language.js'
import type { DayClock } from '../clock.js'
import type { Remark } from '../remark.js'

export type ResolvedEndpoint = number | { lat: number; lon: number; name: string | undefined }

export interface DraftDay {
  native: native.Day
  budget: number
  start: ResolvedEndpoint
  end: ResolvedEndpoint | undefined
  startTime: DateTime | undefined
  /** Set once all of the day's fields are read. */
  clock: DayClock | undefined
  breaks: DraftBreak[] | undefined
}

export interface DraftBooking {
  /** Its place in the query's list, which may also have bookings that are over. */
  index: number
  place: ResolvedEndpoint
  /** ISO 8601, with the local offset. */
  time: string
  native: native.Booking
}

export interface DraftBreak {
  /** Where the query has it, such as `breaks[0]`. */
  name: string
  /** What a timetable calls it, and what a sentence does. */
  label: string
  description: string
  /** Minutes from the midnight before the span. */
  from: number
  to: number
  minutes: number
  categories: number[] | undefined
}

const ONE_PLAIN_DAY = [{}]

export class Draft {
  readonly catalog: Catalog
  readonly traveller: native.Traveller = {}
  readonly #nativeDays: native.Day[] = []
  readonly native: native.Query = { days: this.#nativeDays, traveller: this.traveller }
  /** What each day says for itself, not yet checked. */
  dayPlans: readonly unknown[] = ONE_PLAIN_DAY
  /** Complete before the traveller's fields and the constraints are read. */
  readonly days: DraftDay[] = []
  /** In the order in which the addon has them. */
  readonly bookings: DraftBooking[] = []
  readonly breaks: DraftBreak[] = []
  /** What the traveller should be told about the query itself. */
  readonly remarks: Remark[] = []
  listsDays = false
  hasStopCount = false
  hasOwnZone = false
  timeZone: string
  alternatives = 0
  language: Language | undefined

  constructor(catalog: Catalog) {
    this.catalog = catalog
    this.timeZone = catalog.timeZone
  }

  addDay(day: DraftDay): void {
    this.days.push(day)
    this.#nativeDays.push(day.native)
  }

  /** Made at first use, so that the addon has none to read for a plain query. */
  get constraints(): native.Constraints {
    return (this.native.constraints ??= {})
  }
}

// Merges check-ins into visits, and visits into trips.

import { Pacer } from '../../pacing.js'
import { Growable, groupRows } from '../growable.js'
import type { Reading } from '../read/table.js'
import type { Checkins } from './table.js'

/** Without a trip column, a longer pause between two check-ins begins a new trip. */
const TRIP_GAP_SECONDS = 8 * 3600

/** Trips in the order of their users' ids and then of time. Trip `i` has the visits from `tripStarts[i]` up to `tripStarts[i + 1]`. */
export interface TripLog {
  userIds: string[]
  tripUser: Uint32Array
  tripStarts: Uint32Array
  visitPlace: Uint32Array
  /** Seconds since 1970. */
  visitArrival: Float64Array
  visitDeparture: Float64Array
}

/** Also returns the number of check-ins that are left once repeats are dropped. */
export async function formTrips(
  checkins: Checkins | undefined,
  reading: Reading,
): Promise<{ log: TripLog; kept: number }> {
  const writer = new LogWriter(checkins?.place.length ?? 0)
  let repeats = 0
  if (checkins) {
    const [{ users }, pacer] = [checkins, new Pacer(reading.options.signal)]
    const { rows, starts } = groupRows(checkins.user, users.ids.length)
    for (const user of users.sorted()) {
      const own = rows.subarray(starts[user], starts[user + 1])
      if (own.length === 0) continue
      const before = repeats
      for (const trip of tripsOf(checkins, own)) repeats += writer.addTrip(checkins, own, trip)
      writer.userIds.push(users.ids[user])
      const example = (): string =>
        `a check-in of user ${JSON.stringify(users.ids[user])} comes twice with one id`
      if (repeats > before) reading.warnings.add('REPEATED_ROW', example, repeats - before)
      if (pacer.isDue(own.length)) await pacer.rest()
    }
  }
  return { log: writer.finish(), kept: (checkins?.place.length ?? 0) - repeats }
}

/** Some of a user's sorted rows: from `first` up to `end`. */
interface Span {
  first: number
  end: number
}

class LogWriter {
  readonly userIds: string[] = []
  readonly #tripUser = new Growable(Uint32Array)
  readonly #tripStarts = new Growable(Uint32Array)
  readonly #place: Uint32Array
  readonly #arrival: Float64Array
  readonly #departure: Float64Array
  #visits = 0

  /** Memory that is never written to costs nothing, so there is room for a visit for every check-in. */
  constructor(checkins: number) {
    this.#place = new Uint32Array(checkins)
    this.#arrival = new Float64Array(checkins)
    this.#departure = new Float64Array(checkins)
  }

  /** A trip of the user whose id comes next. Returns how many of its rows repeat another. */
  addTrip({ place, start, end, identity }: Checkins, rows: Uint32Array, span: Span): number {
    this.#tripUser.push(this.userIds.length)
    this.#tripStarts.push(this.#visits)
    let repeats = 0
    for (let at = span.first; at < span.end; at++) {
      const row = rows[at]
      const previous = at > span.first ? rows[at - 1] : row
      if (previous === row || place[row] !== place[previous]) {
        this.#place[this.#visits] = place[row]
        this.#arrival[this.#visits] = start[row]
        this.#departure[this.#visits++] = end[row]
        continue
      }
      // Without ids, equal rows may be two photos of one second. Either way they fall into one visit.
      if (identity[row] !== 0 && identity[row] === identity[previous] && start[row] === start[previous])
        repeats++
      this.#departure[this.#visits - 1] = Math.max(this.#departure[this.#visits - 1], end[row])
    }
    return repeats
  }

  finish(): TripLog {
    this.#tripStarts.push(this.#visits)
    return {
      userIds: this.userIds,
      tripUser: this.#tripUser.view(),
      tripStarts: this.#tripStarts.view(),
      visitPlace: this.#place.subarray(0, this.#visits),
      visitArrival: this.#arrival.subarray(0, this.#visits),
      visitDeparture: this.#departure.subarray(0, this.#visits),
    }
  }
}

/** Sorts one user's rows, and gives their trips by time. Ties go by place, so the order of the file does not matter. */
function tripsOf({ trip, start, end, place, identity }: Checkins, rows: Uint32Array): Span[] {
  const byTime = (a: number, b: number): number =>
    start[a] - start[b] || end[a] - end[b] || place[a] - place[b] || identity[a] - identity[b]
  const byTrip = (a: number, b: number): number => trip[a] - trip[b] || byTime(a, b)
  let inOrder = 1
  while (inOrder < rows.length && byTrip(rows[inOrder - 1], rows[inOrder]) <= 0) inOrder++
  if (inOrder < rows.length) rows.sort(byTrip)

  const trips: Span[] = []
  let current = -1
  let lastSeen = -Infinity
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]
    if (trip[row] !== current || (current === 0 && start[row] - lastSeen > TRIP_GAP_SECONDS))
      trips.push({ first: at, end: at })
    current = trip[row]
    trips[trips.length - 1].end++
    lastSeen = Math.max(lastSeen, end[row])
  }
  // Without trip ids they are in order already.
  if (current === 0) return trips
  return trips.sort(
    (a, b) =>
      byTime(rows[a.first], rows[b.first]) ||
      a.end - a.first - (b.end - b.first) ||
      byTime(rows[a.end - 1], rows[b.end - 1]),
  )
}

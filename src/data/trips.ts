// Merges check-ins into visits, and visits into trips.

import { Pacer } from '../pacing.js'
import type { Checkins } from './checkins.js'
import { Growable, groupRows } from './growable.js'
import type { Reading } from './read/table.js'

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
  { options, warnings }: Reading,
): Promise<{ log: TripLog; kept: number }> {
  const [tripUser, tripStarts, visitPlace] = [0, 1, 2].map(() => new Growable(Uint32Array))
  const [arrival, departure] = [0, 1].map(() => new Growable(Float64Array))
  const userIds: string[] = []
  let kept = 0

  if (checkins) {
    const { users, place, start, end, identity } = checkins
    const byUser = groupRows(checkins.user, users.ids.length)
    const pacer = new Pacer(options.signal)
    // Without ids, equal rows may be two photos of one second. Either way they fall into one visit.
    const repeats = (a: number, b: number): boolean =>
      identity[a] !== 0 && identity[a] === identity[b] && start[a] === start[b] && place[a] === place[b]
    for (const user of users.sorted()) {
      const rows = byUser.rows.subarray(byUser.starts[user], byUser.starts[user + 1])
      if (rows.length === 0) continue
      for (const trip of tripsOf(checkins, rows)) {
        tripUser.push(userIds.length)
        tripStarts.push(visitPlace.length)
        let leaves = -Infinity
        trip.forEach((row, index) => {
          if (index > 0 && repeats(row, trip[index - 1])) {
            warnings.add(
              'REPEATED_ROW',
              () => `a check-in of user ${JSON.stringify(users.ids[user])} comes twice with one id`,
            )
          } else {
            kept++
          }
          if (index === 0 || place[row] !== place[trip[index - 1]]) {
            if (index > 0) departure.push(leaves)
            visitPlace.push(place[row])
            arrival.push(start[row])
            leaves = end[row]
          }
          leaves = Math.max(leaves, end[row])
        })
        departure.push(leaves)
      }
      userIds.push(users.ids[user])
      if (pacer.isDue(rows.length)) await pacer.rest()
    }
  }
  tripStarts.push(visitPlace.length)
  const visits = {
    visitPlace: visitPlace.view(),
    visitArrival: arrival.view(),
    visitDeparture: departure.view(),
  }
  return { log: { userIds, tripUser: tripUser.view(), tripStarts: tripStarts.view(), ...visits }, kept }
}

/** One user's rows, as trips by time. Ties go by place, so the order of the file does not matter. */
function tripsOf({ trip, start, end, place, identity }: Checkins, rows: Uint32Array): number[][] {
  const byTime = (a: number, b: number): number =>
    start[a] - start[b] || end[a] - end[b] || place[a] - place[b] || identity[a] - identity[b]
  const trips: number[][] = []
  let [current, lastSeen] = [-1, -Infinity]
  for (const row of Array.from(rows).sort((a, b) => trip[a] - trip[b] || byTime(a, b))) {
    if (trip[row] !== current || (current === 0 && start[row] - lastSeen > TRIP_GAP_SECONDS)) {
      trips.push([])
      current = trip[row]
    }
    trips[trips.length - 1].push(row)
    lastSeen = Math.max(lastSeen, end[row])
  }
  return trips.sort(
    (a, b) => byTime(a[0], b[0]) || a.length - b.length || byTime(a[a.length - 1], b[b.length - 1]),
  )
}

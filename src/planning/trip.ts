// Reads the addon's packed answer as a trip.

import { native } from '../addon.js'
import type { Catalog } from '../model/catalog.js'
import { dayNotes } from './notes.js'
import type { Request, ResolvedEndpoint } from './request.js'
import type { LeftOut, Reason, Solver, Stop, Trip } from './types.js'

const { Place, Day, Travel, Arrival, Wait, Stay, Probability, Partner, Reasons, Count } = native.StopColumn

const REASONS: Record<native.ReasonKind, [Reason['code'], string]> = {
  [native.ReasonKind.Popular]: ['popular', 'popular'],
  [native.ReasonKind.OnTheWay]: ['on-the-way', 'on the way'],
  [native.ReasonKind.FitsTheTime]: ['fits-the-time', 'fits the time'],
  [native.ReasonKind.GoesWith]: ['goes-with', 'goes with'],
  [native.ReasonKind.MatchesHistory]: ['matches-history', 'matches your history'],
  [native.ReasonKind.MatchesInterests]: ['matches-interests', 'matches your interests'],
}

const ABSENCES: Record<native.AbsenceKind, [LeftOut['reason'], string]> = {
  [native.AbsenceKind.Avoided]: ['avoided', 'you asked to avoid it'],
  [native.AbsenceKind.NoPosition]: ['no-position', 'its position is unknown'],
  [native.AbsenceKind.TooFar]: ['too-far', 'the walk and the stay do not fit the budget'],
  [native.AbsenceKind.Closed]: ['closed', 'it is not open long enough when you could be there'],
  [native.AbsenceKind.Capped]: ['category-cap', 'its category has reached its cap'],
  [native.AbsenceKind.Outscored]: ['outscored', 'other places make a better trip'],
  [native.AbsenceKind.NotForVisitors]: [
    'not-for-visitors',
    'homes, offices, lodging and services are left out unless you ask for them',
  ],
  [native.AbsenceKind.LongWalk]: ['long-walk', 'the walk there is longer than maxWalkMinutes'],
  [native.AbsenceKind.Variety]: ['variety', 'the trip has enough places of its kind'],
  [native.AbsenceKind.FewVisitors]: ['few-visitors', 'it has fewer visitors than you asked for'],
  [native.AbsenceKind.WrongHour]: ['wrong-hour', 'people do not go there at the hours when you could'],
}

/** What is the same for all the trips of one model and one call. */
export interface Setting {
  catalog: Catalog
  hasCheckins: boolean
  solver: Solver
  scorer: Trip['scorer']
}

/** The places that a packed trip stops at between its endpoints. */
export function innerPlaces({ stops }: native.Trip, { days }: Request): number[] {
  const places: number[] = []
  for (let at = 0; at < stops.length; at += Count) {
    const { start, end } = days[stops[at + Day]]
    if (stops[at + Place] >= 0 && stops[at + Place] !== start && stops[at + Place] !== end)
      places.push(stops[at + Place])
  }
  return places
}

function readReasons(row: Float64Array, catalog: Catalog, isRequired: boolean): Reason[] {
  const reasons: Reason[] = isRequired ? [{ code: 'must-visit', text: 'you asked for it' }] : []
  for (let column = Reasons; column < Count && row[column] >= 0; column++) {
    const [code, text] = REASONS[row[column] as native.ReasonKind]
    const partner = catalog.places[code === 'goes-with' ? row[Partner] : 0]
    reasons.push(
      code === 'goes-with' ? { code, text: `${text} ${partner.name}`, place: partner.id } : { code, text },
    )
  }
  return reasons
}

function asPlace(
  endpoint: ResolvedEndpoint | undefined,
  role: string,
): Pick<Stop, 'id' | 'name' | 'lat' | 'lon' | 'category'> {
  const { lat, lon, name = role } = endpoint as Exclude<ResolvedEndpoint, number>
  return { id: `${lat},${lon}`, name, lat, lon, category: '' }
}

function readStop(row: Float64Array, beginsDay: boolean, request: Request, catalog: Catalog): Stop {
  const day = request.days[row[Day]]
  const { id, name, lat, lon, category } =
    row[Place] >= 0
      ? catalog.places[row[Place]]
      : beginsDay
        ? asPlace(day.start, 'Start')
        : asPlace(day.end, 'End')
  const stop: Stop = {
    id,
    name,
    lat,
    lon,
    category,
    day: row[Day] + 1,
    travelMinutes: row[Travel],
    mode: 'walk',
    arrivalMinutes: row[Arrival],
    waitMinutes: row[Wait],
    stayMinutes: row[Stay],
  }
  if (day.clock) {
    stop.arrivalTime = day.clock.format(row[Arrival])
    stop.departureTime = day.clock.format(row[Arrival] + row[Wait] + row[Stay])
  }
  if (!Number.isNaN(row[Probability])) {
    stop.probability = row[Probability]
    stop.reasons = readReasons(
      row,
      catalog,
      request.native.constraints?.mustVisit?.includes(row[Place]) ?? false,
    )
  }
  return stop
}

function readBasis(
  packed: native.Trip,
  request: Request,
  { hasCheckins }: Setting,
): Pick<Trip, 'personalised' | 'basis' | 'notes'> {
  const { user, history, interests } = request.native.traveller ?? {}
  const personal = packed.knownUser
    ? 'user'
    : history?.length
      ? 'history'
      : interests?.length
        ? 'interests'
        : undefined
  const notes: string[] = []
  if (!hasCheckins)
    notes.push(
      'This model has no check-ins: the trip rests on positions and categories alone, and its probabilities are rough.',
    )
  else if (user !== undefined && !packed.knownUser)
    notes.push(`The model has no trips of this user${personal ? '' : ', so the trip is not personalised'}.`)
  return {
    personalised: personal !== undefined,
    basis: hasCheckins ? (personal ?? 'crowd') : 'places',
    notes,
  }
}

export function toTrip(packed: native.Trip, request: Request, setting: Setting): Trip {
  const { catalog, solver, scorer } = setting
  const stops: Stop[] = []
  const days = request.days.map(({ budget }) => ({ budgetMinutes: budget, totalMinutes: 0 }))
  for (let at = 0; at < packed.stops.length; at += Count) {
    const row = packed.stops.subarray(at, at + Count)
    stops.push(readStop(row, stops.at(-1)?.day !== row[Day] + 1, request, catalog))
    // The route check lets a sum exceed its budget by rounding alone.
    days[row[Day]].totalMinutes = Math.min(row[Arrival] + row[Wait] + row[Stay], days[row[Day]].budgetMinutes)
  }
  for (const index of packed.unknownHours ?? []) stops[index].hoursUnknown = true
  for (const index of packed.rides ?? []) stops[index].mode = 'ride'
  const totalMinutes = days.reduce((sum, day) => sum + day.totalMinutes, 0)
  const trip: Trip = {
    stops,
    totalMinutes,
    score: packed.score,
    optimal: packed.optimal,
    solver,
    scorer,
    ...readBasis(packed, request, setting),
  }
  trip.notes.push(...dayNotes(packed, stops, request))
  if (request.listsDays) trip.days = days
  if (request.days.some(({ clock }) => clock)) trip.timeZone = request.timeZone
  if (packed.leftOut) trip.leftOut = readLeftOut(packed.leftOut, catalog)
  return trip
}

function readLeftOut(pairs: Uint32Array, catalog: Catalog): LeftOut[] {
  return Array.from({ length: pairs.length / 2 }, (_, index) => {
    const { id, name } = catalog.places[pairs[2 * index]]
    const [reason, text] = ABSENCES[pairs[2 * index + 1] as native.AbsenceKind]
    return { id, name, reason, text }
  })
}

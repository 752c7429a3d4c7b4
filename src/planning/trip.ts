// Reads the addon's packed answer as a trip.

import { native } from '../addon.js'
import { inLanguage, nameIn } from '../model/language.js'
import type { OwnStop } from './own-stops.js'
import { addPasses } from './passes.js'
import { PAUSE_ID } from './pause.js'
import { addRemarks, dayRemarks } from './remarks.js'
import type { Request, ResolvedEndpoint } from './request.js'
import { addRides } from './rides.js'
import { addPaths } from './street-map.js'
import type { LeftOut, Reason, Remark, Solver, Stop, Trip } from './types.js'

const { Place, Day, Travel, Arrival, Wait, Stay, Probability, Partner, Reasons, Count } = native.StopColumn

const REASONS: Record<native.ReasonKind, [Reason['code'], string]> = {
  [native.ReasonKind.Popular]: ['popular', 'popular'],
  [native.ReasonKind.OnTheWay]: ['on-the-way', 'on the way'],
  [native.ReasonKind.FitsTheTime]: ['fits-the-time', 'fits the time'],
  [native.ReasonKind.GoesWith]: ['goes-with', 'goes with'],
  [native.ReasonKind.MatchesHistory]: ['matches-history', 'matches your history'],
  [native.ReasonKind.MatchesInterests]: ['matches-interests', 'matches your interests'],
  [native.ReasonKind.Offbeat]: ['offbeat', 'off the beaten track'],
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
  [native.AbsenceKind.Visited]: ['visited', 'you have been there'],
  [native.AbsenceKind.NoWay]: ['too-far', 'no way on foot leads there'],
  [native.AbsenceKind.TooDear]: ['too-dear', 'it costs more than the trip leaves of maxSpend'],
  [native.AbsenceKind.Passed]: ['in-passing', 'it is seen in passing, and is a stop only if you ask for it'],
}

/** What is the same for all the trips of one call. */
export interface Setting {
  /** The stops given to `schedule`. */
  own: readonly OwnStop[] | undefined
  hasCheckins: boolean
  feeds: native.FeedCover[]
  solver: Solver
  scorer: Trip['scorer']
}

/** From a list of a row, an index, a row, … */
function byRow(pairs: Uint32Array | undefined): Map<number, number> | undefined {
  if (!pairs) return undefined
  return new Map(Array.from({ length: pairs.length / 2 }, (_, at) => [pairs[2 * at], pairs[2 * at + 1]]))
}

/** The places that a packed trip stops at between its endpoints, but for its breaks. */
export function innerPlaces({ stops, breaks }: native.Trip, { days }: Request): number[] {
  const [places, breakRows] = [[] as number[], byRow(breaks)]
  for (let at = 0; at < stops.length; at += Count) {
    const [{ start, end }, place] = [days[stops[at + Day]], stops[at + Place]]
    if (place >= 0 && place !== start && place !== end && !breakRows?.has(at / Count)) places.push(place)
  }
  return places
}

function readReasons(row: Float64Array, { catalog, language }: Request, isRequired: boolean): Reason[] {
  const reasons: Reason[] = isRequired ? [{ code: 'must-visit', text: 'you asked for it' }] : []
  for (let column = Reasons; column < Count && row[column] >= 0; column++) {
    const [code, text] = REASONS[row[column] as native.ReasonKind]
    const partner = catalog.places[code === 'goes-with' ? row[Partner] : 0]
    reasons.push(
      code === 'goes-with'
        ? { code, text: `${text} ${nameIn(partner, language)}`, place: partner.id }
        : { code, text },
    )
  }
  return reasons
}

type Site = Pick<Stop, 'id' | 'name' | 'localName' | 'website' | 'wikipedia' | 'lat' | 'lon' | 'category'>

function asSite(position: ResolvedEndpoint | undefined, role: string): Site {
  const { lat, lon, name = role } = position as Exclude<ResolvedEndpoint, number>
  return { id: `${lat},${lon}`, name, lat, lon, category: '' }
}

/** Each row of the packed trip as a stop, with its role. */
function readStops(packed: native.Trip, request: Request, own: Setting['own']): Stop[] {
  const stops: Stop[] = []
  const bookings = byRow(packed.bookings)
  const breaks = byRow(packed.breaks)
  const positions = own?.map(({ place }) => place).filter((place) => typeof place === 'object')
  for (let at = 0; at < packed.stops.length; at += Count) {
    const row = packed.stops.subarray(at, at + Count)
    const previous = stops.at(-1)
    const { start, end } = request.days[row[Day]]
    const isFirst = previous?.day !== row[Day] + 1
    const isLast =
      end !== undefined && (at + Count === packed.stops.length || packed.stops[at + Count + Day] !== row[Day])
    const booking = bookings && request.bookings[bookings.get(stops.length) ?? -1]
    const label = breaks && request.breaks[breaks.get(stops.length) ?? -1]?.label
    let site: Site & { price?: number }
    if (row[Place] >= 0) site = inLanguage(request.catalog.places[row[Place]], request.language)
    else if (isFirst) site = asSite(start, 'Start')
    else if (isLast) site = asSite(end, 'End')
    else if (label) site = { id: PAUSE_ID, name: label, lat: previous.lat, lon: previous.lon, category: '' }
    else {
      const position = positions?.shift()
      site = booking ? asSite(booking.place, 'Booking') : asSite(position, 'Stop')
    }
    const stop = readStop(row, site, request)
    if (booking) stop.kind = 'booking'
    if (label) Object.assign(stop, { kind: 'break', label })
    if (site.price !== undefined && (stop.stayMinutes > 0 || !(isFirst || isLast))) stop.price = site.price
    stops.push(stop)
  }
  return stops
}

function readStop(row: Float64Array, site: Site, request: Request): Stop {
  const { id, name, localName, website, wikipedia, lat, lon, category } = site
  const day = request.days[row[Day]]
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
  if (localName) stop.localName = localName
  if (website) stop.website = website
  if (wikipedia) stop.wikipedia = wikipedia
  if (day.clock) {
    stop.arrivalTime = day.clock.format(row[Arrival])
    stop.departureTime = day.clock.format(row[Arrival] + row[Wait] + row[Stay])
  }
  if (!Number.isNaN(row[Probability])) {
    stop.probability = row[Probability]
    const isIn = (list: { mustVisit?: readonly number[] } | undefined): boolean =>
      Boolean(list?.mustVisit?.includes(row[Place]))
    stop.reasons = readReasons(row, request, isIn(request.native.constraints) || isIn(day.native))
  }
  return stop
}

function readBasis(
  packed: native.Trip,
  request: Request,
  { hasCheckins }: Setting,
): Pick<Trip, 'personalised' | 'basis'> & { remarks: Remark[] } {
  const { user, history, visited, weightedInterests, offbeat } = request.native.traveller ?? {}
  const personal = packed.knownUser
    ? 'user'
    : history?.length || visited?.length
      ? 'history'
      : weightedInterests?.length || offbeat
        ? 'interests'
        : undefined
  const remarks: Remark[] = []
  if (!hasCheckins)
    remarks.push({
      code: 'no-check-ins',
      text: 'This model has no check-ins: the trip rests on what is known of the places alone, and its probabilities are rough.',
    })
  else if (user !== undefined && !packed.knownUser)
    remarks.push({
      code: 'unknown-user',
      text: `The model has no trips of this user${personal ? '' : ', so the trip is not personalised'}.`,
    })
  return {
    personalised: personal !== undefined,
    basis: hasCheckins ? (personal ?? 'crowd') : 'places',
    remarks,
  }
}

export function toTrip(packed: native.Trip, request: Request, setting: Setting): Trip {
  const { catalog } = request
  const { solver, scorer, own } = setting
  const stops = readStops(packed, request, own)
  const days = request.days.map(({ budget }) => ({ budgetMinutes: budget, totalMinutes: 0 }))
  let outset = 0
  stops.forEach(({ day, arrivalMinutes, waitMinutes, stayMinutes }, index) => {
    if (index === 0 || stops[index - 1].day !== day) outset = arrivalMinutes
    // The route check lets a sum exceed its budget by rounding alone.
    const latest = own ? Infinity : days[day - 1].budgetMinutes
    days[day - 1].totalMinutes = Math.min(arrivalMinutes + waitMinutes + stayMinutes, latest) - outset
  })
  for (const index of packed.unknownHours ?? []) stops[index].hoursUnknown = true
  for (const index of packed.rides ?? []) stops[index].mode = 'ride'
  for (const index of packed.revisits ?? [])
    for (const reason of stops[index].reasons ?? [])
      if (reason.code === 'matches-history') reason.text = 'you have been there before'
  if (packed.vehicles) addRides(stops, packed.vehicles, request)
  if (packed.paths) {
    addPaths(stops, packed.paths)
    addPasses(stops, catalog, request.language)
  }
  const totalMinutes = days.reduce((sum, day) => sum + day.totalMinutes, 0)
  const { personalised, basis, remarks } = readBasis(packed, request, setting)
  const trip: Trip = {
    stops,
    totalMinutes,
    score: packed.score,
    optimal: packed.optimal,
    solver,
    scorer,
    personalised,
    basis,
    remarks: [],
    notes: [],
  }
  addRemarks(trip, remarks.concat(request.remarks, dayRemarks(packed, stops, request, setting.feeds)))
  // Rounded, so that 0.1 and 0.2 come to 0.3.
  if (catalog.hasPrices)
    trip.totalPrice = Number(stops.reduce((sum, { price = 0 }) => sum + price, 0).toPrecision(15))
  if (request.listsDays) trip.days = days
  if (request.days.some(({ clock }) => clock)) trip.timeZone = request.timeZone
  if (packed.leftOut) trip.leftOut = readLeftOut(packed.leftOut, request)
  return trip
}

function readLeftOut(pairs: Uint32Array, { catalog, language }: Request): LeftOut[] {
  return Array.from({ length: pairs.length / 2 }, (_, index) => {
    const { id, name } = inLanguage(catalog.places[pairs[2 * index]], language)
    const [reason, text] = ABSENCES[pairs[2 * index + 1] as native.AbsenceKind]
    return { id, name, reason, text }
  })
}

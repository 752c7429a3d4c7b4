// Trips and places in few words, since an assistant pays for each.

import type { Place } from '../model/catalog.js'
import type { Stop, Trip } from '../planning/types.js'
import { dayLinks } from '../report/directions.js'
import { printable } from '../report/escape.js'
import { byDay } from '../report/legs.js'
import { rideLines } from '../report/rides.js'
import { clockTimes, notesOf, remarks, summary } from '../report/timetable.js'
import { duration } from '../units.js'

const LONGEST_TEXT = 120
const MOST_LEFT_OUT = 20
/** A link takes as many characters as three stops. */
const MOST_LINKS = 4

/** Text from the data, on one line, and too short to crowd anything out. */
export function clipped(text: string): string {
  const characters = [...printable(text)]
  return characters.length > LONGEST_TEXT
    ? `${characters.slice(0, LONGEST_TEXT).join('')}…`
    : characters.join('')
}

function some<T>(items: T[] | undefined): T[] | undefined {
  return items?.length ? items : undefined
}

/** It keeps what `schedule` needs to take the stop back. */
function briefStop(stop: Stop, trip: Trip): object {
  const { id, name, localName, category, kind, day, lat, lon, travelMinutes, mode = 'walk' } = stop
  const [arrive, leave] = clockTimes(stop)
  return {
    day,
    arrive,
    leave,
    id,
    name: clipped(name),
    localName: localName && clipped(localName),
    category: clipped(category) || undefined,
    kind,
    ...(/^-?[\d.]+,-?[\d.]+$/.test(id) && { lat, lon }),
    travel: travelMinutes > 0 && travelMinutes < Infinity ? `${duration(travelMinutes)} ${mode}` : undefined,
    rides: some(rideLines(stop)),
    note: remarks({ ...stop, probability: undefined, reasons: [] }, trip) || undefined,
  }
}

export function briefTrip(trip: Trip): object {
  const days = byDay(trip)
  const links = days.flatMap((stops) => dayLinks(stops))
  return {
    summary: summary(trip),
    totalMinutes: Math.round(trip.totalMinutes),
    dates: some(days.flatMap(([first]) => first.arrivalTime?.slice(0, 10) ?? [])),
    problems: trip.problems?.map(({ code, day, place, text }) => ({ code, day, place, text })),
    stops: trip.stops.map((stop) => briefStop(stop, trip)),
    notes: some([
      ...notesOf({ ...trip, problems: [] }),
      ...(trip.timeZone
        ? []
        : ['Without a startTime, times count from the start, and opening hours are not checked.']),
    ]),
    leftOut: some(
      trip.leftOut
        ?.slice(0, MOST_LEFT_OUT)
        .map(({ id, name, text }) => ({ id, name: clipped(name), why: text })),
    ),
    directions: some(links.length <= MOST_LINKS ? links : []),
    alternatives: some(
      trip.alternatives?.map((other) =>
        byDay(other).map((stops) => stops.map(({ name }) => clipped(name)).join(', ')),
      ),
    ),
    credit: trip.attribution,
  }
}

export function briefPlace(place: Place): object {
  const { id, name, localName, category, lat, lon, stayMinutes, openingHours, price, website } = place
  const rounded = (degrees: number): number | undefined =>
    Number.isFinite(degrees) ? Number(degrees.toFixed(5)) : undefined
  return {
    id,
    name: clipped(name),
    localName: localName && clipped(localName),
    category: clipped(category) || undefined,
    lat: rounded(lat),
    lon: rounded(lon),
    stayMinutes: Math.round(stayMinutes),
    openingHours: clipped(openingHours) || 'unknown',
    price,
    website: website && website.length <= LONGEST_TEXT ? website : undefined,
  }
}

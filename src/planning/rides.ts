// The rides that a trip takes by the timetable, and what is said where it has none.

import type { native } from '../addon.js'
import { TIMETABLE_CREDIT } from '../credits.js'
import { dateSpans, isoDates } from '../units.js'
import type { DayClock } from './clock.js'
import type { Request } from './request.js'
import { positionsOf } from './street-map.js'
import type { Remark, Ride, Stop } from './types.js'

function readRide(ride: native.Ride, clock: DayClock): Ride {
  const { tripId, line, headsign, vehicle, from, to, operator, colour, textColour, headwaySeconds, path } =
    ride
  const time = (seconds: number): string => clock.format(clock.minutesTo(1000 * seconds))
  return {
    tripId,
    line,
    headsign,
    vehicle,
    from,
    to,
    departureTime: time(ride.departure),
    arrivalTime: time(ride.arrival),
    walkMinutes: ride.walkSeconds / 60,
    stopCount: ride.stopCount,
    ...(operator && { operator }),
    ...(colour && { colour }),
    ...(textColour && { textColour }),
    ...(headwaySeconds && { everyMinutes: headwaySeconds / 60 }),
    ...((headwaySeconds || ride.isEstimated) && { approximate: true }),
    ...(path && { path: positionsOf(path) }),
  }
}

export function addRides(stops: Stop[], vehicles: native.TripRide[], { days }: Request): void {
  for (const { stop: index, ride } of vehicles) {
    const stop = stops[index]
    stop.rides ??= []
    stop.rides.push(readRide(ride, days[stop.day - 1].clock as DayClock))
  }
}

function namesOf(feeds: native.FeedCover[]): string {
  return [...new Set(feeds.map(({ credit }) => credit))].filter(Boolean).join(', ')
}

/** Empty if the feeds name nobody. */
export function timetableCredit(feeds: native.FeedCover[]): string {
  return namesOf(feeds) && `${TIMETABLE_CREDIT}${namesOf(feeds)}`
}

function covers(feeds: native.FeedCover[]): string {
  const dates = ({ dates: spans }: native.FeedCover): string => dateSpans(isoDates(spans))
  if (new Set(feeds.map(dates)).size === 1) return `It covers ${dates(feeds[0])}.`
  return `It covers ${feeds.map((feed) => `${dates(feed)} for ${feed.credit || 'some lines'}`).join('; and ')}.`
}

/** For a query by `transit`. */
export function timetableRemarks(
  lapses: native.Lapse[],
  feeds: native.FeedCover[],
  { days }: Request,
): Remark[] {
  const code = 'no-timetable'
  if (feeds.length === 0)
    return [{ code, text: 'This model has no timetable, so rides are estimates. Train it with a GTFS feed.' }]
  const remarks: Remark[] = []
  if (days.some(({ clock }) => !clock))
    remarks.push({
      code,
      text: `The timetable needs a startTime, and without one rides are estimates. ${covers(feeds)}`,
    })
  for (const [index, { clock }] of days.entries()) {
    const own = lapses.filter(({ day }) => day === index)
    if (own.length === 0) continue
    const [date, lapsed] = [clock?.format(0).slice(0, 10), own.map(({ feed }) => feeds[feed])]
    const whose = namesOf(lapsed)
    const text = own[0].isEstimated
      ? `The timetable does not cover ${date}, so that day's rides are estimates.`
      : `A part of the timetable${whose && ` (${whose})`} does not cover ${date}, so its lines are not used that day.`
    remarks.push({ code, text: `${text} ${covers(lapsed)}`, day: index + 1 })
  }
  return remarks
}

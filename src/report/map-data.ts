// A trip and the places around it, as the map in the browser takes them.

import type { Place } from '../model/catalog.js'
import type { Stop, Trip } from '../planning/types.js'
import { byDay, colourOf, isLocated, isPause, linesOf } from './legs.js'
import { coloursOf, lineName, rideDetails } from './rides.js'

/** A latitude and a longitude, which is Leaflet's order. */
type LatLon = [number, number]

export interface MapDay {
  colour: string
  stretches: { mode: string; points: LatLon[]; ride?: { colour: string; text: string; stops: string[] } }[]
  stops: { key: string; number: string; name: string; at: LatLon }[]
}

/** Its longitude may pass ±180, so that a trip across the antimeridian stays in one piece. */
function near(origin: number, lon: number, lat: number): LatLon {
  return [lat, lon + 360 * Math.round((origin - lon) / 360)]
}

function originOf({ stops }: Trip): number {
  return stops.find(isLocated)?.lon ?? 0
}

/** A break that is taken where the traveller is has no number, and no pin. */
export function numberOf(day: Stop[], index: number): string {
  return String(day.slice(0, index + 1).filter((stop) => !isPause(stop)).length)
}

export function keyOf(day: Stop[], index: number): string {
  return `${Number(day[index].day)}.${index}`
}

export function mapDays(trip: Trip): MapDay[] {
  const origin = originOf(trip)
  return byDay(trip).map((day) => ({
    colour: colourOf(day[0]),
    stretches: linesOf(day).map(({ mode, points, ride }) => ({
      mode,
      points: points.map(([lon, lat]) => near(origin, lon, lat)),
      ride: ride && {
        colour: coloursOf(ride)[0],
        text: `${lineName(ride)} ${rideDetails(ride)}`,
        stops: [ride.from.name, ride.to.name],
      },
    })),
    stops: day.flatMap((stop, index) =>
      isLocated(stop) && !isPause(stop)
        ? {
            key: keyOf(day, index),
            number: numberOf(day, index),
            name: stop.name,
            at: near(origin, stop.lon, stop.lat),
          }
        : [],
    ),
  }))
}

/** The `count` places that are nearest to the trip's start. */
export function mapDots(trip: Trip, places: readonly Place[], count: number): { name: string; at: LatLon }[] {
  const [origin, start] = [originOf(trip), trip.stops[0]]
  const apart = ({ at }: { at: LatLon }): number => Math.hypot(at[0] - start.lat, at[1] - origin)
  const dots = places.filter(isLocated).map(({ name, lat, lon }) => ({ name, at: near(origin, lon, lat) }))
  return dots.sort((a, b) => apart(a) - apart(b)).slice(0, count)
}

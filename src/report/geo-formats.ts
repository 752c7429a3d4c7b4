// GeoJSON (RFC 7946) and GPX 1.1. Routes follow the legs' paths, or else straight lines; stops without a position are not on them.

import { OSM_CREDIT_URL, creditsIn } from '../credits.js'
import type { Position, Stop, Trip } from '../planning/types.js'
import { duration } from '../units.js'
import { escapeMarkup } from './escape.js'
import { byDay, cutAtAntimeridian, isLocated, isRide, linesOf } from './legs.js'
import { lineName, rideLines } from './rides.js'
import { clockTimes, remarks, title, tripNotes } from './timetable.js'

export function withAlternatives(trip: Trip): Trip[] {
  return [trip, ...(trip.alternatives ?? [])]
}

function geometryOf(line: Position[]): object {
  const pieces = cutAtAntimeridian(line)
  return pieces.length === 1
    ? { type: 'LineString', coordinates: pieces[0] }
    : { type: 'MultiLineString', coordinates: pieces }
}

export function tripAsGeoJson(trip: Trip): string {
  const features = withAlternatives(trip).flatMap((one, alternative) => {
    const modeIfMixed = (mode: Stop['mode']): Stop['mode'] => (one.stops.some(isRide) ? mode : undefined)
    const points = one.stops.map(({ lat, lon, mode, ...properties }, order) => ({
      type: 'Feature',
      geometry: isLocated({ lat, lon }) ? { type: 'Point', coordinates: [lon, lat] } : null,
      properties: {
        ...properties,
        path: undefined,
        rides: properties.rides?.map((ride) => ({ ...ride, path: undefined })),
        mode: modeIfMixed(mode),
        order,
        alternative,
      },
    }))
    const lines = byDay(one).flatMap((stops) =>
      linesOf(stops).map(({ mode, points: line, ride }) => ({
        type: 'Feature',
        geometry: geometryOf(line),
        properties: {
          name: ride ? lineName(ride) : title(one),
          day: stops[0].day,
          mode: modeIfMixed(mode),
          alternative,
          // Many viewers draw a line in the colour of `stroke`.
          ...(ride && { ...ride, path: undefined, stroke: ride.colour }),
        },
      })),
    )
    return [...points, ...lines]
  })
  const { totalPrice, problems, attribution } = trip
  return JSON.stringify({ type: 'FeatureCollection', attribution, totalPrice, problems, features }, null, 2)
}

export function stopDescription(stop: Stop, trip: Trip): string {
  const ride = isRide(stop) && `after a ride of ${duration(stop.travelMinutes)}`
  const visit =
    `${clockTimes(stop).join(' to ')} ${[ride, remarks(stop, trip)].filter(Boolean).join('; ')}`.trim()
  return stop.rides ? `${visit}. ${rideLines(stop).join(' ')}` : visit
}

/** The name of a part of a trip, after its alternative and its day. */
export function partName(trip: Trip, day: number, alternative: number, name = title(trip)): string {
  return [alternative > 0 && `Alternative ${alternative}`, trip.days && `Day ${day}`, name]
    .filter(Boolean)
    .join(': ')
}

/** XML's decimals have no exponent, and GPX's longitudes stop short of 180. */
function gpxPosition(lon: number, lat: number): string {
  return `lat="${lat.toFixed(7)}" lon="${Math.min(lon, 179.9999999).toFixed(7)}"`
}

/** A track for each day that has paths, with a segment for each run of walks or of rides. */
function gpxTracks(trip: Trip, alternative: number): string[] {
  const days = byDay(trip).filter((day) => day.some(({ path }) => path))
  return days.flatMap((day) => [
    '  <trk>',
    `    <name>${escapeMarkup(partName(trip, day[0].day, alternative))}</name>`,
    ...linesOf(day)
      .flatMap(({ points }) => cutAtAntimeridian(points))
      .map(
        (line) => `    <trkseg>${line.map((point) => `<trkpt ${gpxPosition(...point)}/>`).join('')}</trkseg>`,
      ),
    '  </trk>',
  ])
}

function gpxPoint(tag: string, stop: Stop, trip: Trip): string {
  const time = stop.arrivalTime ? `<time>${new Date(stop.arrivalTime).toISOString()}</time>` : ''
  const description = escapeMarkup(stopDescription(stop, trip))
  const type = isRide(stop) && tag === 'rtept' ? '<type>ride</type>' : ''
  return `<${tag} ${gpxPosition(stop.lon, stop.lat)}>${time}<name>${escapeMarkup(stop.name)}</name><desc>${description}</desc>${type}</${tag}>`
}

export function tripAsGpx(trip: Trip): string {
  const [mapCredit] = creditsIn(trip.attribution)
  const credit = mapCredit
    ? `<copyright author="${escapeMarkup(mapCredit)}"><license>${OSM_CREDIT_URL}</license></copyright>`
    : ''
  const routes = withAlternatives(trip).flatMap((one, alternative) =>
    byDay(one).flatMap((stops) => [
      '  <rte>',
      `    <name>${escapeMarkup(partName(one, stops[0].day, alternative))}</name>`,
      ...stops.filter(isLocated).map((stop) => `    ${gpxPoint('rtept', stop, one)}`),
      '  </rte>',
    ]),
  )
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="triprec" xmlns="http://www.topografix.com/GPX/1/1">',
    `  <metadata><desc>${escapeMarkup(tripNotes(trip).join(' '))}</desc>${credit}</metadata>`,
    ...trip.stops.filter(isLocated).map((stop) => `  ${gpxPoint('wpt', stop, trip)}`),
    ...routes,
    ...withAlternatives(trip).flatMap(gpxTracks),
    '</gpx>',
  ].join('\n')
}

// GeoJSON (RFC 7946) and GPX 1.1. Routes are straight lines between stops; stops without a position are not on them.

import type { Stop, Trip } from '../planning/types.js'
import { duration } from '../units.js'
import { escapeMarkup } from './escape.js'
import { byDay, isLocated, isRide, stretchesOf } from './legs.js'
import { clockTimes, remarks, title, tripNotes } from './timetable.js'

export function withAlternatives(trip: Trip): Trip[] {
  return [trip, ...(trip.alternatives ?? [])]
}

export function tripAsGeoJson(trip: Trip): string {
  const features = withAlternatives(trip).flatMap((one, alternative) => {
    const modeIfMixed = (mode: Stop['mode']): Stop['mode'] => (one.stops.some(isRide) ? mode : undefined)
    const points = one.stops.map(({ lat, lon, mode, ...properties }, order) => ({
      type: 'Feature',
      geometry: isLocated({ lat, lon }) ? { type: 'Point', coordinates: [lon, lat] } : null,
      properties: { ...properties, mode: modeIfMixed(mode), order, alternative },
    }))
    const lines = byDay(one)
      .flatMap(stretchesOf)
      .map(({ mode, stops }) => ({
        type: 'Feature',
        geometry: {
          type: 'LineString',
          coordinates: stops.map(({ lat, lon }) => [lon, lat]),
        },
        properties: { name: title(one), day: stops[0].day, mode: modeIfMixed(mode), alternative },
      }))
    return [...points, ...lines]
  })
  const { totalPrice, problems } = trip
  return JSON.stringify({ type: 'FeatureCollection', totalPrice, problems, features }, null, 2)
}

export function stopDescription(stop: Stop, trip: Trip): string {
  const ride = isRide(stop) && `after a ride of ${duration(stop.travelMinutes)}`
  return `${clockTimes(stop).join(' to ')} ${[ride, remarks(stop, trip)].filter(Boolean).join('; ')}`.trim()
}

export function routeName(trip: Trip, day: number, alternative: number): string {
  return [alternative > 0 && `Alternative ${alternative}`, trip.days && `Day ${day}`, title(trip)]
    .filter(Boolean)
    .join(': ')
}

function gpxPoint(tag: string, stop: Stop, trip: Trip): string {
  const time = stop.arrivalTime ? `<time>${new Date(stop.arrivalTime).toISOString()}</time>` : ''
  const description = escapeMarkup(stopDescription(stop, trip))
  const type = isRide(stop) && tag === 'rtept' ? '<type>ride</type>' : ''
  // XML's decimals have no exponent.
  const position = `lat="${stop.lat.toFixed(7)}" lon="${stop.lon.toFixed(7)}"`
  return `<${tag} ${position}>${time}<name>${escapeMarkup(stop.name)}</name><desc>${description}</desc>${type}</${tag}>`
}

export function tripAsGpx(trip: Trip): string {
  const routes = withAlternatives(trip).flatMap((one, alternative) =>
    byDay(one).flatMap((stops) => [
      '  <rte>',
      `    <name>${escapeMarkup(routeName(one, stops[0].day, alternative))}</name>`,
      ...stops.filter(isLocated).map((stop) => `    ${gpxPoint('rtept', stop, one)}`),
      '  </rte>',
    ]),
  )
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="triprec" xmlns="http://www.topografix.com/GPX/1/1">',
    `  <metadata><desc>${escapeMarkup(tripNotes(trip).join(' '))}</desc></metadata>`,
    ...trip.stops.filter(isLocated).map((stop) => `  ${gpxPoint('wpt', stop, trip)}`),
    ...routes,
    '</gpx>',
  ].join('\n')
}

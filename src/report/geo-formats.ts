// GeoJSON (RFC 7946) and GPX 1.1. Routes are straight lines between stops; stops without a position are not on them.

import { duration } from '../duration.js'
import type { Stop, Trip } from '../planning/types.js'
import { escapeMarkup } from './escape.js'
import { isLocated, isRide, stretchesOf } from './legs.js'
import { byDay, clockTimes, remarks, title } from './timetable.js'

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
  return JSON.stringify({ type: 'FeatureCollection', features }, null, 2)
}

function gpxPoint(tag: string, stop: Stop, trip: Trip): string {
  const time = stop.arrivalTime ? `<time>${new Date(stop.arrivalTime).toISOString()}</time>` : ''
  const ride = isRide(stop) && `after a ride of ${duration(stop.travelMinutes)}`
  const details = [ride, remarks(stop, trip)].filter(Boolean).join('; ')
  const description = escapeMarkup(`${clockTimes(stop).join(' to ')} ${details}`.trim())
  const type = ride && tag === 'rtept' ? '<type>ride</type>' : ''
  // XML's decimals have no exponent.
  const position = `lat="${stop.lat.toFixed(7)}" lon="${stop.lon.toFixed(7)}"`
  return `<${tag} ${position}>${time}<name>${escapeMarkup(stop.name)}</name><desc>${description}</desc>${type}</${tag}>`
}

export function tripAsGpx(trip: Trip): string {
  const routes = withAlternatives(trip).flatMap((one, alternative) =>
    byDay(one).flatMap((stops) => {
      const name = [
        alternative > 0 && `Alternative ${alternative}`,
        one.days && `Day ${stops[0].day}`,
        title(one),
      ]
        .filter(Boolean)
        .join(': ')
      return [
        '  <rte>',
        `    <name>${escapeMarkup(name)}</name>`,
        ...stops.filter(isLocated).map((stop) => `    ${gpxPoint('rtept', stop, one)}`),
        '  </rte>',
      ]
    }),
  )
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="triprec" xmlns="http://www.topografix.com/GPX/1/1">',
    ...trip.stops.filter(isLocated).map((stop) => `  ${gpxPoint('wpt', stop, trip)}`),
    ...routes,
    '</gpx>',
  ].join('\n')
}

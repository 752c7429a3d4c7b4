// GeoJSON (RFC 7946) and GPX 1.1. Routes are straight lines between stops; stops without a position are not on them.

import type { Stop, Trip } from '../planning/types.js'
import { escapeMarkup } from './escape.js'
import { byDay, clockTimes, remarks, title } from './timetable.js'

export function isLocated({ lat, lon }: Pick<Stop, 'lat' | 'lon'>): boolean {
  return Number.isFinite(lat) && Number.isFinite(lon)
}

export function withAlternatives(trip: Trip): Trip[] {
  return [trip, ...(trip.alternatives ?? [])]
}

export function tripAsGeoJson(trip: Trip): string {
  const features = withAlternatives(trip).flatMap((one, alternative) => {
    const points = one.stops.map(({ lat, lon, ...properties }, order) => ({
      type: 'Feature',
      geometry: isLocated({ lat, lon }) ? { type: 'Point', coordinates: [lon, lat] } : null,
      properties: { ...properties, order, alternative },
    }))
    const lines = byDay(one).map((stops) => ({
      type: 'Feature',
      geometry: {
        type: 'LineString',
        coordinates: stops.filter(isLocated).map(({ lat, lon }) => [lon, lat]),
      },
      properties: { name: title(one), day: stops[0].day, alternative },
    }))
    return [...points, ...lines.filter(({ geometry }) => geometry.coordinates.length >= 2)]
  })
  return JSON.stringify({ type: 'FeatureCollection', features }, null, 2)
}

function gpxPoint(tag: string, stop: Stop, trip: Trip): string {
  const time = stop.arrivalTime ? `<time>${new Date(stop.arrivalTime).toISOString()}</time>` : ''
  const description = escapeMarkup(`${clockTimes(stop).join(' to ')} ${remarks(stop, trip)}`.trim())
  // XML's decimals have no exponent.
  const position = `lat="${stop.lat.toFixed(7)}" lon="${stop.lon.toFixed(7)}"`
  return `<${tag} ${position}>${time}<name>${escapeMarkup(stop.name)}</name><desc>${description}</desc></${tag}>`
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

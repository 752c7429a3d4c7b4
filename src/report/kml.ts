// KML 2.2, for Google My Maps, Organic Maps and the like: a folder for each day, with its stops and its line.

import type { Position, Stop, Trip } from '../planning/types.js'
import { escapeMarkup } from './escape.js'
import { routeName, stopDescription, withAlternatives } from './geo-formats.js'
import { byDay, colourOf, cutAtAntimeridian, isLocated, linesOf } from './legs.js'
import { coloursOf, lineName, rideDetails } from './rides.js'
import { title, tripNotes } from './timetable.js'

/** Viewers read a description as HTML, so it is escaped for that as well as for XML. */
function description(text: string): string {
  return `<description>${escapeMarkup(escapeMarkup(text))}</description>`
}

function coordinates(line: Position[]): string {
  return `<coordinates>${line.map(([lon, lat]) => `${lon.toFixed(7)},${lat.toFixed(7)}`).join(' ')}</coordinates>`
}

function placemark(stop: Stop, trip: Trip): string {
  const { name, arrivalTime, departureTime = '' } = stop
  const time = arrivalTime
    ? `<TimeSpan><begin>${escapeMarkup(arrivalTime)}</begin><end>${escapeMarkup(departureTime)}</end></TimeSpan>`
    : ''
  return `<Placemark><name>${escapeMarkup(name)}</name>${description(stopDescription(stop, trip))}${time}<Point>${coordinates([[stop.lon, stop.lat]])}</Point></Placemark>`
}

function lines(day: Stop[]): string[] {
  return linesOf(day).flatMap(({ mode, points, ride }) => {
    const [name, width] = ride ? [lineName(ride), 6] : mode === 'ride' ? ['Ride', 2] : ['Walk', 4]
    // KML's colours run alpha, blue, green, red.
    const colour = (ride ? coloursOf(ride)[0] : colourOf(day[0])).replace(/#(..)(..)(..)/, 'ff$3$2$1')
    const about = ride ? description(`${name} ${rideDetails(ride)}`) : ''
    const style = `<Style><LineStyle><color>${colour}</color><width>${width}</width></LineStyle></Style>`
    return cutAtAntimeridian(points).map(
      (line) =>
        `<Placemark><name>${escapeMarkup(name)}</name>${about}${style}<LineString><tessellate>1</tessellate>${coordinates(line)}</LineString></Placemark>`,
    )
  })
}

export function tripAsKml(trip: Trip): string {
  const folders = withAlternatives(trip).flatMap((one, alternative) =>
    byDay(one).flatMap((day) => [
      '  <Folder>',
      `    <name>${escapeMarkup(routeName(one, day[0].day, alternative))}</name>`,
      ...(alternative > 0 ? ['    <visibility>0</visibility>'] : []),
      ...[...day.filter(isLocated).map((stop) => placemark(stop, one)), ...lines(day)].map(
        (line) => `    ${line}`,
      ),
      '  </Folder>',
    ]),
  )
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
    `  <name>${escapeMarkup(title(trip))}</name>`,
    `  ${description(tripNotes(trip).join(' '))}`,
    ...folders,
    '</Document></kml>',
  ].join('\n')
}

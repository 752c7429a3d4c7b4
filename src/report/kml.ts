// KML 2.2, for Google My Maps, Organic Maps and the like: a folder for each day, with its stops and its line.
// Organic Maps ignores folders, so each placemark tells its day and its trip by its own name and colour.

import type { Position, Stop, Trip } from '../planning/types.js'
import { escapeMarkup } from './escape.js'
import { partName, stopDescription, withAlternatives } from './geo-formats.js'
import { DAY_COLOURS, byDay, cutAtAntimeridian, isLocated, linesOf } from './legs.js'
import { coloursOf, lineName, rideDetails } from './rides.js'
import { title, tripNotes } from './timetable.js'

/** Organic Maps knows a pin's colour only by such a style's name. */
const DAY_STYLES = ['blue', 'orange', 'green', 'purple', 'pink', 'teal'].map((name, day) => ({
  id: `placemark-${name}`,
  colour: DAY_COLOURS[day],
}))
const ALTERNATIVE_STYLE = { id: 'placemark-gray', colour: '#808080' }

/** One day of one trip. */
interface Part {
  trip: Trip
  day: Stop[]
  alternative: number
  style: typeof ALTERNATIVE_STYLE
}

/** Viewers read a description as HTML, so it is escaped for that as well as for XML. */
function description(text: string): string {
  return `<description>${escapeMarkup(escapeMarkup(text))}</description>`
}

function coordinates(line: Position[]): string {
  return `<coordinates>${line.map(([lon, lat]) => `${lon.toFixed(7)},${lat.toFixed(7)}`).join(' ')}</coordinates>`
}

/** KML's colours run alpha, blue, green, red. */
function color(colour: string): string {
  return `<color>${colour.replace(/#(..)(..)(..)/, 'ff$3$2$1')}</color>`
}

function heading(name: string, { trip, day, alternative }: Part): string {
  const hidden = alternative > 0 ? '<visibility>0</visibility>' : ''
  return `<name>${escapeMarkup(partName(trip, day[0].day, alternative, name))}</name>${hidden}`
}

function placemark(stop: Stop, part: Part): string {
  const { name, arrivalTime, departureTime = '' } = stop
  const time = arrivalTime
    ? `<TimeSpan><begin>${escapeMarkup(arrivalTime)}</begin><end>${escapeMarkup(departureTime)}</end></TimeSpan>`
    : ''
  return `<Placemark>${heading(name, part)}${description(stopDescription(stop, part.trip))}${time}<styleUrl>#${part.style.id}</styleUrl><Point>${coordinates([[stop.lon, stop.lat]])}</Point></Placemark>`
}

function lines(part: Part): string[] {
  return linesOf(part.day).flatMap(({ mode, points, ride }) => {
    const [name, width] = ride ? [lineName(ride), 6] : mode === 'ride' ? ['Ride', 2] : ['Walk', 4]
    const colour = ride && part.alternative === 0 ? coloursOf(ride)[0] : part.style.colour
    const about = ride ? description(`${name} ${rideDetails(ride)}`) : ''
    const style = `<Style><LineStyle>${color(colour)}<width>${part.alternative > 0 ? width / 2 : width}</width></LineStyle></Style>`
    return cutAtAntimeridian(points).map(
      (line) =>
        `<Placemark>${heading(name, part)}${about}${style}<LineString><tessellate>1</tessellate>${coordinates(line)}</LineString></Placemark>`,
    )
  })
}

function folder(part: Part): string[] {
  const placemarks = [...part.day.filter(isLocated).map((stop) => placemark(stop, part)), ...lines(part)]
  return [
    '  <Folder>',
    ...[heading(title(part.trip), part), ...placemarks].map((line) => `    ${line}`),
    '  </Folder>',
  ]
}

export function tripAsKml(trip: Trip): string {
  const parts = withAlternatives(trip).flatMap((one, alternative) =>
    byDay(one).map((day, index): Part => {
      const style = alternative > 0 ? ALTERNATIVE_STYLE : DAY_STYLES[index % DAY_STYLES.length]
      return { trip: one, day, alternative, style }
    }),
  )
  const styles = [...new Set(parts.map(({ style }) => style))]
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>',
    `  <name>${escapeMarkup(title(trip))}</name>`,
    `  ${description(tripNotes(trip).join(' '))}`,
    ...styles.map(({ id, colour }) => `  <Style id="${id}"><IconStyle>${color(colour)}</IconStyle></Style>`),
    ...parts.flatMap(folder),
    '</Document></kml>',
  ].join('\n')
}

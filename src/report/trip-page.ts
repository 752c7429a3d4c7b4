// A page with the route on a map, beside its timetable.

import { OSM_CREDIT, OSM_CREDIT_URL, creditsIn } from '../credits.js'
import { mapBehind } from '../planning/street-map.js'
import type { Stop, Trip } from '../planning/types.js'
import { dayLinks, legLink } from './directions.js'
import { escapeMarkup } from './escape.js'
import { withAlternatives } from './geo-formats.js'
import { byDay, colourOf, isPause } from './legs.js'
import { keyOf, mapDays, mapDots, numberOf } from './map-data.js'
import type { MapOptions } from './map-options.js'
import { MAP_SCRIPT, MAP_STYLE } from './map-script.js'
import { leafletScript, leafletStyle } from './libraries.js'
import { note, page } from './page.js'
import { coloursOf, lineName, rideSteps } from './rides.js'
import {
  clockTimes,
  dayHeading,
  legCell,
  legHeading,
  linksOf,
  notesOf,
  passing,
  problemsAt,
  remarks,
  summary,
  title,
} from './timetable.js'

const MOST_DOTS = 1000

const STYLE = `
main { display: grid; grid-template-columns: min(46vw, 620px) 1fr; height: 100vh }
#plan { padding: 20px; overflow-y: auto }
summary { margin-top: 18px; font-weight: 600; cursor: pointer }
td { white-space: nowrap } td:nth-child(2), th:nth-child(2) { text-align: left; white-space: normal; overflow-wrap: anywhere }
td small { display: block } tr[data-stop] { cursor: pointer } tr[data-stop]:hover { background: #f3f6fa }
tr.ride { font-size: 13px; background: #f6f7f9 } tr.fixed { background: #fdf8e7 } tr.problem { background: #fdecea } #plan a { color: #0b62c4 }
@media (max-width: 760px) { main { grid-template: 55vh auto / minmax(0, 1fr); height: auto } #map { order: -1 } #plan { padding: 12px } td, th { padding: 6px 4px } }`

const SCRIPT = `${MAP_SCRIPT}
const view = createTripMap(data.credits)
const map = view.map
// OpenStreetMap's own servers refuse a request without a Referer, and a page that is opened from a file sends none.
const isRefused = location.protocol === 'file:' && /^https?:..([^/]*[.])?tile[.](openstreetmap|osm)[.]org[/]/.test(data.tiles)
if (isRefused) document.getElementById('no-tiles').hidden = false
else if (data.tiles) L.tileLayer(data.tiles, { maxZoom: 19, referrerPolicy: 'strict-origin-when-cross-origin' }).addTo(map)
view.showDots(data.dots)
function show(index) {
  view.showTrip(data.trips[index])
  view.fit()
}
document.querySelectorAll('details').forEach((details, index) => details.addEventListener('toggle', () => details.open && show(index)))
document.querySelectorAll('tr[data-stop]').forEach((row) => row.addEventListener('click', () => view.focus(row.dataset.stop)))
show(0)
if (data.streets) view.showStreets(data.streets)`

const NO_TILES = `<p class="note" id="no-tiles" hidden>OpenStreetMap gives no tiles to a page that is opened from a file.
Put the page on a web server, or use another provider's tiles.</p>`

function link(url: string | undefined, text: string, hint = 'Directions'): string {
  return url
    ? `<a href="${escapeMarkup(url)}" target="_blank" rel="noreferrer" title="${hint}">${escapeMarkup(text)}</a>`
    : escapeMarkup(text)
}

function rideRows(stop: Stop): string {
  const rows = rideSteps(stop).map(({ ride, before, after }) => {
    const [fill, text] = coloursOf(ride)
    const line = `<span class="line" style="background:${fill};color:${text}">${escapeMarkup(lineName(ride))}</span>`
    return `<tr class="ride"><td></td><td colspan="4">${escapeMarkup(before)} ${line} ${escapeMarkup(after)}</td></tr>`
  })
  return rows.join('')
}

function stopRow(day: Stop[], index: number, trip: Trip): string {
  const stop = day[index]
  const links = linksOf(stop).map(([text, address]) => link(address, text, text))
  const smallPrint = [
    [escapeMarkup(stop.localName ?? ''), ...links].filter(Boolean).join(' · '),
    escapeMarkup(remarks(stop, trip)),
    escapeMarkup(passing(stop)),
  ]
  const cells = [
    isPause(stop)
      ? ''
      : `<span class="pin" style="background:${colourOf(stop)}">${numberOf(day, index)}</span>`,
    escapeMarkup(stop.name) +
      smallPrint
        .filter(Boolean)
        .map((line) => `<small>${line}</small>`)
        .join(''),
    index > 0 ? link(legLink(day, index), legCell(stop, trip)) : '',
    ...clockTimes(stop).map(escapeMarkup),
  ]
  const isAtFault = problemsAt(stop, trip).length > 0
  const look = isAtFault ? ' class="problem"' : stop.kind ? ' class="fixed"' : ''
  return `${rideRows(stop)}<tr data-stop="${keyOf(day, index)}"${look}>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`
}

function dayDirections(day: Stop[]): string {
  const links = dayLinks(day)
  if (links.length === 0) return ''
  const parts = links.map((url, part) => link(url, `part ${part + 1}`)).join(', ')
  return `<p class="note">${links.length === 1 ? link(links[0], 'Directions for the day') : `Directions for the day: ${parts}`}</p>`
}

function timetable(trip: Trip): string {
  const days = byDay(trip)
  const header = `<tr><th></th><th>Place</th><th>${legHeading(trip)}</th><th>Arrive</th><th>Leave</th></tr>`
  const day = (stops: Stop[]): string =>
    `<h2>${escapeMarkup(dayHeading(stops, days.length))}</h2><table>${header}${stops.map((_, index) => stopRow(stops, index, trip)).join('')}</table>${dayDirections(stops)}`

  const leftOut = (trip.leftOut ?? []).map(({ name, text }) => `Left out ${name}: ${text}.`)
  const credit = creditsIn(trip.attribution).slice(1).filter(Boolean)
  return [
    ...[summary(trip), ...notesOf(trip)].map(note),
    ...days.map(day),
    ...[...leftOut, ...credit].map(note),
  ].join('\n')
}

export function tripAsPage(
  trip: Trip,
  { places, map, tiles, attribution, attributionUrl }: MapOptions,
): string {
  const trips = withAlternatives(trip)
  const section = (one: Trip, index: number): string =>
    `<details name="trip"${index === 0 ? ' open' : ''}><summary>${index === 0 ? 'Best trip' : `Alternative ${index}`}</summary>${timetable(one)}</details>`
  // Tiles are a map of their own.
  const streets = map ?? (tiles ? undefined : mapBehind(trip, places))
  const [mapCredit] = creditsIn(trip.attribution)
  const credits = [
    ...(tiles && attribution ? [{ text: attribution, url: attributionUrl }] : []),
    ...(streets || mapCredit || (/(openstreetmap|osm)\.org\//.test(tiles ?? '') && !attribution)
      ? [{ text: OSM_CREDIT, url: OSM_CREDIT_URL }]
      : []),
  ]
  const plan = trips.length > 1 ? trips.map(section).join('\n') : timetable(trip)
  return page({
    title: title(trip),
    style: leafletStyle() + MAP_STYLE + STYLE,
    body: `<main><section id="plan"><h1>${escapeMarkup(title(trip))}</h1>${tiles ? NO_TILES : ''}${plan}</section><div id="map"></div></main>`,
    scripts: [leafletScript(), SCRIPT],
    data: {
      trips: trips.map(mapDays),
      dots: mapDots(trip, places ?? [], MOST_DOTS),
      streets,
      tiles,
      credits,
    },
    imageSources: tiles ? 'https: http:' : '',
  })
}

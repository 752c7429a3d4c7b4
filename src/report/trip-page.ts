// A page with the route on a map, beside its timetable.

import type { Place } from '../model/catalog.js'
import type { Stop, Trip } from '../planning/types.js'
import { dayLinks, legLink } from './directions.js'
import { escapeMarkup } from './escape.js'
import { withAlternatives } from './geo-formats.js'
import { byDay, colourOf, isLocated, isPause, stretchesOf } from './legs.js'
import { libraryFile, note, page } from './page.js'
import { clockTimes, dayHeading, legCell, legHeading, notesOf, remarks, summary, title } from './timetable.js'

export interface MapOptions {
  /** Other places to show as dots, such as `model.places`. They give an offline map its bearings. */
  places?: readonly Place[]
  /** A tile URL with `{z}`, `{x}` and `{y}`. Without it the page fetches nothing. */
  tiles?: string
  /** The credit that the tiles' provider asks for, as plain text. */
  attribution?: string
}

const MOST_DOTS = 1000

const STYLE = `
main { display: grid; grid-template-columns: min(46vw, 620px) 1fr; height: 100vh }
#plan { padding: 20px; overflow-y: auto } #map { background: #eef2f0; font: inherit }
summary { margin-top: 18px; font-weight: 600; cursor: pointer }
td { white-space: nowrap } td:nth-child(2), th:nth-child(2) { text-align: left; white-space: normal; overflow-wrap: anywhere }
td small { display: block } tr[data-stop] { cursor: pointer } tr[data-stop]:hover { background: #f3f6fa }
tr.fixed { background: #fdf8e7 } tr.problem { background: #fdecea } #plan a { color: #0b62c4 }
.pin { display: inline-block; min-width: 24px; border-radius: 12px; color: #fff; font: 600 12px/24px system-ui; text-align: center; box-shadow: 0 0 0 2px #fff }
.leaflet-tooltip { padding: 1px 5px; font-size: 12px; border: 0; box-shadow: none; background: #fffc }
.leaflet-tooltip::before { display: none }
@media (max-width: 760px) { main { grid-template: 50vh auto / 1fr; height: auto } #map { order: -1 } }`

// Leaflet treats strings as HTML, so names reach it only as text nodes.
const SCRIPT = `
const element = (text, className, background) => {
  const node = Object.assign(document.createElement('span'), { textContent: text, className })
  node.style.background = background
  return node
}
const map = L.map('map', { zoomSnap: 0.25, maxZoom: 19, attributionControl: Boolean(data.tiles) }).setView([0, 0], 1)
if (data.tiles) L.tileLayer(data.tiles, { attribution: data.attribution, maxZoom: 19 }).addTo(map)
L.control.scale({ imperial: false }).addTo(map)
for (const { name, at } of data.dots) L.circleMarker(at, { radius: 4, stroke: false, fillColor: '#8794a1', fillOpacity: 0.7 }).bindTooltip(element(name, '', '')).addTo(map)
const layer = L.featureGroup().addTo(map)
const markers = new Map()
function hideCoveredLabels() {
  const shown = [...document.querySelectorAll('#map .pin')].map((pin) => pin.getBoundingClientRect())
  for (const marker of markers.values()) {
    const label = marker.getTooltip().getElement()
    const box = label.getBoundingClientRect()
    const covers = shown.some((other) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom)
    label.style.visibility = covers ? 'hidden' : ''
    if (!covers) shown.push(box)
  }
}
function show(index) {
  layer.clearLayers()
  markers.clear()
  for (const { colour, stretches, stops } of data.trips[index]) {
    for (const { mode, points } of stretches) L.polyline(points, { color: colour, weight: 3, dashArray: mode === 'ride' ? '6 9' : null }).addTo(layer)
    for (const { key, label, name, at } of stops) {
      const icon = L.divIcon({ html: element(label, 'pin', colour), className: '', iconSize: [24, 24] })
      const marker = L.marker(at, { icon, title: name, zIndexOffset: label === '1' ? 1000 : 0 })
      markers.set(key, marker.bindTooltip(element(name, '', ''), { permanent: true, direction: 'right', offset: [10, 0] }).addTo(layer))
    }
  }
  if (markers.size > 0) map.fitBounds(layer.getBounds(), { paddingTopLeft: [60, 50], paddingBottomRight: [170, 50], maxZoom: 17, animate: false })
  hideCoveredLabels()
}
map.on('zoomend', () => setTimeout(hideCoveredLabels))
document.querySelectorAll('details').forEach((details, index) => details.addEventListener('toggle', () => details.open && show(index)))
document.querySelectorAll('tr[data-stop]').forEach((row) => row.addEventListener('click', () => {
  const marker = markers.get(row.dataset.stop)
  if (marker) map.setView(marker.getLatLng(), Math.max(map.getZoom(), 17))
}))
show(0)`

/** A break that is taken where the traveller is has no number, and no pin on the map. */
function numberOf(day: Stop[], index: number): string {
  return String(day.slice(0, index + 1).filter((stop) => !isPause(stop)).length)
}

function link(url: string | undefined, text: string): string {
  return url
    ? `<a href="${escapeMarkup(url)}" target="_blank" rel="noreferrer" title="Directions">${escapeMarkup(text)}</a>`
    : escapeMarkup(text)
}

function stopRow(day: Stop[], index: number, trip: Trip): string {
  const stop = day[index]
  const cells = [
    isPause(stop)
      ? ''
      : `<span class="pin" style="background:${colourOf(stop)}">${numberOf(day, index)}</span>`,
    `${escapeMarkup(stop.name)}<small>${escapeMarkup(remarks(stop, trip))}</small>`,
    index > 0 ? link(legLink(day, index), legCell(stop, trip)) : '',
    ...clockTimes(stop).map(escapeMarkup),
  ]
  const isAtFault = trip.problems?.some((problem) => trip.stops[problem.stop ?? -1] === stop)
  const look = isAtFault ? ' class="problem"' : stop.kind ? ' class="fixed"' : ''
  return `<tr data-stop="${Number(stop.day)}.${index}"${look}>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`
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
  return [...[summary(trip), ...notesOf(trip)].map(note), ...days.map(day), ...leftOut.map(note)].join('\n')
}

export function tripAsPage(trip: Trip, { places = [], tiles, attribution = '' }: MapOptions): string {
  const trips = withAlternatives(trip)
  const section = (one: Trip, index: number): string =>
    `<details name="trip"${index === 0 ? ' open' : ''}><summary>${index === 0 ? 'Best trip' : `Alternative ${index}`}</summary>${timetable(one)}</details>`
  const line = (stops: Stop[]): object => ({
    colour: colourOf(stops[0]),
    stretches: stretchesOf(stops).map((stretch) => ({
      mode: stretch.mode,
      points: stretch.stops.map(({ lat, lon }) => [lat, lon]),
    })),
    stops: stops.flatMap((stop, index) =>
      isLocated(stop) && !isPause(stop)
        ? {
            key: `${stop.day}.${index}`,
            label: numberOf(stops, index),
            name: stop.name,
            at: [stop.lat, stop.lon],
          }
        : [],
    ),
  })
  const apart = ({ lat, lon }: Place): number => Math.hypot(lat - trip.stops[0].lat, lon - trip.stops[0].lon)
  const dots = places
    .filter(isLocated)
    .sort((a, b) => apart(a) - apart(b))
    .slice(0, MOST_DOTS)
  return page({
    title: title(trip),
    style: libraryFile('leaflet', 'leaflet.css').replaceAll(/^.*url\(.*$/gm, '') + STYLE,
    body: `<main><section id="plan"><h1>${escapeMarkup(title(trip))}</h1>${trips.length > 1 ? trips.map(section).join('\n') : timetable(trip)}</section><div id="map"></div></main>`,
    scripts: [libraryFile('leaflet', 'leaflet.js'), SCRIPT],
    data: {
      trips: trips.map((one) => byDay(one).map(line)),
      dots: dots.map(({ name, lat, lon }) => ({ name, at: [lat, lon] })),
      tiles,
      attribution: escapeMarkup(attribution),
    },
    imageSources: tiles ? 'https: http:' : '',
  })
}

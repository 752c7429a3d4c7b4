// The script and the style of a trip's map in the browser. The pages of formatTrip and of serve share them.

export const MAP_STYLE = `
#map { background: #f2efe9; font: inherit }
.pin { display: inline-block; min-width: 24px; border-radius: 12px; color: #fff; font: 600 12px/24px system-ui; text-align: center; box-shadow: 0 0 0 2px #fff }
.leaflet-tooltip { padding: 1px 5px; font-size: 12px; border: 0; box-shadow: none; background: #fffd }
.leaflet-control-attribution, .leaflet-control-scale { font-size: 11px }
.leaflet-tooltip::before { display: none }
.line { padding: 0 5px; border-radius: 4px; font-weight: 600 }
.street-name { position: absolute; white-space: nowrap; font: 11px system-ui; color: #4a4640; text-shadow: 0 0 2px #fff, 0 0 2px #fff, 0 0 2px #fff }`

/**
 * Defines `createTripMap(credits, onStop)`, where a credit is `{ text, url }`. Leaflet treats strings as HTML, so names
 * reach it only as text nodes.
 */
export const MAP_SCRIPT = `
function createTripMap(credits, onStop) {
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties)
  const label = (text) => element('span', { textContent: text })
  const map = L.map('map', { zoomSnap: 0.25, maxZoom: 19, attributionControl: false }).setView([0, 0], 1)
  L.control.scale({ imperial: false }).addTo(map)
  const credit = ({ text, url }) =>
    (url ? element('a', { textContent: text, href: url, target: '_blank', rel: 'noreferrer' }) : label(text)).outerHTML
  if (credits.length > 0) L.control.attribution({ prefix: false }).addAttribution(credits.map(credit).join(' | ')).addTo(map)

  // Each layer's colour, and for a line its width at zoom 16.
  const LAYERS = { park: ['#cde5bd'], water: ['#aad3df'], river: ['#aad3df', 3], railway: ['#b5b0ab', 1.5], path: ['#d3c9bc', 1], street: ['#fff', 4], road: ['#fbdfa7', 5.5] }
  const style = ({ properties }) => {
    const [color, width] = LAYERS[properties.layer] ?? LAYERS.path
    return width ? { color, weight: Math.max(0.6, width * 1.55 ** (map.getZoom() - 16)) } : { stroke: false, fillColor: color, fillOpacity: 1 }
  }
  map.createPane('streets').style.zIndex = 250
  const renderer = L.canvas({ pane: 'streets', padding: 0.5 })
  const streets = L.geoJSON(null, { style, renderer, interactive: false }).addTo(map)
  const dots = L.layerGroup().addTo(map)
  const route = L.featureGroup().addTo(map)
  const markers = new Map()
  map.createPane('names').style.zIndex = 300
  const names = L.layerGroup().addTo(map)
  let labels = []

  // Each street is named once, where that covers no other name.
  function writeStreetNames() {
    names.clearLayers()
    const [written, taken] = [new Set(), []]
    for (const { name, ends } of map.getZoom() >= 13 ? labels : []) {
      const [from, to] = ends.map(([lon, lat]) => map.latLngToContainerPoint([lat, lon]))
      const [middle, angle] = [from.add(to).divideBy(2), Math.atan((to.y - from.y) / (to.x - from.x)) || 0]
      const reach = L.point(Math.cos(angle), Math.sin(angle)).multiplyBy(3 * name.length)
      const points = [-1, -0.66, -0.33, 0, 0.33, 0.66, 1].map((share) => middle.add(reach.multiplyBy(share)))
      const isFree = (point) => map.getSize().contains(point) && point.x > 0 && point.y > 0 && taken.every((other) => other.distanceTo(point) > 30)
      if (written.has(name) || !points.every(isFree)) continue
      written.add(name)
      taken.push(...points)
      const text = element('span', { textContent: name, className: 'street-name' })
      text.style.transform = 'translate(-50%, -50%) rotate(' + angle + 'rad)'
      const icon = L.divIcon({ html: text, className: '', iconSize: [0, 0] })
      L.marker(map.containerPointToLatLng(middle), { icon, pane: 'names', interactive: false, keyboard: false }).addTo(names)
    }
  }
  map.on('moveend', writeStreetNames)

  // Its dark edge shows a pale line on a pale map.
  function drawRide(points, { colour, text, stops }) {
    L.polyline(points, { color: '#23282d', weight: 7, interactive: false }).addTo(route)
    const parts = [L.polyline(points, { color: colour, weight: 5 }).bindTooltip(label(text), { sticky: true })]
    for (const [index, at] of [points[0], points[points.length - 1]].entries())
      parts.push(L.circleMarker(at, { radius: 5, weight: 2, color: '#23282d', fillColor: '#fff', fillOpacity: 1 }).bindTooltip(label(stops[index])))
    for (const part of parts) part.addTo(route).getElement()?.setAttribute('tabindex', '-1')
  }

  function hideCoveredLabels() {
    const shown = [...document.querySelectorAll('#map .pin')].map((pin) => pin.getBoundingClientRect())
    for (const marker of markers.values()) {
      const tooltip = marker.getTooltip().getElement()
      const box = tooltip.getBoundingClientRect()
      const covers = shown.some((other) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom)
      tooltip.style.visibility = covers ? 'hidden' : ''
      if (!covers) shown.push(box)
    }
  }
  map.on('zoomend', () => {
    streets.setStyle(style)
    setTimeout(hideCoveredLabels)
  })

  return {
    map,
    showStreets(collection) {
      streets.clearLayers().addData(collection)
      labels = collection.labels ?? []
      writeStreetNames()
    },
    showDots(places, onClick) {
      dots.clearLayers()
      for (const place of places) {
        // Its unseen outline makes a dot wide enough to hit.
        const dot = L.circleMarker(place.at, { radius: 4, weight: 10, opacity: 0, fillColor: '#6f7d8b', fillOpacity: 0.7, bubblingMouseEvents: false })
        dot.bindTooltip(label(place.name)).on('click', () => onClick?.(place)).addTo(dots)
        // Its tooltip would make each dot a stop for the Tab key.
        dot.getElement()?.setAttribute('tabindex', '-1')
      }
    },
    showTrip(days) {
      route.clearLayers()
      markers.clear()
      for (const { colour, stretches, stops } of days) {
        for (const { mode, points, ride } of stretches) {
          if (ride) drawRide(points, ride)
          else L.polyline(points, { color: colour, weight: 3.5, dashArray: mode === 'ride' ? '6 9' : null, interactive: false }).addTo(route)
        }
        for (const { key, number, name, at } of stops) {
          const pin = element('span', { textContent: number, className: 'pin' })
          pin.style.background = colour
          const icon = L.divIcon({ html: pin, className: '', iconSize: [24, 24] })
          const marker = L.marker(at, { icon, title: name, keyboard: false, zIndexOffset: number === '1' ? 1000 : 0 })
          marker.on('click', () => onStop?.(key))
          markers.set(key, marker.bindTooltip(label(name), { permanent: true, direction: 'right', offset: [10, 0] }).addTo(route))
        }
      }
      hideCoveredLabels()
    },
    isInView: () => markers.size === 0 || map.getBounds().contains(route.getBounds()),
    fit() {
      const side = map.getSize().x < 500 ? 25 : 60
      if (markers.size > 0) map.fitBounds(route.getBounds(), { paddingTopLeft: [side + 20, 30], paddingBottomRight: [2.5 * side, 30], maxZoom: 17, animate: false })
      hideCoveredLabels()
    },
    focus(key) {
      if (markers.has(key)) map.setView(markers.get(key).getLatLng(), Math.max(map.getZoom(), 17))
    },
  }
}`

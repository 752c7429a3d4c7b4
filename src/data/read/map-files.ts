// The places in KML, GPX and OpenStreetMap's XML, as records.

import { TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import type { Chunks } from './bytes.js'
import { middleOf } from './flatten.js'
import type { MapFormat } from './formats.js'
import { type OsmElement, readOsmElements } from './osm-xml.js'
import { type Element, childOf, descendants, readElements, textIn } from './xml.js'

type Records = AsyncIterable<object[]>

/** With one of these, or with a name and one of those, an element of OpenStreetMap is a place. */
const PLACE_KEYS = ['tourism', 'historic', 'leisure', 'amenity', 'shop']
const NAMED_PLACE_KEYS = ['building', 'man_made', 'natural']

/** Undefined for a line, which is a route and no place. */
function fromPlacemark(mark: Element): object | undefined {
  const [shape] = ['Point', 'outerBoundaryIs', 'LineString', 'Track'].flatMap((name) =>
    descendants(mark, name),
  )
  if (shape && ['LineString', 'Track'].includes(shape.name)) return undefined
  const text = shape ? (descendants(shape, 'coordinates')[0]?.text ?? '') : ''
  const points = text
    .trim()
    .replaceAll(/,\s+/g, ',')
    .split(/\s+/)
    .map((point) => point.split(','))
  const data = [...descendants(mark, 'Data'), ...descendants(mark, 'SimpleData')]
  return {
    ...Object.fromEntries(data.map((own) => [own.attributes.name ?? '', textIn(own, 'value') ?? own.text])),
    ...(childOf(mark, 'name') && { name: textIn(mark, 'name') }),
    // A layer of My Maps is a folder, and often a category.
    ...(mark.parent?.name === 'Folder' && { folder: textIn(mark.parent, 'name') }),
    ...(middleOf(shape?.name === 'Point' ? points : points.slice(1)) ?? { lat: NaN, lon: NaN }),
  }
}

async function* kml(chunks: Chunks, file: string): Records {
  for await (const marks of readElements(chunks, file, ['Placemark'], LIMITS.heldBytes))
    yield marks.flatMap((mark) => fromPlacemark(mark) ?? [])
}

/** Its waypoints; or if it has none, the points of its routes that have names. */
async function* gpx(chunks: Chunks, file: string): Records {
  const record = (point: Element): object => ({
    name: textIn(point, 'name'),
    lat: point.attributes.lat,
    lon: point.attributes.lon,
    // Garmin's programs give every waypoint the type "user".
    type: [textIn(point, 'type'), descendants(point, 'Category')[0]?.text, textIn(point, 'sym')].find(
      (own) => own && own !== 'user',
    ),
  })
  let hasWaypoints = false
  for await (const points of readElements(chunks, file, ['wpt', 'rtept', 'trkpt'], LIMITS.heldBytes)) {
    hasWaypoints ||= points.some(({ name }) => name === 'wpt')
    const isPlace = (point: Element): boolean =>
      point.name === 'wpt' || (!hasWaypoints && point.name === 'rtept' && Boolean(textIn(point, 'name')))
    yield points.filter(isPlace).map(record)
  }
}

function isPlace({ type, tags }: OsmElement): boolean {
  const isNamedThing =
    type === 'node' ? !(tags.highway ?? tags.place) : NAMED_PLACE_KEYS.some((key) => key in tags)
  return PLACE_KEYS.some((key) => key in tags) || (Boolean(tags.name) && isNamedThing)
}

/** As Overpass gives them. All is read first, since a way may come before its nodes. */
async function* osm(chunks: Chunks, file: string): Records {
  const [known, places] = [
    { node: new Map<number, number[]>(), way: new Map<number, number[]>() },
    [] as OsmElement[],
  ]
  for await (const batch of readOsmElements(chunks, file, LIMITS.jsonBytes)) {
    for (const { type, id, lat, lon, members } of batch)
      if (type === 'node' || type === 'way') known[type].set(id, type === 'node' ? [lon, lat] : members)
    places.push(...batch.filter(isPlace))
    yield []
  }
  const ofNodes = (ids: number[] = []): number[][] =>
    [...new Set(ids)].map((id) => known.node.get(id)).filter((own) => own !== undefined)
  for (const { type, id, tags, lat, lon, members } of places) {
    const nodes = type === 'way' ? members : [...new Set(members)].flatMap((way) => known.way.get(way) ?? [])
    const center = Number.isNaN(lat) ? middleOf(ofNodes(nodes)) : { lat, lon }
    yield [{ type, id: `${type}/${id}`, tags, lat: NaN, lon: NaN, center }]
  }
}

const READERS: Record<MapFormat, [(chunks: Chunks, file: string) => Records, lack: string]> = {
  kml: [kml, 'placemarks. In My Maps, export it without "Keep data up to date", which gives only a link'],
  gpx: [gpx, 'waypoints. A track alone has no places'],
  osm: [osm, 'tagged places'],
}

/** In batches. */
export async function* readMapFile(format: MapFormat, chunks: Chunks, file: string): Records {
  const [read, lack] = READERS[format]
  let count = 0
  for await (const records of read(chunks, file)) {
    count += records.length
    yield records
  }
  if (count === 0) throw new TriprecError('BAD_DATA', `${file} has no ${lack}.`, { file })
}

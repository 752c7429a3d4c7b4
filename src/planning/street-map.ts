// The lines that come from a model's streets: the paths of legs, and the map behind a trip.

import { callNative, type native, runNative } from '../addon.js'
import { nameOf, namesOf, parseTags } from '../data/osm/tags.js'
import { type Language, nameIn } from '../model/language.js'
import { OSM_CREDIT } from '../credits.js'
import { isPause } from './pause.js'
import type { Position, Stop, Trip } from './types.js'

export interface MapFeature {
  type: 'Feature'
  properties: { layer: native.MapShape['layer'] }
  /** A polygon for a park or a water, and else lines. */
  geometry: { type: 'Polygon' | 'MultiLineString'; coordinates: Position[][] }
}

/** Where a map can write the name of a main street. */
export interface StreetLabel {
  name: string
  /** The ends of a straight stretch of it. */
  ends: Position[]
}

/** GeoJSON, in the order of drawing. */
export interface StreetMap {
  type: 'FeatureCollection'
  /** The credit that must be shown with it. */
  attribution: string
  features: MapFeature[]
  /** Those of the longest streets come first. A street may have several. */
  labels?: StreetLabel[]
}

/** A map reaches this share of the trip's extent beyond it on every side, and at least this many degrees. */
const MARGIN = { share: 0.6, degrees: 0.008 }

/** The model behind a list of places, or of stops with paths. With it, a page needs no more than the trip. */
const models = new WeakMap<object, [native.Model, Language | undefined]>()

export function rememberModel(list: object, model: native.Model, language?: Language): void {
  models.set(list, [model, language])
}

/** From a longitude, a latitude, a longitude, … Six decimals are a tenth of a metre. */
export function positionsOf(
  points: Float64Array,
  from = 0,
  to = points.length / 2,
  decimals = 6,
): Position[] {
  const round = (degrees: number): number => Math.round(degrees * 10 ** decimals) / 10 ** decimals
  const positions: Position[] = []
  for (let at = from; at < to; at++) positions.push([round(points[2 * at]), round(points[2 * at + 1])])
  return positions
}

function linesOf({ starts, points }: native.Lines, decimals?: number): Position[][] {
  return Array.from({ length: starts.length - 1 }, (_, line) =>
    positionsOf(points, starts[line], starts[line + 1], decimals),
  )
}

/** Gives each stop that is reached by a leg its `path`. */
export function addPaths(stops: Stop[], paths: native.Lines): void {
  linesOf(paths).forEach((between, index) => {
    const [from, to] = [stops[index - 1], stops[index]]
    if (from?.day === to.day && !isPause(to) && Number.isFinite(from.lat + to.lat))
      to.path = [[from.lon, from.lat], ...between, [to.lon, to.lat]]
  })
}

function toMap(
  features: MapFeature[],
  signs: native.StreetSign[],
  language: Language | undefined,
): StreetMap {
  const labels = signs.map(({ tags: joined, ends: [lon, lat, toLon, toLat] }): StreetLabel => {
    const tags = parseTags(joined)
    return {
      name: nameIn({ name: nameOf(tags), names: namesOf(tags) }, language),
      ends: [
        [lon, lat],
        [toLon, toLat],
      ],
    }
  })
  return {
    type: 'FeatureCollection',
    attribution: OSM_CREDIT,
    features,
    ...(labels.length > 0 && { labels }),
  }
}

export function mapWithin(
  model: native.Model,
  bounds: native.Bounds | undefined,
  language?: Language,
): StreetMap {
  const feature = ({ layer, lines }: native.MapShape): MapFeature => ({
    type: 'Feature',
    properties: { layer },
    geometry: {
      type: layer === 'park' || layer === 'water' ? 'Polygon' : 'MultiLineString',
      coordinates: linesOf(lines, 5),
    },
  })
  if (!bounds) return toMap([], [], language)
  return callNative(() => toMap(model.map(bounds).map(feature), model.streetSigns(bounds), language))
}

/** A map without its features, and those as JSON. A large city has too many to put together on the event loop. */
export interface EncodedMap {
  map: StreetMap
  features: native.EncodedMap
}

export async function encodeMap(
  model: native.Model,
  bounds: native.Bounds,
  language: Language | undefined,
  signal: AbortSignal,
): Promise<EncodedMap> {
  const features = await runNative((control) => model.encodeMap(bounds, control), { signal })
  return { map: toMap([], features.signs, language), features }
}

/** Undefined if no stop has a position. */
export function boundsAround(trip: Trip): native.Bounds | undefined {
  const stops = [trip, ...(trip.alternatives ?? [])]
    .flatMap((one) => one.stops)
    .filter(({ lat }) => Number.isFinite(lat))
  if (stops.length === 0) return undefined
  const [lats, lons] = [stops.map(({ lat }) => lat), stops.map(({ lon }) => lon)]
  const [west, south, east, north] = [
    Math.min(...lons),
    Math.min(...lats),
    Math.max(...lons),
    Math.max(...lats),
  ]
  const squeeze = Math.max(0.1, Math.cos((south * Math.PI) / 180))
  const margin = Math.max(MARGIN.degrees, MARGIN.share * Math.max(north - south, (east - west) * squeeze))
  return {
    west: Math.max(-180, west - margin / squeeze),
    south: Math.max(-90, south - margin),
    east: Math.min(180, east + margin / squeeze),
    north: Math.min(90, north + margin),
  }
}

/** The map around a trip, if its paths or the `places` come from a model with streets. */
export function mapBehind(trip: Trip, places: object | undefined): StreetMap | undefined {
  const [model, language] = models.get(trip.stops) ?? (places && models.get(places)) ?? []
  return model && mapWithin(model, boundsAround(trip), language)
}

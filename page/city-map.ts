// The map: the trip, and the streets and places of whatever part of the city is in view.

import type { LatLng, LatLngBounds, LeafletKeyboardEvent, Map as LeafletMap } from 'leaflet'
import type { Place } from '../src/model/catalog.js'
import { OSM_CREDIT_URL } from '../src/credits.js'
import type { StreetMap } from '../src/planning/street-map.js'
import type { Trip } from '../src/planning/types.js'
import { type MapDay, mapDays } from '../src/report/map-data.js'
import type { CityOverview } from '../src/hosting/guide.js'
import { LANGUAGE, coalesced, findPlaces, get } from './service.js'

interface Dot {
  name: string
  at: [number, number]
  place: Place
}

/** Defined by src/report/map-script.ts, which is served with this script. */
declare function createTripMap(
  credits: { text: string; url: string }[],
  onStop: (key: string) => void,
): {
  map: LeafletMap
  showStreets(streets: StreetMap): void
  showDots(dots: Dot[], onClick: (dot: Dot) => void): void
  showTrip(days: MapDay[]): void
  isInView(): boolean
  fit(): void
  focus(key: string): void
}

export interface MapEvents {
  onPosition(position: { lat: number; lon: number }): void
  onPlace(id: string): void
}

export interface CityMap {
  /** The view moves only if the trip has left it, or the day is another, so that it holds still under a slider. */
  show(trip: Trip, day: number): void
  focus(key: string): void
}

const MOST_DOTS = 150
/** Streets are fetched this share of the view beyond it. */
const MARGIN = 0.4

function boxOf(bounds: LatLngBounds): string {
  const turn = bounds.getCenter().wrap().lng - bounds.getCenter().lng
  const within = (degrees: number, most: number): string =>
    Math.max(-most, Math.min(most, degrees)).toFixed(5)
  const [west, east] = [bounds.getWest(), bounds.getEast()].map((lon) => within(lon + turn, 180))
  return [west, within(bounds.getSouth(), 90), east, within(bounds.getNorth(), 90)].join()
}

export function setUpMap(city: CityOverview, { onPosition, onPlace }: MapEvents): CityMap {
  const credits = city.attribution ? [{ text: city.attribution, url: OSM_CREDIT_URL }] : []
  let shown: Trip | undefined
  let shownDay = 0
  const view = createTripMap(credits, (key) => {
    const [day, index] = key.split('.').map(Number)
    const stop = shown?.stops.filter((own) => own.day === day)[index]
    if (stop) onPlace(stop.id)
  })
  const { map } = view
  if (city.start.lat !== null) map.setView([city.start.lat, city.start.lon], 14)

  let drawn: { bounds: LatLngBounds; zoom: number } | undefined
  const drawStreets = async (): Promise<void> => {
    const [bounds, zoom] = [map.getBounds(), map.getZoom()]
    if (!city.hasStreets || (drawn?.bounds.contains(bounds) && zoom < drawn.zoom + 1.5)) return
    view.showStreets(
      await get<StreetMap>('map', [
        ['bbox', boxOf(bounds.pad(MARGIN))],
        ['language', LANGUAGE],
      ]),
    )
    drawn = { bounds: bounds.pad(MARGIN), zoom }
  }
  const drawDots = async (): Promise<void> => {
    const places = await findPlaces([
      ['bbox', boxOf(map.getBounds())],
      ['limit', String(MOST_DOTS)],
    ])
    const dots = places.map((place): Dot => ({ name: place.name, at: [place.lat, place.lon], place }))
    view.showDots(dots, ({ place }) => onPlace(place.id))
  }
  // The trip's own request reports a service that is down.
  const refresh = coalesced(async () => void (await Promise.allSettled([drawStreets(), drawDots()])))
  map.on('moveend', refresh)
  refresh()

  const choose = (position: LatLng): void => {
    const { lat, lng } = position.wrap()
    onPosition({ lat: Number(lat.toFixed(5)), lon: Number(lng.toFixed(5)) })
  }
  map.doubleClickZoom.disable()
  map.on('click', ({ latlng }) => choose(latlng))
  map.on('keypress', ({ originalEvent: { key, target } }: LeafletKeyboardEvent) => {
    if (key === 'Enter' && target === map.getContainer()) choose(map.getCenter())
  })

  return {
    show(trip, day) {
      view.showTrip(mapDays(trip).slice(day - 1, day))
      if (day !== shownDay || !view.isInView()) view.fit()
      shown = trip
      shownDay = day
    },
    focus: view.focus,
  }
}

// The tools that find places, and that describe a city.

import { DateTime } from 'luxon'
import * as check from '../check.js'
import { fold } from '../data/names.js'
import { itemsOf } from '../data/places/categories.js'
import { metresBetween } from '../data/positions.js'
import { TriprecError } from '../errors.js'
import { chooseCity } from '../hosting/choice.js'
import { SERVICE_LIMITS } from '../hosting/limits.js'
import { described } from '../hosting/queries.js'
import type { Catalog, Place } from '../model/catalog.js'
import { checkLanguage, inLanguage } from '../model/language.js'
import { themeOrKind } from '../model/themes.js'
import { ENDPOINT_SCHEMA, resolveEndpoint } from '../planning/fields/endpoint.js'
import { QUERY_SCHEMA } from '../planning/fields/query.js'
import * as schema from '../planning/fields/schema.js'
import { dateSpans } from '../units.js'
import { briefPlace, clipped } from './brief.js'
import { CITY, type Tool } from './tool.js'

const PLACES = { usual: 8, most: 30 }
const NEAR_METRES = 700
const SHOWN = { categories: 20, sights: 10 }
const { language: LANGUAGE } = described(QUERY_SCHEMA).properties

const SEARCH = {
  city: CITY,
  query: { description: 'Words of a name, or an id. Slips are forgiven.', ...schema.text },
  category: {
    description: 'A theme or a category from describe_city, or a kind such as restaurant.',
    ...schema.text,
  },
  near: { description: `Only within ${NEAR_METRES} m of this place or position.`, ...ENDPOINT_SCHEMA },
  limit: { description: `Default ${PLACES.usual}.`, ...schema.whole(1, PLACES.most) },
  language: LANGUAGE,
}

/** A search that passed over a filter would look like an answer. */
function refuseOtherKeys(given: object, keys: string[]): void {
  const other = Object.keys(given).find((key) => !keys.includes(key))
  if (other !== undefined)
    throw new TriprecError(
      'INVALID_INPUT',
      `There is no argument ${check.show(other)}. This tool takes ${keys.join(', ')}.`,
    )
}

function isOf(value: unknown, catalog: Catalog): (place: Place) => boolean {
  const text = check.text('category', value)
  const general = themeOrKind(text)
  if (!general) catalog.categoryOrKind('category', text)
  const shares = general && catalog.themes.sharesOf(general)
  const [lowered, folded] = [text.toLowerCase(), fold(text)]
  return ({ id, kind, category }) =>
    kind === lowered ||
    itemsOf(category).some((item) => fold(item) === folded) ||
    shares?.[catalog.findPlaces(id)[0]] === 1
}

function isNear(value: unknown, catalog: Catalog): (place: Place) => boolean {
  const centre = resolveEndpoint('near', value, catalog)
  return (place) =>
    metresBetween(place, typeof centre === 'number' ? catalog.places[centre] : centre) <= NEAR_METRES
}

const findPlaces: Tool = {
  name: 'find_places',
  title: 'Find places',
  description:
    "Finds a city's places by name, category or position, the best known first. It gives their ids, usual stays and opening hours. Only these places can be in a trip.",
  input: schema.object(SEARCH),
  call(given, cities, left) {
    refuseOtherKeys(given, Object.keys(SEARCH))
    const text = check.optional(check.text, 'query', given.query)?.trim().normalize()
    check.atMost('the characters of query', text?.length ?? 0, SERVICE_LIMITS.searchText)
    const limit = check.whole('limit', given.limit ?? PLACES.usual, 1, PLACES.most)
    const reader = check.optional(checkLanguage, 'language', given.language)
    const city = chooseCity(cities, given.city, [given.near, text || undefined])
    return cities.use(city, left, async (guide, signal) => {
      const { catalog } = guide.model
      const tests = [
        ...(check.isAbsent(given.near) ? [] : [isNear(given.near, catalog)]),
        ...(check.isAbsent(given.category) ? [] : [isOf(given.category, catalog)]),
      ]
      const accepts = (place: Place): boolean => tests.every((test) => test(place))
      const found = await guide.find({ text, accepts, limit, includesAll: tests.length > 0 }, signal)
      return {
        city: city.name,
        places: found.map((place) => briefPlace(inLanguage(place, reader))),
        note:
          found.length === 0
            ? 'Nothing matches. Try fewer words, or the local name. A trip can also start, end or have a booking at {lat, lon}.'
            : undefined,
        credit: city.overview.attribution,
      }
    })
  },
}

const describeCity: Tool = {
  name: 'describe_city',
  title: 'Describe a city',
  description:
    "Gives a city's local time, best-known places, themes, categories and ways to travel. Where there are several cities and none is named, it lists them.",
  input: schema.object({ city: CITY, language: LANGUAGE }),
  async call(given, cities, left) {
    refuseOtherKeys(given, ['city', 'language'])
    if (!given.city && cities.all.length > 1) return { cities: cities.all.map(({ name }) => name) }
    const city = chooseCity(cities, given.city, [])
    const reader = check.optional(checkLanguage, 'language', given.language)
    const best = await cities.use(city, left, (guide, signal) => guide.find({ limit: SHOWN.sights }, signal))
    const { places, timeZone, themes, categories, timetables, hasRestaurants, attribution } = city.overview
    return {
      city: city.name,
      places,
      timeZone,
      now: DateTime.now().setZone(timeZone).setLocale('en').toFormat("cccc yyyy-MM-dd'T'HH:mm"),
      bestKnown: best.map((place) => ({ id: place.id, name: clipped(inLanguage(place, reader).name) })),
      themes,
      categories: categories.slice(0, SHOWN.categories).map(clipped),
      hasRestaurants,
      transport: ['walk', 'mixed', ...(timetables.length > 0 ? ['transit'] : [])],
      timetableDates: timetables.map(({ dates }) => dateSpans(dates)).join('; ') || undefined,
      credit: attribution,
    }
  },
}

export const CITY_TOOLS = [findPlaces, describeCity]

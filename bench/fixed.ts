// What a lunch and a booking add to the time of planning a day.

import { type Break, type Model, type Query, train } from 'triprec'
import { loadCity } from './cities.js'
import { type Row, digits, inTurn, mean, percent, timed } from './measure.js'

const CITIES = ['Edin', 'Toro', 'Melb', 'Tokyo'] as const
const STARTS = 12
const TIMED_PASSES = 5
const LONG_EFFORT = 25
const TARGET = 2
const LUNCH: Break = { from: '12:00', to: '14:00', minutes: 50 }

/** Days of eight hours from beside the best-known places, each with a ticket for the nearest other one of them. */
function daysIn(model: Model): { plain: Query; bookings: Query['bookings'] }[] {
  const known = model.rankPlaces({}, { limit: 2 * STARTS }).filter(({ lat }) => Number.isFinite(lat))
  return known.slice(0, STARTS).flatMap(({ id, lat, lon }) => {
    const walk = (other: { id: string }): number => model.travelMinutes(id, other.id)
    const [booked] = known.filter((other) => other.id !== id).sort((a, b) => walk(a) - walk(b))
    const hotel = { lat: lat + 0.002, lon: lon + 0.002 }
    const plain = { start: hotel, end: hotel, budgetMinutes: 480, startTime: '2025-06-10T09:00' }
    return walk(booked) < 45
      ? { plain, bookings: [{ place: booked.id, time: '2025-06-10T14:30', minutes: 75 }] }
      : []
  })
}

/** The city's restaurants; or where it has none, its commonest category stands in for them. */
function lunchCategory({ places }: Model): string {
  if (places.some(({ kind }) => kind === 'restaurant')) return 'restaurant'
  const counts = new Map<string, number>()
  for (const { category } of places) counts.set(category, (counts.get(category) ?? 0) + 1)
  return [...counts].sort((a, b) => b[1] - a[1])[0][0]
}

async function ofCity(city: (typeof CITIES)[number]): Promise<Row[]> {
  const model = await train(await loadCity(city))
  const category = lunchCategory(model)
  const days = daysIn(model).map(({ plain, bookings }) => [
    plain,
    { ...plain, bookings, breaks: [LUNCH] },
    { ...plain, bookings, breaks: [{ ...LUNCH, category }] },
  ])
  // A start's three days follow one another, so that noise hits each alike.
  const pass = () =>
    inTurn(days, (queries) => inTurn(queries, (query) => timed(() => model.recommend(query))))
  const warmUp = await pass()
  const runs = (await inTurn(Array.from({ length: TIMED_PASSES }), pass)).flat()
  const meanMs = (form: number): number => mean(runs.map((run) => run[form].ms))
  return inTurn([1, 2], async (form): Promise<Row> => {
    const long = await inTurn(days, (queries) => model.recommend(queries[form], { effort: LONG_EFFORT }))
    const share = mean(warmUp.map((day) => day[form].value.score)) / mean(long.map(({ score }) => score))
    const ratio = meanMs(form) / meanMs(0)
    return [
      `${city}: lunch ${form === 1 ? 'anywhere' : `at "${category}"`}`,
      `${digits(ratio)}× (${digits(meanMs(form))} against ${digits(meanMs(0))} ms); ${percent(share)} of the score of \`effort: ${LONG_EFFORT}\``,
      `at most ${TARGET}×`,
      ratio <= TARGET,
    ]
  })
}

export async function fixed(): Promise<Row[]> {
  return (await inTurn(CITIES, ofCity)).flat()
}

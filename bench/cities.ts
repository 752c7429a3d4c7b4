// The public data that the benchmarks and the study run on. It is not part of the project.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import * as current from 'triprec'
import type { Dataset, Model, Query } from 'triprec'

/** This build of the package, or the released one. */
export type Build = Pick<typeof current, 'evaluate' | 'loadDataset' | 'loadModel' | 'solve' | 'train'>

export const DATA = process.env.TRIPREC_DATA ?? join(import.meta.dirname, '../../shared/data')
export const FOUR_CITIES = ['Edin', 'Glas', 'Osak', 'Toro']
/** Nothing was tuned on these. Any other city is development data, and stays out of pooled figures. */
export const CHECK_CITIES = [...FOUR_CITIES, 'Tokyo']

export function dataFile(name: string): string {
  if (!existsSync(DATA))
    throw new Error('The public data is missing. Set TRIPREC_DATA; docs/development.md says what it holds.')
  return join(DATA, name)
}

export function sourcesOf(city: string): Parameters<Build['loadDataset']>[0] {
  const files = (checkins: string, pois: string) => ({ checkins: dataFile(checkins), pois: dataFile(pois) })
  switch (city) {
    case 'Tokyo':
      return files('foursquare/traj-TKY.csv', 'foursquare/poi-TKY.csv')
    case 'Petaling Jaya':
      return files('foursquare/petaling-jaya-checkins.csv.gz', 'foursquare/petaling-jaya-places.csv')
    case 'Pisa':
    case 'Florence':
      return files(
        `tripbuilder/${city.toLowerCase()}-visits.csv`,
        `tripbuilder/${city.toLowerCase()}-places.csv`,
      )
    case 'New York 2012':
      return {
        checkins: dataFile('foursquare/NYC_test.csv'),
        columns: { checkins: { category: 'POI_catname', time: 'UTC_time' } },
      }
    case 'New York 2017':
      return files(
        'foursquare/Q60_NewYorkCity_trails_weather.csv',
        'foursquare/POIS_INFO_Q60_NewYorkCity_lvl1_categories.csv',
      )
    default:
      return {
        ...files(`flickr/userVisits-${city}.csv`, `flickr/POI-${city}.csv`),
        distances: city === 'Melb' ? undefined : dataFile(`flickr/costProfCat-${city}POI-all.csv`),
      }
  }
}

export function loadCity(city: string, { loadDataset }: Build = current): Promise<Dataset> {
  return loadDataset(sourcesOf(city))
}

export const AS_THE_PAPER = { nonZeroStays: true, realDays: false }

export interface Workload {
  model: Model
  queries: (Query & { start: string; end: string; budgetMinutes: number })[]
}

/** A city's test trips as queries: with the `paper` protocol's budgets, stays and planning, or with the defaults and these budgets. */
export async function workload(
  city: string,
  budgets: 'paper' | number[],
  build: Build = current,
): Promise<Workload> {
  const dataset = await loadCity(city, build)
  const model = await build.train(dataset, budgets === 'paper' ? AS_THE_PAPER : {})
  const stays = new Map(model.places.map(({ id, stayMinutes }) => [id, stayMinutes]))
  const cost = (trip: string[]): number =>
    trip.reduce(
      (sum, id, index) =>
        sum + (stays.get(id) ?? 0) + (index > 0 ? model.travelMinutes(trip[index - 1], id) : 0),
      0,
    )
  const { perQuery } = await build.evaluate(dataset, { protocol: 'length', methods: ['random'], folds: 2 })
  const queries = perQuery.flatMap(({ user, truth }) => {
    const [start, end] = [truth[0], truth[truth.length - 1]]
    const minutes =
      budgets === 'paper'
        ? [Math.ceil(cost(truth))]
        : budgets.filter((budget) => budget >= cost([start, end]))
    return minutes.map((budgetMinutes) => ({ user, start, end, budgetMinutes }))
  })
  return { model, queries }
}

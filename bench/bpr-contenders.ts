// Our embedding and implicit's BPR behind one interface: train on a split, and report the time and the quality.

import { loadCity } from './cities.js'
import { type Split, rankingQuality, splitTrips } from './held-out-ranking.js'
import { inPython, inTurn, timed } from './measure.js'
import { internalsOf } from './native-model.js'

const DIMENSIONS = 12
const HELD_OUT_TRIPS = 500

export type SplitCity = ReturnType<typeof internalsOf> &
  Split & {
    /** For each place, the training trips that visit it. */
    popularity: number[]
  }

export interface Settings {
  learningRate: number
  regularization: number
}

export type Run = Partial<Settings> & { epochs?: number; seed: number }

export interface Trial {
  ms: number
  auc: number
}

export interface Contender {
  name: string
  train(city: SplitCity, runs: Run[]): Promise<Trial[]>
}

export async function loadSplitCity(name: string): Promise<SplitCity> {
  const dataset = await loadCity(name)
  const internals = internalsOf(dataset)
  const split = splitTrips(internals.log, HELD_OUT_TRIPS)
  const popularity = Array.from({ length: dataset.stats.pois }, () => 0)
  for (const place of split.training.flatMap(({ places }) => places)) popularity[place]++
  return { city: internals.city, log: internals.log, ...split, popularity }
}

async function trainOurs(split: SplitCity, run: Run): Promise<Trial> {
  const heldOut = split.heldOut.map(({ trip }) => trip)
  const { ms, value: model } = await timed(() =>
    split.city.train({ ...run, dimensions: DIMENSIONS, ranker: false, heldOut }),
  )
  const auc = rankingQuality(split, (user) => {
    const byPlace = new Float64Array(split.popularity.length)
    const { places, scores } = model.rankPlaces({ user: split.log.userIds[user] }, byPlace.length)
    places.forEach((place, rank) => (byPlace[place] = scores[rank]))
    return byPlace
  })
  return { ms, auc }
}

export const TRIPREC: Contender = {
  name: 'triprec',
  train: (split, runs) => inTurn(runs, (run) => trainOurs(split, run)),
}

function scoresOf(user: number[], places: number[][], bonuses: number[]): Float64Array {
  const scores = new Float64Array(bonuses)
  for (let place = 0; place < places.length; place++)
    for (let axis = 0; axis < user.length; axis++) scores[place] += places[place][axis] * user[axis]
  return scores
}

function implicit(name: string, bonus: (visits: number) => number): Contender {
  const train = async (split: SplitCity, runs: Run[]): Promise<Trial[]> => {
    const fits = await inPython<{ ms: number; users: number[][]; places: number[][] }[]>('bpr.py', {
      trips: split.training,
      shape: [split.log.userIds.length, split.popularity.length],
      testUsers: split.heldOut.map(({ user }) => user),
      runs: runs.map((run) => ({ ...run, dimensions: DIMENSIONS })),
    })
    const bonuses = split.popularity.map(bonus)
    return fits.map(({ ms, users, places }) => ({
      ms,
      auc: rankingQuality(split, (_, index) => scoresOf(users[index], places, bonuses)),
    }))
  }
  return { name, train }
}

export const PEERS = [
  implicit('implicit', () => 0),
  // It draws negatives by popularity, which takes popularity out of its scores. This puts it back.
  implicit('implicit plus popularity', Math.log1p),
]

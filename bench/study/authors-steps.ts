// Leave-one-out under `paper`, with the choices of the authors' program taken up one after another.

import type { Dataset } from 'triprec'
import * as native from 'triprec/native'
import { compareTrips } from '../../src/evaluation/metrics.js'
import { type TestTrip, testTrips } from '../../src/evaluation/protocols.js'
import { internalsOf } from '../native-model.js'

const THEIR_EMBEDDING = { dimensions: 12, epochs: 150, learningRate: 0.001, regularization: 0.03 }

/** Each step keeps those before it. `leakedStays` lets the test trip into the stays, as their program does. */
export type Step = 'theirEmbedding' | 'noPairTerm' | 'leakedStays'

export interface Outcome {
  trip: number
  /** The F1 of `c-alns` under `paper`. */
  ours: number
  /** Absent where the user has no other trip, since their program does not test those. */
  theirs?: Record<Step, number> & {
    /** The budget, less the stays at the endpoints. An integer program grows harder with it. */
    freeMinutes: number
  }
}

async function answer(
  model: native.Model,
  { trip, user, places }: TestTrip,
  { stays = model.summary().stay, pairTerm = true }: { stays?: Float64Array; pairTerm?: boolean } = {},
): Promise<{ f1: number; freeMinutes: number }> {
  const [start, end] = [places[0], places[places.length - 1]]
  const leg = (index: number): number =>
    index > 0 ? model.travelMinutes(places[index - 1], places[index]) : 0
  const budget = Math.ceil(places.reduce((cost, place, index) => cost + leg(index) + stays[place], 0))
  const search = { solver: 'alns', seed: trip } as const
  const constraints = { stays: Array.from(stays, (minutes, place) => ({ place, minutes })) }
  const plan = await model.plan(
    { days: [{ start, end, budget }], traveller: { user }, scorer: 'ctq', constraints },
    search,
  )
  const { route } = pairTerm
    ? plan.solution()
    : await native.solve({ ...plan.problem(), pairProfit: undefined }, search)
  const found = plan
    .trip(route, false)
    .stops.filter((_, index) => index % native.StopColumn.Count === native.StopColumn.Place)
  return {
    f1: compareTrips(places.map(String), Array.from(found, String)).f1,
    freeMinutes: budget - stays[start] - stays[end],
  }
}

export async function outcomesOf(dataset: Dataset): Promise<Outcome[]> {
  const { city, log } = internalsOf(dataset)
  const train = (options: native.TrainOptions): Promise<native.Model> =>
    city.train({ ranker: false, nonZeroStays: true, ...options })
  const leakedStays = (await train({ epochs: 1 })).summary().stay

  const outcomeOf = async (test: TestTrip): Promise<Outcome> => {
    const [{ trip }, heldOut] = [test, [test.trip]]
    const ours = (await answer(await train({ heldOut }), test)).f1
    if (log.tripUser.filter((user) => user === log.tripUser[trip]).length < 2) return { trip, ours }
    const model = await train({ ...THEIR_EMBEDDING, heldOut })
    const leaked = await answer(model, test, { pairTerm: false, stays: leakedStays })
    const theirs = {
      theirEmbedding: (await answer(model, test)).f1,
      noPairTerm: (await answer(model, test, { pairTerm: false })).f1,
      leakedStays: leaked.f1,
      freeMinutes: leaked.freeMinutes,
    }
    return { trip, ours, theirs }
  }
  const [waiting, outcomes] = [testTrips(log).entries(), [] as Outcome[]]
  const work = async (): Promise<void> => {
    for (const [index, test] of waiting) outcomes[index] = await outcomeOf(test)
  }
  await Promise.all(Array.from({ length: native.threadCount() }, work))
  return outcomes
}

// Whether someone who has lingered at a kind of place does so again.

import { type Model, train } from 'triprec'
import type { TripLog } from '../../src/data/checkins/trips.js'
import { loadCity } from '../cities.js'
import { markdownTable, printSection } from '../../scripts/markdown.js'
import { inTurn, mean, percent } from '../measure.js'
import { internalsOf } from '../native-model.js'

const CITIES = ['Petaling Jaya', 'New York 2012', 'New York 2017', 'Melb']
const LONGEST = { gap: 120, span: 300 }
/** Each step's means are shrunk towards zero as if by so many visits. */
const SHRINKAGE = 10

interface Visit {
  user: number
  trip: number
  place: number
  kind: string | undefined
  /** The logarithm of its length, less what has been explained of it so far. */
  rest: number
}

/** The visits of trips with several. Each lasts its span, and the mean of the gaps beside it that walks do not explain. */
function visitsOf(log: TripLog, model: Model): Visit[] {
  const { tripStarts, visitPlace, visitArrival, visitDeparture } = log
  const gapAfter = (at: number): number => {
    const walk = model.travelMinutes(model.places[visitPlace[at]].id, model.places[visitPlace[at + 1]].id)
    const gap = (visitArrival[at + 1] - visitDeparture[at]) / 60 - (Number.isFinite(walk) ? walk : 0)
    return Math.min(LONGEST.gap, Math.max(0, gap))
  }
  return [...log.tripUser].flatMap((user, trip) => {
    const [first, end] = [tripStarts[trip], tripStarts[trip + 1]]
    return Array.from({ length: end - first > 1 ? end - first : 0 }, (_, index) => {
      const [at, place] = [first + index, visitPlace[first + index]]
      const gaps = [at - 1, at].filter((from) => from >= first && from < end - 1).map(gapAfter)
      const minutes = Math.min(LONGEST.span, (visitDeparture[at] - visitArrival[at]) / 60) + mean(gaps)
      return { user, trip, place, kind: model.places[place].kind, rest: Math.log(10 + minutes) }
    })
  })
}

/** Takes each group's mean among the `known` off all the visits. */
function explain(visits: Visit[], known: Visit[], groupOf: (visit: Visit) => unknown): void {
  const groups = new Map<unknown, [sum: number, count: number]>()
  for (const visit of known) {
    const [sum, count] = groups.get(groupOf(visit)) ?? [0, SHRINKAGE]
    groups.set(groupOf(visit), [sum + visit.rest, count + 1])
  }
  for (const visit of visits) {
    const [sum, count] = groups.get(groupOf(visit)) ?? [0, 1]
    visit.rest -= sum / count
  }
}

async function row(city: string): Promise<string[]> {
  const dataset = await loadCity(city)
  const visits = visitsOf(internalsOf(dataset).log, await train(dataset, { ranker: false }))
  const lastTrips = new Map(visits.map(({ user, trip }) => [user, trip]))
  const returning = new Set(
    visits.filter(({ user, trip }) => trip !== lastTrips.get(user)).map(({ user }) => user),
  )
  const isHeldOut = ({ user, trip }: Visit): boolean => returning.has(user) && trip === lastTrips.get(user)
  const [known, heldOut] = [visits.filter((visit) => !isHeldOut(visit)), visits.filter(isHeldOut)]
  const errorAfter = (groupOf: (visit: Visit) => unknown): number => {
    explain(visits, known, groupOf)
    return mean(heldOut.map(({ rest }) => rest ** 2))
  }
  errorAfter(() => city)
  const byPlace = errorAfter(({ place }) => place)
  const byUser = errorAfter(({ user }) => user)
  const byKind = errorAfter(({ user, kind }) => `${user} ${kind}`)
  return [
    city,
    heldOut.length.toLocaleString('en'),
    percent(byUser / byPlace - 1),
    percent(byKind / byUser - 1),
  ]
}

export async function lingering(): Promise<void> {
  const header = ['City', 'Held-out visits', "With the user's pace", 'And with their pace at the kind']
  printSection('lingering', markdownTable([header, ...(await inTurn(CITIES, row))]))
}

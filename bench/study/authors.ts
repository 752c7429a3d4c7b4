// How much of the gap to the published F1 the authors' protocol explains.
//
// Each step takes up one more choice of their released program, which we read and did not run. It also drops the
// queries on which lp_solve times out, which depends on their machine; the last rows drop the longest queries as a
// stand-in. Its settings are not the paper's, so it may not be the version behind Table 3.

import { FOUR_CITIES, loadCity } from '../cities.js'
import { markdownTable, printSection } from '../../scripts/markdown.js'
import { inTurn, mean, percent, quantile } from '../measure.js'
import { type Outcome, type Step, outcomesOf } from './authors-steps.js'
import { type Scores, formatLead, pairedLead } from './paired.js'
import { TABLE_3, f1ByCity } from './published.js'
import { fixed } from './runs.js'

const STEPS: [Step, label: string][] = [
  ['theirEmbedding', 'Their embedding settings'],
  ['noPairTerm', 'The pair term times zero'],
  ['leakedStays', 'Stays from all trips, which **leaks** the test trip'],
]
/** Nobody has published which queries timed out, so these shares are guesses. */
const SHARES_TIMED_OUT = [0.02, 0.05, 0.1]

function meanOfCities(scores: Scores): number {
  return mean(Object.values(scores).map(mean))
}

function row(label: string, scores: Scores, change = ''): string[] {
  const cities = Object.values(scores)
  const trips = cities.flat().length.toLocaleString('en')
  return [label, trips, ...cities.map(mean).map(fixed), fixed(meanOfCities(scores)), change]
}

export async function authorsProtocol(): Promise<void> {
  const cities = await inTurn(FOUR_CITIES, async (city) => outcomesOf(await loadCity(city)))
  /** Trips for which `pick` has no F1 are left out. */
  const scores = (pick: (outcome: Outcome) => number | undefined): Scores =>
    Object.fromEntries(
      FOUR_CITIES.map((city, index) => [city, cities[index].flatMap((outcome) => pick(outcome) ?? [])]),
    )
  const fewerTrips = (label: string, after: Scores, before: Scores): string[] =>
    row(label, after, fixed(meanOfCities(after) - meanOfCities(before)))

  const all = scores(({ ours }) => ours)
  let latest = scores(({ ours, theirs }) => theirs && ours)
  const rows = [
    row('`c-alns` under `paper`', all),
    fewerTrips('Only users with two or more trips', latest, all),
  ]
  for (const [step, label] of STEPS) {
    const next = scores(({ theirs }) => theirs?.[step])
    rows.push(row(label, next, formatLead(await pairedLead(next, latest, 'cities'))))
    latest = next
  }

  const freeMinutes = cities.flat().flatMap(({ theirs }) => theirs?.freeMinutes ?? [])
  for (const share of SHARES_TIMED_OUT) {
    const most = quantile(freeMinutes, 1 - share)
    const kept = scores(({ theirs }) =>
      theirs && theirs.freeMinutes <= most ? theirs.leakedStays : undefined,
    )
    rows.push(fewerTrips(`_If the longest ${percent(share, 0)} timed out_`, kept, latest))
  }

  const published = f1ByCity(TABLE_3['c-ilp'] ?? [])
  rows.push(['_Published, for `c-ilp`_', '', ...published.map(fixed), fixed(mean(published)), ''])
  printSection('authors', markdownTable([['Step', 'Trips', ...FOUR_CITIES, 'Mean F1', 'Change'], ...rows]))
}

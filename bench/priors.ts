// Fits the ranker's priors on the development cities, and writes them into the Rust source.

import { writeFile } from 'node:fs/promises'
import { native } from '../src/addon.js'
import { Dataset, createDataset, loadDataset } from '../src/data/dataset.js'
import { sourcesOf } from './cities.js'
import { inTurn } from './measure.js'

/** The development cities whose logs are of sightseeing. New York's, of residents' routines, made the priors worse. */
const CITIES = ['Melb', 'Pisa', 'Florence']

const HEADER = `//! Written by \`npm run priors\`. Fitted on photo logs of Melbourne (Wang et al., CIKM 2016, from YFCC100M) and of
//! Pisa and Florence (Brilhante, Macedo, Nardini, Perego and Renso, CIKM 2013).

/// For each input: its weight with a budget and without one, and the same two for a city without check-ins.
#[rustfmt::skip]
#[allow(clippy::approx_constant, reason = "a fitted weight may happen to be near one")]
pub const PRIORS: &[(&str, [f32; 4])] = &[
`

/** Many place files list a few dozen sights and no more. So each city also takes part as such a list. */
const SHORT_LIST = 40

function bestKnownPart(dataset: Dataset): Promise<Dataset> {
  const { log, places } = Dataset.open(dataset)
  const visits = Array.from(log.tripUser).flatMap((user, trip) =>
    Array.from({ length: log.tripStarts[trip + 1] - log.tripStarts[trip] }, (_, index) => {
      const visit = log.tripStarts[trip] + index
      return {
        user,
        trip,
        poi: log.visitPlace[visit],
        start_time: log.visitArrival[visit],
        end_time: log.visitDeparture[visit],
      }
    }),
  )
  const visitors = places.map(() => new Set<number>())
  for (const { user, poi } of visits) visitors[poi].add(user)
  const kept = [...places.keys()].sort((a, b) => visitors[b].size - visitors[a].size).slice(0, SHORT_LIST)
  return createDataset({
    checkins: visits.filter(({ poi }) => kept.includes(poi)),
    pois: kept.map((id) => ({ id, lat: places[id].lat, lon: places[id].lon, category: places[id].category })),
    timeUnit: 'seconds',
  })
}

const whole = await inTurn(CITIES, (city) => loadDataset(sourcesOf(city)))
const cities = [...whole, ...(await inTurn(whole, bestKnownPart))].map(
  (dataset) => Dataset.open(dataset).city,
)
const rows = (await native.fitPriors(cities)).map(
  ({ input, weights }) =>
    `    ("${input}", [${weights.map((weight) => (Math.round(weight * 1000) / 1000 + 0).toFixed(3)).join(', ')}]),\n`,
)
await writeFile(
  new URL('../crates/core/src/scoring/ranker/fitted.rs', import.meta.url),
  `${HEADER}${rows.join('')}];\n`,
)
console.log(`Fitted ${rows.length} inputs. Build again to use them.`)

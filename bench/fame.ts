// npm run fame: fits the weights of a sight's fame, writes them into the source, and reports them leaving each city out.

import { readFile, writeFile } from 'node:fs/promises'
import { type Evidence, evidenceOf } from '../src/data/osm/evidence.js'
import { readExtract } from '../src/data/osm/extract.js'
import { sightFame } from '../src/data/osm/fame.js'
import { nameOf } from '../src/data/osm/tags.js'
import { type Thing, surveyOf } from '../src/data/osm/things.js'
import { withoutParts } from '../src/data/osm/wholes.js'
import { type Position, metresBetween } from '../src/data/positions.js'
import { Pacer } from '../src/pacing.js'
import { dataFile } from './cities.js'
import { markdownTable, writeSection } from '../scripts/markdown.js'
import { inTurn, mean, percent } from './measure.js'

const CITIES = ['Berlin', 'Munich', 'Porto', 'Oslo', 'Malta', 'Chicago']
/** A sight counts by its reviews to this power, so that a city's first few do not decide everything. */
const POWER = 0.7
const PENALTY = 0.02
const [STEPS, RATE, MOMENTUM] = [600, 0.1, 0.9]
const TOP = 15
const SAME_NAME_METRES = 1500

const HEADER = `// Written by \`npm run fame\`. Fitted on the numbers of Google reviews of six cities' sights in January 2026, as
// collected by Gitnoob-debug/HonestNomad, and on map data © OpenStreetMap contributors.
`

interface Reviewed extends Position {
  reviews: number
  ids: string[]
  osmNames: string[]
}

interface City {
  name: string
  sights: Thing[]
  evidence: Evidence[]
  /** The most reviewed first, each with the indices of the sights that are it. */
  reviewed: { reviews: number; matches: number[] }[]
}

type Weights = Record<string, number>

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0)
}

async function readCity(name: string): Promise<City> {
  const [file, pacer] = [name.toLowerCase(), new Pacer()]
  const { things } = await surveyOf(await readExtract(dataFile(`osm/${file}.osm.pbf`), undefined, {}), pacer)
  const sights = things.filter(({ elements }) => elements[0].sort !== 'meal')
  const listed = JSON.parse(await readFile(dataFile(`sights/${file}.json`), 'utf8')) as Reviewed[]
  const reviewed = listed.map((own) => {
    const isIt = ({ tags, elements: [first] }: Thing): boolean =>
      own.ids.includes(first.id) ||
      (own.osmNames.includes(nameOf(tags)) && metresBetween(own, first) < SAME_NAME_METRES)
    return { reviews: own.reviews, matches: sights.flatMap((sight, index) => (isIt(sight) ? index : [])) }
  })
  return { name, sights, evidence: await evidenceOf(sights, things, pacer), reviewed }
}

/** Of the log-likelihood of a softmax over the city's sights. */
function gradient(rows: number[][], { reviewed }: City, weights: number[]): number[] {
  const odds = rows.map((row) =>
    Math.exp(row.reduce((fame, value, input) => fame + value * weights[input], 0)),
  )
  const [total, found] = [sum(odds), reviewed.filter(({ matches }) => matches.length > 0)]
  const [pulls, counted] = [
    odds.map((own) => -own / total),
    sum(found.map(({ reviews }) => reviews ** POWER)),
  ]
  for (const { reviews, matches } of found) {
    const together = sum(matches.map((sight) => odds[sight]))
    for (const sight of matches) pulls[sight] += ((reviews ** POWER / counted) * odds[sight]) / together
  }
  return weights.map((_, input) => rows.reduce((slope, row, sight) => slope + pulls[sight] * row[input], 0))
}

/** Each city counts alike. */
function fit(cities: City[]): Weights {
  const inputs = Object.keys(cities[0].evidence[0])
  const rows = cities.map(({ evidence }) => evidence.map((own) => inputs.map((input) => own[input])))
  const [weights, speeds] = [inputs.map(() => 0), inputs.map(() => 0)]
  for (let step = 0; step < STEPS; step++) {
    const slopes = cities.map((city, index) => gradient(rows[index], city, weights))
    inputs.forEach((_, input) => {
      const slope = mean(slopes.map((own) => own[input])) - 2 * PENALTY * weights[input]
      speeds[input] = MOMENTUM * speeds[input] + RATE * slope
      weights[input] += speeds[input]
    })
  }
  return Object.fromEntries(inputs.map((input, index) => [input, Math.round(100 * weights[index]) / 100 + 0]))
}

/** The reviews of the best-known sights, as a share of the most that so many have. */
function share({ sights, evidence, reviewed }: City, weights: Weights): number {
  const fames = evidence.map((own) => sightFame(own, weights))
  const ranked = [...sights.keys()]
    .sort((a, b) => fames[b] - fames[a])
    .map((index) => ({ ...sights[index], parts: [], index }))
  const top = withoutParts(ranked).kept.slice(0, TOP) as typeof ranked
  const held = reviewed.filter(({ matches }) => top.some(({ index }) => matches.includes(index)))
  return sum(held.map(({ reviews }) => reviews)) / sum(reviewed.slice(0, TOP).map(({ reviews }) => reviews))
}

const cities = await inTurn(CITIES, readCity)
const weights = fit(cities)
const shares = [
  [
    'Fitted without the city',
    cities.map((city) => share(city, fit(cities.filter((other) => other !== city)))),
  ],
  ['Fitted on all six, as shipped', cities.map((city) => share(city, weights))],
] as const
const table = markdownTable([
  ['Weights', ...CITIES, 'Mean'],
  ...shares.map(([what, own]) => [what, ...[...own, mean(own)].map((value) => percent(value, 0))]),
])
const lines = Object.entries(weights).map(([input, weight]) => `  ${input}: ${weight},\n`)
await writeFile(
  new URL('../src/data/osm/fitted.ts', import.meta.url),
  `${HEADER}\nexport const FITTED_WEIGHTS: Record<string, number> = {\n${lines.join('')}}\n`,
)
await writeSection('openstreetmap.md', 'fame', table)
console.log(`${table}\n\nBuild again to use the weights.`)

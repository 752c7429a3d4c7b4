// Prints the rows for the time that implicit takes to rank held-out trips as well as our default training.
// It is a child so that the addon can be held to one thread, as the peer is.

import {
  type Contender,
  PEERS,
  type Run,
  type Settings,
  type SplitCity,
  TRIPREC,
  type Trial,
  loadSplitCity,
} from './bpr-contenders.js'
import { rankingQuality } from './held-out-ranking.js'
import { type Row, digits, inTurn, mean, quantile } from './measure.js'

const DEVELOPMENT_CITY = 'Melb'
const TEST_CITIES = ['Toro', 'Tokyo', 'Petaling Jaya']
const VALUES = [0.01, 0.03, 0.1, 0.3]
const GRID = VALUES.flatMap((learningRate) =>
  VALUES.map((regularization) => ({ learningRate, regularization })),
)
/** Epochs, in stages: a later stage is only run if the goal is still out of reach. */
const STAGES = [
  [1, 2, 3, 4, 6, 8, 12, 16],
  [24, 32, 48, 64],
  [96, 128, 192, 256],
]
const SEEDS = [0, 1, 2]

/** Each of the runs, with its median time and its mean quality over the seeds. */
async function overSeeds<Unseeded extends Omit<Run, 'seed'>>(
  contender: Contender,
  city: SplitCity,
  runs: Unseeded[],
  seeds: number[],
): Promise<(Unseeded & Trial)[]> {
  const trials = await contender.train(
    city,
    runs.flatMap((run) => seeds.map((seed) => ({ ...run, seed }))),
  )
  return runs.map((run, index) => {
    const own = trials.slice(index * seeds.length, (index + 1) * seeds.length)
    const times = own.map(({ ms }) => ms)
    return { ...run, ms: quantile(times, 0.5), auc: mean(own.map(({ auc }) => auc)) }
  })
}

/** The run that reaches `goal` in the fewest epochs, or else comes closest. The machine's load cannot change it. */
async function soonest(
  contender: Contender,
  city: SplitCity,
  grid: Settings[],
  goal: number,
  seeds: number[],
): Promise<Settings & Trial & { epochs: number }> {
  const tried = []
  for (const stage of STAGES) {
    const runs = grid.flatMap((settings) => stage.map((epochs) => ({ ...settings, epochs })))
    tried.push(...(await overSeeds(contender, city, runs, seeds)))
    if (tried.some(({ auc }) => auc >= goal)) break
  }
  return tried.sort(
    (a, b) => Math.min(b.auc, goal) - Math.min(a.auc, goal) || a.epochs - b.epochs || b.auc - a.auc,
  )[0]
}

async function byDefault(city: SplitCity): Promise<Trial> {
  return (await overSeeds(TRIPREC, city, [{}], SEEDS))[0]
}

const development = await loadSplitCity(DEVELOPMENT_CITY)
const developmentGoal = (await byDefault(development)).auc
const tuned = await inTurn(PEERS, async (contender) => {
  const { learningRate, regularization } = await soonest(contender, development, GRID, developmentGoal, [0])
  return { contender, settings: { learningRate, regularization } }
})

const rows: Row[] = []
for (const name of TEST_CITIES) {
  const city = await loadSplitCity(name)
  const goal = await byDefault(city)
  rows.push(
    [`${name}: popularity alone`, `AUC ${rankingQuality(city, () => city.popularity).toFixed(3)}`],
    [`${name}: triprec, whose AUC is the goal`, `AUC ${goal.auc.toFixed(3)} in ${digits(goal.ms)} ms`],
  )
  for (const { contender, settings } of tuned) {
    const { auc, ms, epochs } = await soonest(contender, city, [settings], goal.auc, SEEDS)
    rows.push([
      `${name}: ${contender.name}, η ${settings.learningRate} and λ ${settings.regularization}`,
      auc >= goal.auc
        ? `Reached in ${digits(ms)} ms (epoch ${epochs}), ${digits(ms / goal.ms)}× triprec's time`
        : `Not reached; at best AUC ${auc.toFixed(3)}, in ${digits(ms)} ms (epoch ${epochs})`,
    ])
  }
}
console.log(JSON.stringify(rows))

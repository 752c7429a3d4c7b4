// OPLib's 45 instances, beside PyVRP and OR-Tools, as a share of EA4OP's published scores.

import { existsSync, readFileSync } from 'node:fs'
import { solve } from 'triprec'
import { threadCount } from 'triprec/native'
import { dataFile } from './cities.js'
import { PYTHON, type Row, digits, inPython, inTurn, mean, percent, timed } from './measure.js'
import { type Instance, parseInstance } from './tsplib.js'

const LIMITS_MS = [10, 100, 1000]
const PEERS = { pyvrp: 'PyVRP', ortools: 'OR-Tools' }

/** The nodes after the depot, in order. */
interface Answer {
  stops: number[]
  ms: number
}

export function readInstances(): (Instance & { name: string; published: number })[] {
  const lines = readFileSync(dataFile('oplib/ea4op-scores.csv'), 'utf8').trim().split('\n').slice(1)
  return lines.map((line) => {
    const [name, , score] = line.split(',')
    return {
      name,
      published: Number(score),
      ...parseInstance(readFileSync(dataFile(`oplib/${name}.oplib`), 'utf8')),
    }
  })
}

/** Every solver's route is checked and scored here. The depot's own score counts, as in the published ones. */
function scoreOf({ travel, profit, budget }: Instance, { stops }: Answer): number {
  const route = [0, ...stops, 0]
  const cost = route.slice(1).reduce((sum, node, index) => sum + travel[route[index]][node], 0)
  return [...new Set(cost <= budget ? route : [0])].reduce((sum, node) => sum + profit[node], 0)
}

export async function oplib(): Promise<Row[]> {
  const instances = readInstances()
  /** The peers are single-threaded, so each gets one run for each core, and keeps the best. */
  const summarise = (runs: Answer[][]): { share: number; text: string } => {
    const share = mean(
      instances.map(
        (instance, index) =>
          Math.max(...runs.map((run) => scoreOf(instance, run[index]))) / instance.published,
      ),
    )
    return { share, text: `${percent(share, 2)} (took ${digits(mean(runs.flat().map(({ ms }) => ms)))} ms)` }
  }
  const rows: Row[] = []
  for (const timeLimitMs of LIMITS_MS) {
    const answer = async ({ travel, profit, budget }: Instance): Promise<Answer> => {
      const { ms, value } = await timed(() =>
        solve({ travel, profit, budget, start: 0, end: 0 }, { timeLimitMs }),
      )
      return { ms, stops: value.route.slice(1, -1) }
    }
    const ours = summarise([await inTurn(instances, answer)])
    rows.push([
      `${timeLimitMs} ms: triprec`,
      ours.text,
      ...(timeLimitMs === 1000 ? (['99.5%', ours.share >= 0.995] as const) : ([] as const)),
    ])
    for (const [peer, name] of existsSync(PYTHON) ? Object.entries(PEERS) : []) {
      const seeds = Array.from({ length: threadCount() }, (_, seed) => seed)
      const theirs = summarise(
        await Promise.all(
          seeds.map((seed) => inPython<Answer[]>('orienteering.py', { peer, seed, timeLimitMs, instances })),
        ),
      )
      rows.push([`${timeLimitMs} ms: ${name}`, theirs.text, 'behind triprec', theirs.share < ours.share])
    }
  }
  return existsSync(PYTHON)
    ? rows
    : [...rows, ['PyVRP and OR-Tools', 'not run: `npm run bench:peers` installs them']]
}

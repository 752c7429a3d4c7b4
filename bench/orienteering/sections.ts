// The public orienteering sets, beside PyVRP and OR-Tools, as a share of their published scores.

import { existsSync } from 'node:fs'
import { PYTHON, type Row, inTurn, percent } from '../measure.js'
import type { RatedInstance } from './instance.js'
import { readLargeOplib, readOplib, readTop, readToptw } from './sets.js'
import { PEERS, type Peer, askPeer, askTriprec } from './solvers.js'
import { summarise } from './summary.js'

interface Round {
  timeLimitMs: number
  /** The share of the published scores that we should reach. */
  target?: number
}

async function ourRow(
  instances: RatedInstance[],
  { timeLimitMs, target }: Round,
): Promise<{ row: Row; share: number }> {
  const answers = await inTurn(instances, (instance) => askTriprec(instance, { timeLimitMs }))
  const { share, isValid, text } = summarise(instances, [answers])
  const what = `${timeLimitMs} ms: triprec`
  return { share, row: target ? [what, text, percent(target), isValid && share >= target] : [what, text] }
}

/** A peer's prizes add up to its weight times the budget of all days. */
async function besidePeers(
  instances: RatedInstance[],
  prizeWeights: Record<Peer, number>,
  rounds: Round[],
): Promise<Row[]> {
  const hasPeers = existsSync(PYTHON)
  const rows: Row[] = []
  for (const round of rounds) {
    const ours = await ourRow(instances, round)
    rows.push(ours.row)
    for (const peer of hasPeers ? PEERS : []) {
      const settings = { timeLimitMs: round.timeLimitMs, prizeWeight: prizeWeights[peer] }
      const theirs = summarise(instances, await askPeer(peer, instances, settings))
      rows.push([
        `${round.timeLimitMs} ms: ${peer}`,
        theirs.text,
        'behind triprec',
        theirs.share < ours.share,
      ])
    }
  }
  return hasPeers ? rows : [...rows, ['PyVRP and OR-Tools', 'not run: `npm run bench:peers` installs them']]
}

export function oplib(): Promise<Row[]> {
  return besidePeers(readOplib(), { PyVRP: 20, 'OR-Tools': 20 }, [
    { timeLimitMs: 10 },
    { timeLimitMs: 100 },
    { timeLimitMs: 1000, target: 0.995 },
  ])
}

export async function largeOplib(): Promise<Row[]> {
  return [(await ourRow(readLargeOplib(), { timeLimitMs: 3000, target: 0.99 })).row]
}

export function toptw(): Promise<Row[]> {
  return besidePeers(readToptw(), { PyVRP: 200, 'OR-Tools': 200 }, [
    { timeLimitMs: 100, target: 0.98 },
    { timeLimitMs: 1000, target: 0.993 },
  ])
}

export function top(): Promise<Row[]> {
  return besidePeers(readTop(), { PyVRP: 200, 'OR-Tools': 20 }, [
    { timeLimitMs: 100, target: 0.995 },
    { timeLimitMs: 1000, target: 0.999 },
  ])
}

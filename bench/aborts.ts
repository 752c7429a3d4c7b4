// How soon an abort reaches the caller, and how soon the work itself has stopped.

import { setTimeout as sleep } from 'node:timers/promises'
import { solve, train } from 'triprec'
import { loadCity } from './cities.js'
import { type Row, digits, inTurn, timed } from './measure.js'
import { readOplib } from './orienteering/sets.js'

const TARGET_MS = 50
const WATCH_MS = 200

async function measure(name: string, start: (signal: AbortSignal) => Promise<unknown>): Promise<Row> {
  const controller = new AbortController()
  const work = start(controller.signal).catch(() => {})
  await sleep(1000)
  const before = process.cpuUsage()
  const { ms } = await timed(() => {
    controller.abort()
    return work
  })
  await sleep(WATCH_MS)
  const { user, system } = process.cpuUsage(before)
  const busyMs = (user + system) / 1000
  return [
    `${name}: time to reject, and CPU time used after the abort`,
    `${digits(ms)} and ${digits(busyMs)} ms`,
    '50 ms',
    Math.max(ms, busyMs) <= TARGET_MS,
  ]
}

export async function aborts(): Promise<Row[]> {
  const [{ travel, profit, budget }, dataset] = [readOplib()[0], await loadCity('Tokyo')]
  const solves = await inTurn(['auto', 'exact', 'ilp'] as const, (solver) =>
    measure(`\`${solver}\``, (signal) =>
      solve({ travel, profit, budget, start: 0, end: 0 }, { solver, timeLimitMs: 60_000, signal }),
    ),
  )
  return [...solves, await measure('Training', (signal) => train(dataset, { epochs: 100_000, signal }))]
}

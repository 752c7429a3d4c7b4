// Timing, child processes, and the rows of a benchmark's report.

import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'

export { mean, quantile } from '../src/evaluation/statistics.js'

/** What was measured, the figure, and the target with whether it is met. */
export type Row = [what: string, figure: string, target?: string, met?: boolean]

export async function timed<T>(work: () => T | Promise<T>): Promise<{ ms: number; value: T }> {
  const began = performance.now()
  const value = await work()
  return { ms: performance.now() - began, value }
}

export async function inTurn<Item, T>(
  items: readonly Item[],
  work: (item: Item) => Promise<T>,
): Promise<T[]> {
  const results: T[] = []
  for (const item of items) results.push(await work(item))
  return results
}

/** The median of several runs. */
export async function typicalMs(work: () => unknown, runs = 5): Promise<number> {
  const times = await inTurn(Array.from({ length: runs }), async () => (await timed(work)).ms)
  return times.sort((a, b) => a - b)[runs >> 1]
}

export function digits(value: number): string {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 })
}

export function percent(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals)}%`
}

async function runForJson<T>(program: string, args: string[], input: unknown, env: object): Promise<T> {
  const running = promisify(execFile)(program, args, { env: { ...process.env, ...env }, maxBuffer: 1 << 28 })
  running.child.stdin?.on('error', () => {}).end(JSON.stringify(input))
  return JSON.parse((await running).stdout) as T
}

/** Runs a script of this folder in a fresh process, and reads the JSON that it prints. */
export function inChild<T>(script: string, args: string[], env: object = {}): Promise<T> {
  return runForJson(
    process.execPath,
    ['--import', 'tsx', join(import.meta.dirname, script), ...args],
    null,
    env,
  )
}

/** Runs a script of `peers/`, with the Python that `npm run bench:peers` sets up. */
export function inPython<T>(script: string, input: unknown): Promise<T> {
  return runForJson(PYTHON, [join(import.meta.dirname, 'peers', script)], input, {
    OPENBLAS_NUM_THREADS: '1',
  })
}

export const PYTHON = process.env.TRIPREC_PYTHON ?? join(import.meta.dirname, '../.venv/bin/python')

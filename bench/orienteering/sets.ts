// Reads the public sets of instances, with their published scores.

import { readFileSync } from 'node:fs'
import { dataFile } from '../cities.js'
import type { RatedInstance } from './instance.js'
import { parseInstance } from './tsplib.js'

function read(name: string): string {
  return readFileSync(dataFile(name), 'utf8')
}

function cells(name: string, separator: string | RegExp): string[][] {
  const lines = read(name).trim().split('\n')
  return lines.map((line) => line.trim().split(separator))
}

function readTsplibSet(folder: string, scores: string): RatedInstance[] {
  const [, ...rows] = cells(`${folder}/${scores}`, ',')
  return rows.map((row) => ({
    ...parseInstance(read(`${folder}/${row[0]}.oplib`)),
    reference: Number(row.at(-1)),
  }))
}

export function readOplib(): RatedInstance[] {
  return readTsplibSet('oplib', 'ea4op-scores.csv')
}

export function readLargeOplib(): RatedInstance[] {
  return readTsplibSet('oplib-large', 'best-known.csv')
}

/** Times are in hundredths, where the set's distances, rounded down to two decimals, are whole and add up exactly. */
export function readToptw(): RatedInstance[] {
  const [, ...rows] = cells('toptw/best-known.csv', ',')
  return rows.map(([name, days, best]) => {
    const lines = cells(`toptw/${name}.txt`, /\s+/).slice(2)
    const column = (index: number, scale = 1): number[] =>
      lines.map((line) => Math.round(scale * Number(line.at(index))))
    // In whole thousandths, a distance of exactly two decimals cannot come out just below itself.
    const [x, y] = [column(1, 1000), column(2, 1000)]
    const distance = (a: number, b: number): number =>
      Math.floor(Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2) / 10)
    const schedule = { stay: column(3, 100), earliest: column(-2, 100), latest: column(-1, 100) }
    return {
      travel: lines.map((_, a) => lines.map((_, b) => distance(a, b))),
      profit: column(4),
      budget: schedule.latest[0],
      days: Number(days),
      end: 0,
      schedule,
      reference: Number(best),
    }
  })
}

export function readTop(): RatedInstance[] {
  const [, ...rows] = cells('top/best-known.csv', ',')
  return rows.map(([name, days, best]) => {
    const [, , [, budget], ...lines] = cells(`top/${name}.txt`, /\s+/)
    const nodes = lines.map((line) => line.map(Number))
    return {
      travel: nodes.map((a) => nodes.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1]))),
      profit: nodes.map(([, , profit]) => profit),
      budget: Number(budget),
      days: Number(days),
      end: nodes.length - 1,
      reference: Number(best),
    }
  })
}

// A load run of `triprec serve` on loopback with three cities: good and bad queries, maps, disconnects and model swaps.

import { fork } from 'node:child_process'
import { once } from 'node:events'
import { Agent } from 'node:http'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { type Place, type Trip, loadDataset, train } from 'triprec'
import { seededRandom } from '../src/evaluation/statistics.js'
import { AS_THE_PAPER, dataFile, loadCity, workload } from './cities.js'
import { type Row, digits, inTurn, mean, quantile, timed } from './measure.js'
import { inTemporaryFolder } from './native-model.js'
import { drawCall, send } from './service-calls.js'
import type { Vitals } from './service-vitals.js'

const REQUESTS = 60_000
/** Enough to keep two cores busy. More only lengthen each turn of the event loop, as a second, shorter run shows. */
const CONNECTIONS = 4
const MANY_CONNECTIONS = 16
const SWAP_EVERY = 2_000
const LONGEST_RUN_MS = 600_000

async function loadRun(
  folder: string,
  extracts: Place[][],
  requests: number,
  connections: number,
): Promise<Row[]> {
  const file = join(folder, 'toronto.triprec')
  const { model, queries } = await workload('Toro', 'paper')
  const models = [model, await train(await loadCity('Toro'), { seed: 1, ...AS_THE_PAPER })]
  await model.save(file)
  const child = fork(
    join(import.meta.dirname, '../dist/cli/main.js'),
    ['serve', '--model', folder, '--port', '0'],
    {
      execArgv: ['--import', 'tsx', '--import', new URL('service-vitals.ts', import.meta.url).href],
      silent: true,
    },
  )
  const exit = once(child, 'exit')
  let log = ''
  child.stderr?.on('data', (chunk: Buffer) => (log += chunk))
  const [address] = /http:\S+/.exec(String(await once(child.stdout as Readable, 'data'))) ?? ['']
  const vitals: Vitals[] = []
  child.on('message', (message: Vitals) => vitals.push(message))
  const [agent, random, deadline] = [
    new Agent({ keepAlive: true }),
    seededRandom(1),
    Date.now() + LONGEST_RUN_MS,
  ]
  const [latencies, mapLatencies]: number[][] = [[], []]
  let [sent, wrong, overBudget, hungUp] = [0, 0, 0, 0]

  const client = async (): Promise<void> => {
    while (sent < requests && Date.now() < deadline && child.connected) {
      const isSwap = ++sent % SWAP_EVERY === 0
      if (isSwap) await models[(sent / SWAP_EVERY) % 2].save(file).then(() => child.send('vitals'))
      const call = drawCall(queries, extracts, random)
      const { ms, value } = await timed(() => send(address, agent, call))
      latencies.push(ms)
      if (call.isMap) mapLatencies.push(ms)
      wrong += Number(!call.expected.includes(value.status))
      hungUp += Number(value.status === 0)
      if (value.status !== 200 || call.budget === undefined) continue
      const { stops } = JSON.parse(value.text) as Trip
      overBudget += Number(
        stops.reduce((sum, stop) => sum + stop.travelMinutes + stop.waitMinutes + stop.stayMinutes, 0) >
          call.budget + 1e-6,
      )
    }
  }
  const { ms } = await timed(() => Promise.all(Array.from({ length: connections }, client)))
  agent.destroy()
  child.kill()
  const isAlive = (await exit)[0] === 0
  const swaps = log.match(/^Took up/gm)?.length ?? 0

  const quarter = (index: number): number =>
    mean(
      vitals
        .slice((index * vitals.length) >> 2, ((index + 1) * vitals.length) >> 2)
        .map(({ rss }) => rss / 1e6),
    )
  const { slowDelayMs, worstDelayMs } = vitals[vitals.length - 1]
  return [
    ['Requests', digits(sent), digits(REQUESTS), sent === REQUESTS],
    [
      'Maps among them',
      `${digits(mapLatencies.length)} (median ${digits(quantile(mapLatencies, 0.5))} ms, slowest ${digits(Math.max(...mapLatencies))})`,
    ],
    ['Clients that hung up', digits(hungUp)],
    [
      'Models taken up',
      `${swaps} of ${Math.floor(sent / SWAP_EVERY)}`,
      'all but perhaps the last',
      swaps >= Math.floor(sent / SWAP_EVERY) - 1,
    ],
    [
      'Crashes, unexpected statuses, trips over budget',
      `${Number(!isAlive)}, ${wrong}, ${overBudget}`,
      'none',
      isAlive && wrong + overBudget === 0,
    ],
    [
      'Requests a second, with the client on the same cores',
      `${digits((1000 * sent) / ms)} (median ${digits(quantile(latencies, 0.5))} ms)`,
    ],
    [
      'Mean memory in each quarter of the run',
      `${[0, 1, 2, 3].map((index) => digits(quarter(index))).join(', ')} MB`,
      'last within 5% of second',
      quarter(3) <= 1.05 * quarter(1),
    ],
    [
      `Event-loop delay, 99th percentile, with ${connections} connections`,
      `${digits(slowDelayMs)} ms (worst ${digits(worstDelayMs)})`,
      'under 10 ms',
      slowDelayMs < 10,
    ],
  ]
}

export function service(): Promise<Row[]> {
  return inTemporaryFolder(async (folder) => {
    const extracts = await inTurn(['berlin', 'porto'], async (city) => {
      const model = await train(await loadDataset({ osm: dataFile(`osm/${city}.osm.pbf`) }))
      await model.save(join(folder, `${city}.triprec`))
      return model.rankPlaces({}, { limit: 100 })
    })
    const rows = await loadRun(folder, extracts, REQUESTS, CONNECTIONS)
    return [...rows, ...(await loadRun(folder, extracts, REQUESTS / 4, MANY_CONNECTIONS)).slice(-1)]
  })
}

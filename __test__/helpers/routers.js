// Real OSRM and Valhalla servers on loopback, for any OpenStreetMap extract. A server lives until `stop` is called
// or the process ends, and an extract is prepared once in a process.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import { ROOT, run, temporary } from './files.js'
import { testWithData } from './public-data.js'

const PROGRAMS = join(ROOT, 'target/routers')
const START_MS = 60_000

const hasRouters = ['osrm', 'valhalla'].every((name) => existsSync(join(PROGRAMS, name, 'bin')))
if (!hasRouters && process.env.TRIPREC_REQUIRE_DATA)
  throw new Error(`The routers are required, and not in ${PROGRAMS}. Run scripts/fetch-routers.sh.`)

export const testWithRouters = hasRouters ? testWithData : test.serial.skip

const osrm = (path) => join(PROGRAMS, 'osrm', path)
const valhalla = (path) => join(PROGRAMS, 'valhalla', path)

async function outputOf(program, args) {
  const { code, stdout, stderr } = await run(program, args)
  if (code !== 0) throw new Error(`${program} ended with ${code}:\n${stderr}${stdout.slice(-2000)}`)
  return stdout
}

function newFolder() {
  const folder = temporary(undefined, 'router')
  mkdirSync(folder)
  return folder
}

function oncePerExtract(prepare) {
  const prepared = new Map()
  return (extract) => prepared.get(extract) ?? prepared.set(extract, prepare(extract)).get(extract)
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

async function startServer(program, args, port) {
  const child = spawn(program, args, { stdio: 'ignore' })
  const stop = () => void child.kill('SIGKILL')
  process.on('exit', stop)
  child.unref()
  const url = `http://127.0.0.1:${port}`
  const signal = AbortSignal.timeout(START_MS)
  while (!signal.aborted && child.exitCode === null && child.signalCode === null) {
    const response = await fetch(`${url}/status`, { signal }).catch(() => sleep(50))
    if (response) return { url, stop }
  }
  stop()
  throw new Error(`${program} did not start.`)
}

const osrmGraph = oncePerExtract(async (extract) => {
  const graph = join(newFolder(), 'map.osrm')
  await outputOf(osrm('bin/osrm-extract'), ['-p', osrm('share/profiles/foot.lua'), '-o', graph, extract])
  await outputOf(osrm('bin/osrm-contract'), [graph])
  return graph
})

/** OSRM with its foot profile. `flags` go to osrm-routed. */
export async function startOsrm(extract, flags = []) {
  const [graph, port] = [await osrmGraph(extract), await freePort()]
  return startServer(osrm('bin/osrm-routed'), [graph, '-i', '127.0.0.1', '-p', `${port}`, ...flags], port)
}

const valhallaConfig = oncePerExtract(async (extract) => {
  const config = JSON.parse(await outputOf('python3', ['-I', valhalla('valhalla_build_config.py')]))
  // The defaults name files under /data, which are not ours to read.
  for (const [key, value] of Object.entries(config.mjolnir))
    if (String(value).startsWith('/data/')) delete config.mjolnir[key]
  delete config.additional_data
  delete config.statsd
  config.mjolnir.tile_dir = newFolder()
  await outputOf(valhalla('bin/valhalla_build_tiles'), ['-c', temporary(JSON.stringify(config)), extract])
  return config
})

/** Valhalla. `limits` replace its pedestrian service limits, such as `max_matrix_distance`. */
export async function startValhalla(extract, limits = {}) {
  const [config, port] = [structuredClone(await valhallaConfig(extract)), await freePort()]
  config.httpd.service.listen = `tcp://127.0.0.1:${port}`
  Object.assign(config.service_limits.pedestrian, limits)
  // Its workers talk through sockets with fixed names, which two servers must not share.
  const text = JSON.stringify(config).replaceAll('ipc:///tmp/', `ipc://${newFolder()}/`)
  return startServer(valhalla('bin/valhalla_service'), [temporary(text), '1'], port)
}

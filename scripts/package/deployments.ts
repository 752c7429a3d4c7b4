// Uses the installed package as services are deployed and tested: bundled, traced, and under Jest.

import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { nodeFileTrace } from '@vercel/nft'
import { build } from 'esbuild'
import writeWorkbook from 'write-excel-file/node'
import { folder, run, temporaryFolder, tool } from './workspace.js'

/** It needs all that is not imported: the addon, Leaflet, the service's page, and the child programs for CBC and for workbooks. */
const USE = `
async function use() {
  const model = await triprec.loadModel('rome.triprec')
  const trip = await model.recommend({ start: 'forum', budgetMinutes: 120 }, { solver: 'ilp' })
  const { stats } = await triprec.loadDataset({ pois: 'places.xlsx' })
  const refusal = await model.recommend({ start: 'nowhere' }).catch((error) => error instanceof triprec.TriprecError)
  const { fetch } = await serve.createService({ models: [model] })
  const statusOf = async (path) => (await fetch(new Request('http://localhost' + path))).status
  const statuses = await Promise.all(['/page.js', '/openapi.json', '/map?bbox=0,0,0,0'].map(statusOf))
  return [...statuses, trip.optimal, /Leaflet/.test(triprec.formatTrip(trip, 'html')), stats.pois, refusal, native.threadCount() > 0].join()
}`
const RESULT = '200,200,400,true,true,1,true,true'
const REQUIRES =
  "const triprec = require('triprec')\nconst native = require('triprec/native')\nconst serve = require('triprec/serve')"
const APPS = {
  'app.mjs': `import * as triprec from 'triprec'\nimport * as native from 'triprec/native'\nimport * as serve from 'triprec/serve'${USE}\nuse().then(console.log)`,
  'app.cjs': `${REQUIRES}${USE}\nuse().then(console.log)`,
}

async function checkBundles(app: string): Promise<void> {
  for (const format of ['esm', 'cjs'] as const) {
    // A bundle in ES modules has no `require` with which an app in CommonJS could load anything.
    if (format === 'esm' && app.endsWith('.cjs')) continue
    const outfile = join(folder, `out/bundle.${format === 'esm' ? 'mjs' : 'cjs'}`)
    const options = { entryPoints: [join(folder, app)], outfile, format, bundle: true }
    await build({ ...options, platform: 'node', logLevel: 'error' })
    const { status, stderr } = spawnSync(process.execPath, [outfile], { cwd: folder, encoding: 'utf8' })
    assert.notEqual(status, 0)
    assert.match(stderr, /^Error: triprec cannot load: it has been bundled.*--external:triprec/m)
    await build({ ...options, platform: 'node', external: ['triprec'] })
    assert.equal(run(process.execPath, [outfile]).trim(), RESULT)
  }
}

export async function checkTracing(app: string): Promise<void> {
  const { fileList } = await nodeFileTrace([join(folder, app)], { base: folder })
  const deployed = temporaryFolder()
  for (const file of [...fileList, 'rome.triprec', 'places.xlsx'])
    cpSync(join(folder, file), join(deployed, file), { recursive: true })
  assert.equal(run(process.execPath, [app], deployed).trim(), RESULT)
}

/** Two files in one process, since Jest gives each a context of its own while the addon is loaded once. */
function checkJest(): void {
  const test = `${REQUIRES}${USE}\ntest('it works', async () => expect(await use()).toBe('${RESULT}'), 60_000)`
  for (const name of ['first', 'second']) writeFileSync(join(folder, `${name}.test.js`), test)
  run(tool('jest'), ['--runInBand', '--no-cache', '--rootDir', folder])
}

export async function checkDeployments(): Promise<void> {
  const rows = [
    ['name', 'lat', 'lon'],
    ['Keep', 46, 14],
  ]
  await writeWorkbook(rows).toFile(join(folder, 'places.xlsx'))
  for (const [app, source] of Object.entries(APPS)) {
    writeFileSync(join(folder, app), source)
    await checkBundles(app)
    await checkTracing(app)
  }
  checkJest()
}

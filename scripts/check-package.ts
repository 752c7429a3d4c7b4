// Installs the package outside the checkout, and uses it there with neither Rust nor a compiler on the path.
// First as a root package with its platform's; then from `npm pack`, or with --git from this repository's last commit.

import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { checkAddon, checkPlatformPackage } from './package/addon.js'
import { checkAssistant } from './package/assistant.js'
import { checkDeployments, checkTracing } from './package/deployments.js'
import { ROOT, bare, command, folder, installed, run, temporaryFolder, tool } from './package/workspace.js'

/** `pack` writes tarballs into the folder that it is given. The root package's comes first. */
function tarballsOf(pack: (out: string) => void): string[] {
  const out = temporaryFolder()
  pack(out)
  return readdirSync(out)
    .sort()
    .map((name) => join(out, name))
}

function install(sources: string[], env: NodeJS.ProcessEnv): void {
  for (const name of ['node_modules', 'package-lock.json'])
    rmSync(join(folder, name), { recursive: true, force: true })
  writeFileSync(join(folder, 'package.json'), '{ "private": true }')
  run('npm', ['install', ...sources], folder, env)
}

const packages = tarballsOf((out) => run('npm', ['run', 'packages', '--', '--out', out], ROOT))
run(tool('publint'), ['run', packages[0], '--strict'])
// That tool's older resolvers do not know that CommonJS may use the types of an ES module.
run(tool('attw'), [packages[0], '--profile', 'esm-only'])
install(packages, bare)

const triprec = (...args: string[]): string => run(command, args, folder, bare)
const city = join(installed, 'examples/rome')
triprec(
  'train',
  '--checkins',
  join(city, 'checkins.csv'),
  '--pois',
  join(city, 'places.csv'),
  '--out',
  'rome.triprec',
)
const plan = (...args: string[]): string =>
  triprec(
    'recommend',
    '--model',
    'rome.triprec',
    '--start',
    'Colosseum',
    '--end',
    'Pantheon',
    '--budget',
    '4h',
    ...args,
  )
assert.match(plan('--solver', 'alns'), /Roman Forum/)
assert.match(plan('--solver', 'ilp'), /proved optimal[^]*Roman Forum/)
assert.match(plan('--format', 'html'), /Leaflet/)
assert.match(triprec('demo'), /Pantheon/)

const service = spawn(command, ['demo', '--serve', '--port', '0'], {
  env: bare,
})
try {
  const [line] = (await once(service.stdout, 'data', { signal: AbortSignal.timeout(60_000) })) as [Buffer]
  assert.match(
    await (await fetch(`${/http\S+/.exec(String(line))}/page.js`)).text(),
    /Leaflet[^]*Download GPX/,
  )
} finally {
  service.kill()
}

const usage = `
async function main(): Promise<void> {
  const model: triprec.Model = await triprec.loadModel('rome.triprec')
  const { fetch }: serve.Service = await serve.createService({ models: [model] })
  const body = JSON.stringify({ start: 'forum', budgetMinutes: 120 } satisfies triprec.Query)
  const trip = (await (await fetch(new Request('http://localhost/trips', { method: 'POST', body }))).json()) as triprec.Trip
  console.log(trip.stops[0].name, native.threadCount() > 0)
}
void main()`
writeFileSync(
  join(folder, 'use.mts'),
  `import * as triprec from 'triprec'\nimport * as native from 'triprec/native'\nimport * as serve from 'triprec/serve'${usage}`,
)
writeFileSync(
  join(folder, 'use.cts'),
  `import triprec = require('triprec')\nimport native = require('triprec/native')\nimport serve = require('triprec/serve')${usage}`,
)
run(join(ROOT, 'node_modules/.bin/tsc'), [
  '--strict',
  '--module',
  'node20',
  '--types',
  'node',
  '--typeRoots',
  join(ROOT, 'node_modules/@types'),
  'use.mts',
  'use.cts',
])
for (const program of ['use.mjs', 'use.cjs'])
  assert.equal(run(process.execPath, [program], folder, bare), 'Roman Forum true\n')
await checkAssistant()
await checkDeployments()
checkPlatformPackage()

if (process.argv.includes('--git')) install([`git+${pathToFileURL(ROOT).href}`], process.env)
else
  install(
    tarballsOf((out) =>
      run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', out], ROOT),
    ),
    bare,
  )
assert.match(plan('--solver', 'ilp'), /proved optimal[^]*Roman Forum/)
await checkTracing('app.mjs')
checkAddon()
console.log(
  'The installed package works from ESM and CommonJS, for an assistant, beside a bundle, after tracing, and under Jest.',
)

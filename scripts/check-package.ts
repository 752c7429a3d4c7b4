// Installs the package outside the checkout, and uses it there with neither Rust nor a compiler on the path.
// By default from `npm pack`; with --git, from this repository's last commit, which builds from source.

import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { checkAddon } from './package/addon.js'
import { checkDeployments } from './package/deployments.js'
import { ROOT, folder, installed, run, tool } from './package/workspace.js'

function checkedTarball(): string {
  run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], ROOT)
  const tarball = join(folder, readdirSync(folder).find((name) => name.endsWith('.tgz')) ?? '')
  run(tool('publint'), ['run', tarball, '--strict'])
  // That tool's older resolvers do not know that CommonJS may use the types of an ES module.
  run(tool('attw'), [tarball, '--profile', 'esm-only'])
  return tarball
}

const source = process.argv.includes('--git') ? `git+${pathToFileURL(ROOT).href}` : checkedTarball()
writeFileSync(join(folder, 'package.json'), '{ "private": true }')
run('npm', ['install', source])

mkdirSync(join(folder, 'bin'))
symlinkSync(process.execPath, join(folder, 'bin/node'))
const bare = { PATH: join(folder, 'bin') }
const triprec = (...args: string[]): string =>
  run(join(folder, 'node_modules/.bin/triprec'), args, folder, bare)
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

const service = spawn(join(folder, 'node_modules/.bin/triprec'), ['demo', '--serve', '--port', '0'], {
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
  const trip: triprec.Trip = await model.recommend({ start: 'forum', budgetMinutes: 120 })
  console.log(trip.stops[0].name, native.threadCount() > 0)
}
void main()`
writeFileSync(
  join(folder, 'use.mts'),
  `import * as triprec from 'triprec'\nimport * as native from 'triprec/native'${usage}`,
)
writeFileSync(
  join(folder, 'use.cts'),
  `import triprec = require('triprec')\nimport native = require('triprec/native')${usage}`,
)
run(tool('tsc'), [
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
await checkDeployments()
checkAddon()
console.log(
  'The installed package works from ESM and CommonJS, beside a bundle, after tracing, and under Jest.',
)

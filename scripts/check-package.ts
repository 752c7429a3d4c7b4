// Installs the package outside the checkout, and uses it there with neither Rust nor a compiler on the path.
// By default from `npm pack`; with --git, from this repository's last commit, which builds from source.

import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

const ROOT = join(import.meta.dirname, '..')
const folder = mkdtempSync(join(tmpdir(), 'triprec-package-'))
process.on('exit', () => rmSync(folder, { recursive: true, force: true }))

function run(program: string, args: string[], cwd = folder, env = process.env): string {
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })
}

function tool(name: string): string {
  return join(ROOT, 'node_modules/.bin', name)
}

function checkedTarball(): string {
  run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], ROOT)
  const tarball = join(folder, readdirSync(folder).find((name) => name.endsWith('.tgz')) ?? '')
  run(tool('publint'), ['run', tarball, '--strict'])
  // CommonJS loads the package through require(esm), which that tool's older resolvers do not model.
  run(tool('attw'), [tarball, '--profile', 'esm-only'])
  return tarball
}

const source = process.argv.includes('--git') ? `git+${pathToFileURL(ROOT).href}` : checkedTarball()
writeFileSync(join(folder, 'package.json'), '{ "private": true }')
run('npm', ['install', source])

const installed = join(folder, 'node_modules/triprec')
const addons = readdirSync(installed).filter((name) => name.endsWith('.node'))
assert.ok(addons.length > 0, 'the package has its addon')
if (process.platform === 'linux') {
  const own = addons.find((name) => name.includes(`linux-${process.arch}`)) ?? ''
  assert.doesNotMatch(run('ldd', [join(installed, own)]), /lib(cbc|clp|cgl|osi|coin)|not found/i)
}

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
console.log('The installed package trains and recommends with both solvers, from ESM and from CommonJS.')

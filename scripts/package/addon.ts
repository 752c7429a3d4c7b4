// What the installed addon needs of a system, what it says where that is missing, and the notices that go with it.

import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { folder, installed, run } from './workspace.js'

/** As docs/deployment.md states them. They hold for a build on this glibc or an older one. */
const FLOOR = { GLIBC: '2.34', GLIBCXX: '3.4.29', builtOn: '2.36' }

function compareVersions(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true })
}

function loadError(): string {
  return spawnSync(process.execPath, ['--eval', "require('triprec')"], { cwd: folder, encoding: 'utf8' })
    .stderr
}

function checkLinking(addon: string, glibc: string): void {
  assert.doesNotMatch(run('ldd', [addon]), /lib(cbc|clp|cgl|osi|coin)|not found/i)
  const whole = readFileSync(addon, 'latin1')
  for (const library of ['GLIBC', 'GLIBCXX'] as const) {
    const versions = Array.from(
      whole.matchAll(new RegExp(`\0${library}_([\\d.]+)(?=\0)`, 'g')),
      ([, own]) => own,
    )
    const needed = versions.sort(compareVersions).at(-1) ?? ''
    if (compareVersions(glibc, FLOOR.builtOn) <= 0)
      assert.ok(compareVersions(needed, FLOOR[library]) <= 0, `The addon needs ${library} ${needed}.`)
    // An addon that asks for a version which no system has meets what ours meets on an old system.
    const future = `9${needed.slice(1)}`
    writeFileSync(addon, whole.replaceAll(`${library}_${needed}\0`, `${library}_${future}\0`), 'latin1')
    assert.match(loadError(), new RegExp(`its addon needs (glibc |a libstdc.. that has GLIBCXX_)${future}`))
  }
  writeFileSync(addon, whole, 'latin1')
}

/** It leaves the root package without its platform's. */
export function checkPlatformPackage(): void {
  const { optionalDependencies, scripts } = JSON.parse(
    readFileSync(join(installed, 'package.json'), 'utf8'),
  ) as Record<string, object>
  const [name] = Object.keys(optionalDependencies)
  assert.deepEqual(
    [scripts, readdirSync(installed).filter((file) => file.endsWith('.node'))],
    [undefined, []],
  )
  assert.match(
    readFileSync(join(folder, 'node_modules', name, 'licenses/THIRD-PARTY.txt'), 'utf8'),
    /^cbc-src \d/m,
  )
  rmSync(join(folder, 'node_modules', name), { recursive: true })
  assert.match(loadError(), new RegExp(`its addon is in the package ${name}, which is not installed`))
}

/** It leaves the package without its addon. */
export function checkAddon(): void {
  const notices = readFileSync(join(installed, 'licenses/THIRD-PARTY.txt'), 'utf8')
  for (const name of ['napi', 'rayon', 'good_lp', 'libloading', 'prost', 'leaflet', 'chart.js'])
    assert.match(notices, new RegExp(`^${name} \\d`, 'm'))

  const addons = readdirSync(installed).filter((name) => name.endsWith('.node'))
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } }
  if (header.glibcVersionRuntime)
    checkLinking(join(installed, `triprec.linux-${process.arch}-gnu.node`), header.glibcVersionRuntime)
  for (const name of addons) rmSync(join(installed, name))
  assert.match(loadError(), /there is no addon in/)
  writeFileSync(join(installed, 'triprec.aix-ppc64.node'), '')
  assert.match(loadError(), /has an addon for aix-ppc64, but none for/)
}

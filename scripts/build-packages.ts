// npm run packages -- [--out FOLDER] [FOLDER …]: packs a root package without an addon, and a package for each platform,
// of which npm installs the one that fits. Each FOLDER has the addon and the licenses/THIRD-PARTY.txt of one build;
// by default that is this clone. It publishes nothing.

import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'

const ROOT = join(import.meta.dirname, '..')
/** As napi-rs names them, such as triprec.linux-x64-gnu.node. */
const ADDON = /^triprec\.((\w+)-(\w+)(?:-(\w+))?)\.node$/
const LIBRARIES: Record<string, string[]> = { gnu: ['glibc'], musl: ['musl'] }

const { values, positionals } = parseArgs({ options: { out: { type: 'string' } }, allowPositionals: true })
const out = resolve(values.out ?? join(ROOT, 'packages'))
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as Record<string, unknown> & {
  files: string[]
}

/** `files` gives the source of each path within the package. */
function pack(own: object, files: [path: string, source: string][]): void {
  const folder = mkdtempSync(join(tmpdir(), 'triprec-pack-'))
  try {
    for (const [path, source] of files) cpSync(source, join(folder, path), { recursive: true })
    writeFileSync(join(folder, 'package.json'), JSON.stringify(own, null, 2))
    execFileSync('npm', ['pack', '--silent', '--pack-destination', out], { cwd: folder, stdio: 'inherit' })
  } finally {
    rmSync(folder, { recursive: true })
  }
}

function ofThisClone(paths: string[]): [string, string][] {
  return paths.map((path) => [path, join(ROOT, path)])
}

/** Gives the package's name. */
function packPlatform(build: string, [addon, platform, os, cpu, library]: RegExpExecArray): string {
  const { version, license, engines } = manifest
  const [name, description] = [`triprec-${platform}`, `The compiled addon of triprec for ${platform}`]
  const system = { os: [os], cpu: [cpu], libc: LIBRARIES[library] }
  pack({ name, version, description, license, engines, main: addon, ...system }, [
    ...ofThisClone(['LICENSE', 'licenses']),
    // Each platform links other crates, and so has its own notices.
    ...[addon, 'licenses/THIRD-PARTY.txt'].map((path): [string, string] => [path, join(build, path)]),
  ])
  return name
}

mkdirSync(out, { recursive: true })
const platforms = (positionals.length > 0 ? positionals : [ROOT]).flatMap((build) => {
  const addons = readdirSync(build).flatMap((file) =>
    ADDON.test(file) ? [ADDON.exec(file) as RegExpExecArray] : [],
  )
  if (addons.length === 0) throw new Error(`There is no addon in ${build}. Run npm run build.`)
  return addons.map((addon) => packPlatform(build, addon))
})

// Without its scripts, nothing is built when it is installed.
const published = {
  ...manifest,
  scripts: undefined,
  devDependencies: undefined,
  napi: undefined,
  ava: undefined,
}
const files = manifest.files.filter((path) => path !== '*.node')
pack(
  {
    ...published,
    files,
    optionalDependencies: Object.fromEntries(platforms.map((name) => [name, manifest.version])),
  },
  ofThisClone(['README.md', 'LICENSE', ...files.map((path) => path.replace(/\/\*.*/, ''))]),
)

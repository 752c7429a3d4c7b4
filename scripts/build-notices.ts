// Writes licenses/THIRD-PARTY.txt: the licence of every crate that the addon links on this platform, and of the
// libraries that pages embed. A licence that is not known to be compatible stops the build.

import { execFileSync } from 'node:child_process'
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

interface Component {
  name: string
  version: string
  license: string | null
  authors: string[]
  repository: string | null
  manifest_path: string
}

const ROOT = join(import.meta.dirname, '..')
const EMBEDDED = ['leaflet', 'chart.js', '@kurkle/color', '@openstreetmap/id-tagging-schema']
const ACCEPTED =
  /^(MIT|MIT-0|ISC|Apache-2\.0|BSD-[23]-Clause|0BSD|Zlib|Unlicense|CC0-1\.0|BSL-1\.0|Unicode-3\.0|EPL-2\.0)$/
const LICENCE_FILE = /^(licen[cs]e|copying|copyright|notice|unlicense)/i
const RULE = '='.repeat(100)

function cargo(...args: string[]): string {
  return execFileSync('cargo', [...args, '--locked'], { cwd: ROOT, encoding: 'utf8', maxBuffer: 1 << 28 })
}

function linkedCrates(): Component[] {
  const tree = cargo('tree', '-p', 'triprec-node', '-e', 'normal,no-proc-macro', '--prefix', 'none')
  const linked = new Set(tree.split('\n').map((line) => line.split(' ', 2).join(' ')))
  const { packages } = JSON.parse(
    cargo('metadata', '--format-version', '1', '--filter-platform', 'host-tuple'),
  ) as {
    packages: Component[]
  }
  return packages.filter(
    ({ name, version }) => linked.has(`${name} v${version}`) && !name.startsWith('triprec'),
  )
}

function embeddedLibrary(name: string): Component {
  const manifest = join(ROOT, 'node_modules', name, 'package.json')
  const { version, license, homepage } = JSON.parse(readFileSync(manifest, 'utf8')) as Record<string, string>
  return { name, version, license, authors: [], repository: homepage, manifest_path: manifest }
}

/** Of "A OR B" one will do, and of "A AND B" both must. */
function isAccepted(expression: string): boolean {
  const choices = (part: string): string[] => part.replaceAll(/[()]/g, '').split(/ OR |\//)
  return expression.split(' AND ').every((part) => choices(part).some((one) => ACCEPTED.test(one.trim())))
}

function textsOf({ manifest_path: manifest }: Component): string[] {
  const folder = dirname(manifest)
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map(({ name }) => readFileSync(join(folder, name), 'utf8').replaceAll('\r', '').trim())
}

/** For a crate that was published without its licence's text: its authors' names, and the standard terms. */
function standardText({ name, license, authors }: Component): string {
  const holders = `Copyright (c) ${authors.join(', ') || `the authors of ${name}`}`
  const own = readFileSync(join(ROOT, 'LICENSE'), 'utf8')
  if (/\bMIT\b/.test(license ?? '')) return `${holders}\n\n${own.slice(own.indexOf('Permission is')).trim()}`
  const shipped = /Apache-2\.0|EPL-2\.0/.exec(license ?? '')
  if (shipped) return `${holders}\n\nThe terms are in ${shipped[0]}.txt, in this folder.`
  throw new Error(`${name} has no text for its licence ${license}.`)
}

const RUST_LIBRARY: Component = {
  name: 'the Rust standard library',
  version: '',
  license: 'MIT OR Apache-2.0',
  authors: ['The Rust Project Contributors'],
  repository: 'https://github.com/rust-lang/rust',
  manifest_path: '',
}

const components = [...linkedCrates(), ...EMBEDDED.map(embeddedLibrary)]
const holdersOf = new Map<string, Component[]>([[standardText(RUST_LIBRARY), [RUST_LIBRARY]]])
for (const component of components) {
  if (!isAccepted(component.license ?? ''))
    throw new Error(
      `${component.name} is under ${component.license}, which is not among the accepted licences.`,
    )
  const texts = textsOf(component)
  for (const text of texts.length > 0 ? texts : [standardText(component)])
    holdersOf.set(text, [...(holdersOf.get(text) ?? []), component])
}

const heading = ({ name, version, license, repository }: Component): string =>
  [name, version, `(${license})`, repository].filter(Boolean).join(' ')
const sections = Array.from(
  holdersOf,
  ([text, some]) => `${RULE}\n${some.map(heading).join('\n')}\n${RULE}\n\n${text}\n`,
)
writeFileSync(
  join(ROOT, 'licenses/THIRD-PARTY.txt'),
  [`The licences of what triprec's addon links and its pages embed. See also NOTICE.md.\n`, ...sections].join(
    '\n',
  ),
)

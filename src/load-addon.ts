// Finds and loads the compiled addon, and names the cause if it cannot.

import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

const BUNDLED =
  "it has been bundled, and a bundle cannot hold its compiled addon. Mark triprec as external, and deploy it in node_modules: `--external:triprec` for esbuild, `externals` for webpack, or `serverExternalPackages: ['triprec']` for Next.js."
const BUILD_HERE = 'install triprec from its git repository, which builds it for this machine.'

function failure(problem: string, cause?: unknown): Error {
  return Object.assign(new Error(`triprec cannot load: ${problem}`, { cause }), { code: 'ADDON_NOT_LOADED' })
}

/** As napi-rs names them, the likelier first. Telling the two kinds of Linux apart for certain is slow. */
function platformNames(): string[] {
  const { platform, arch } = process
  if (platform !== 'linux') return [platform === 'win32' ? `win32-${arch}-msvc` : `${platform}-${arch}`]
  const names = [`linux-${arch}-gnu`, `linux-${arch}-musl`]
  return usesMusl() ? names.reverse() : names
}

function usesMusl(): boolean {
  return existsSync(`/lib/ld-musl-${process.arch === 'x64' ? 'x86_64' : 'aarch64'}.so.1`)
}

function glibcVersion(): string | undefined {
  const report = process.report.getReport() as { header: { glibcVersionRuntime?: string } }
  return report.header.glibcVersionRuntime
}

function manifestIn(folder: string): { name?: string; optionalDependencies?: object } {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as object
  } catch {
    return {}
  }
}

/** Why the system refused a file that is there. */
function explainRefusal(file: string, error: unknown): string {
  const { message } = error as Error
  const [, library, version] = /\b(GLIBC|GLIBCXX|CXXABI)_([\d.]+)'? not found/.exec(message) ?? []
  if (library === 'GLIBC')
    return `its addon needs glibc ${version} or later, and this system has ${glibcVersion()}. Use a newer system, or ${BUILD_HERE}`
  if (library)
    return `its addon needs a libstdc++ that has ${library}_${version}, and this system's is older. Use a newer system, or ${BUILD_HERE}`
  if (file.endsWith('-gnu.node') && !glibcVersion())
    return `its addon is built for glibc, and this system has musl, as Alpine does. Use an image based on Debian, or ${BUILD_HERE}`
  if (/libstdc\+\+.*No such file/.test(message)) return 'its addon needs libstdc++. Install that package.'
  return `the system refuses ${file}: ${message}`
}

function explainAbsence(folder: string, platform: string): string {
  const { name: own, optionalDependencies: packages } = manifestIn(folder)
  if (own !== 'triprec') return BUNDLED
  if (packages)
    return `triprec-${platform}` in packages
      ? `its addon is in the package triprec-${platform}, which is not installed. Install again on this system, without --omit=optional.`
      : `no package has its addon for ${platform}. You can ${BUILD_HERE}`
  const others = readdirSync(folder).flatMap((name) => /^triprec\.(.+)\.node$/.exec(name)?.[1] ?? [])
  return others.length > 0
    ? `this copy has an addon for ${others.join(' and ')}, but none for ${platform}. Pack it on such a machine, or ${BUILD_HERE}`
    : `there is no addon in ${folder}. In a clone, run \`npm run build\`. In a deployment, include the file triprec.${platform}.node.`
}

type Candidate = [file: string, open: () => unknown]

/** Each name is written out, so that tools which trace a program's files find the package that is installed. */
function packagedAddon(platform: string): Candidate[] {
  const load = createRequire(import.meta.url)
  const openers: Record<string, () => unknown> = {
    'linux-x64-gnu': () => load('triprec-linux-x64-gnu'),
    'linux-x64-musl': () => load('triprec-linux-x64-musl'),
    'linux-arm64-gnu': () => load('triprec-linux-arm64-gnu'),
    'linux-arm64-musl': () => load('triprec-linux-arm64-musl'),
    'darwin-arm64': () => load('triprec-darwin-arm64'),
    'win32-x64-msvc': () => load('triprec-win32-x64-msvc'),
  }
  try {
    const file = load.resolve(`triprec-${platform}`)
    return [[file, openers[platform] ?? (() => load(file))]]
  } catch {
    return []
  }
}

export function loadAddon(): unknown {
  // A bundle in CommonJS has no import.meta.
  if (typeof import.meta.url !== 'string') throw failure(BUNDLED)
  const [load, folder] = [createRequire(import.meta.url), dirname(dirname(fileURLToPath(import.meta.url)))]
  const platforms = platformNames()
  // Tools that trace a program's files see this pattern, and take every addon that fits it.
  const beside = platforms.map((name) => fileURLToPath(new URL(`../triprec.${name}.node`, import.meta.url)))
  const chosen = process.env.NAPI_RS_NATIVE_LIBRARY_PATH
  const files = chosen ? [chosen] : beside.filter((file) => existsSync(file))
  // A bundle might find the platform's package, but would lack the rest of this one.
  const candidates =
    files.length === 0 && manifestIn(folder).name === 'triprec'
      ? platforms.flatMap(packagedAddon)
      : files.map((file): Candidate => [file, () => load(file)])
  if (candidates.length === 0) throw failure(explainAbsence(folder, platforms[0]))

  const errors: unknown[] = []
  for (const [, open] of candidates) {
    try {
      return open()
    } catch (error) {
      errors.push(error)
    }
  }
  throw failure(explainRefusal(candidates[0][0], errors[0]), errors[0])
}

// A folder outside the checkout, in which the package is installed and used.

import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '../..')

export function temporaryFolder(): string {
  const made = realpathSync(mkdtempSync(join(tmpdir(), 'triprec-package-')))
  process.on('exit', () => rmSync(made, { recursive: true, force: true }))
  return made
}

export const folder = temporaryFolder()
export const installed = join(folder, 'node_modules/triprec')
export const command = join(folder, 'node_modules/.bin/triprec')

/** An environment whose path has Node, npm and a shell, and so neither Rust nor a compiler. */
export const bare = { ...process.env, PATH: join(folder, 'bin') }
mkdirSync(bare.PATH)
for (const name of ['node', 'npm', 'sh'])
  symlinkSync(
    name === 'node' ? process.execPath : realpathSync(run('sh', ['-c', `command -v ${name}`]).trim()),
    join(bare.PATH, name),
  )

export function run(program: string, args: string[], cwd = folder, env = process.env): string {
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })
}

/** A program from the package.json in `tools`. */
export function tool(name: string): string {
  return join(import.meta.dirname, 'tools/node_modules/.bin', name)
}

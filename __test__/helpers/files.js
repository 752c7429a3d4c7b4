import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '../..')
export const ROME = {
  checkins: join(ROOT, 'examples/rome/checkins.csv'),
  pois: join(ROOT, 'examples/rome/places.csv'),
}

export const folder = mkdtempSync(join(tmpdir(), 'triprec-test-'))
process.on('exit', () => rmSync(folder, { recursive: true, force: true }))

let count = 0

/** A new path in the test's folder, with this content if there is any. */
export function temporary(content, name = 'file') {
  const path = join(folder, `${count++}-${name}`)
  if (content !== undefined) writeFileSync(path, content)
  return path
}

/** Runs a program to its end, and never rejects. `onStart` gets the child. */
export function run(program, args, { input = '', env, cwd = ROOT, onStart } = {}) {
  return new Promise((resolve) => {
    const options = {
      cwd,
      env: { ...process.env, ...env },
      timeout: 120_000,
      killSignal: 'SIGKILL',
      maxBuffer: 1 << 26,
    }
    const child = execFile(program, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? (error.signal ?? error.code) : 0, stdout, stderr }),
    )
    child.stdin.on('error', () => {}).end(input)
    onStart?.(child)
  })
}

export const CLI = join(ROOT, 'dist/cli/main.js')
export const cli = (args, options) => run(process.execPath, [CLI, ...args], options)

/** Runs an ES module in a process of its own. It may import 'triprec'. */
export const script = (source, options) =>
  run(process.execPath, ['--input-type=module', '--eval', source], options)

// Results go to standard output or a file; progress and warnings to standard error.

import { once } from 'node:events'
import { writeFile } from 'node:fs/promises'
import type { Progress } from '../addon.js'
import { fileError } from '../errors.js'

const BAR_WIDTH = 30

export function tell(line: string): void {
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${line}\n`)
}

export async function emit(text: string, file?: string): Promise<void> {
  const whole = text.endsWith('\n') ? text : `${text}\n`
  if (file !== undefined)
    await writeFile(file, whole).catch((error: unknown) => Promise.reject(fileError('write', file, error)))
  else if (!process.stdout.write(whole)) await once(process.stdout, 'drain')
}

/** A bar that redraws itself on a terminal. Elsewhere, such as in a log, it stays silent. */
export function progressBar(label: string): ((progress: Progress) => void) | undefined {
  if (!process.stderr.isTTY) return undefined
  return ({ done, total }) => {
    const bar = '█'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░')
    process.stderr.write(
      `\r\x1b[K${done < total ? `${label} ${bar} ${Math.floor((100 * done) / total)}%` : ''}`,
    )
  }
}

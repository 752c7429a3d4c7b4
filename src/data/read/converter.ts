// Has a child process turn a workbook or Parquet into text. Their readers work in long synchronous steps, and a
// small file can make them run out of memory; in a child, that neither stalls nor ends the host.

import { spawn } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { childEnvironment } from '../../child.js'
import { TriprecError, messageOf, throwIfAborted } from '../../errors.js'
import { type Chunks, gather } from './bytes.js'

const HEAP_MEGABYTES = 2048
/** The child is ended if it writes nothing for so long, since a damaged file can make a reader loop. */
const MOST_SILENCE_MS = 300_000
/** The child's exit code for a file that its reader refuses. */
const REFUSED = 65

async function* convert(
  format: 'a workbook' | 'Parquet',
  bytes: Buffer,
  file: string,
  signal: AbortSignal | undefined,
): Chunks {
  const program = fileURLToPath(new URL('converter-child.js', import.meta.url))
  const child = spawn(process.execPath, [`--max-old-space-size=${HEAP_MEGABYTES}`, program, format], {
    env: childEnvironment(),
    signal,
    killSignal: 'SIGKILL',
  })
  let complaint = ''
  const ended = new Promise<number | null>((resolve) => {
    child.on('close', resolve).on('error', (error) => {
      complaint = messageOf(error)
      resolve(REFUSED)
    })
  })
  const watchdog = setTimeout(() => child.kill('SIGKILL'), MOST_SILENCE_MS).unref()
  try {
    child.stderr.on('data', (chunk: Buffer) => (complaint = (complaint + chunk).slice(-300)))
    child.stdin.on('error', () => {}).end(bytes)
    for await (const chunk of child.stdout) {
      watchdog.refresh()
      yield chunk as Buffer
    }
    const code = await ended
    throwIfAborted(signal)
    const problem =
      code === REFUSED ? complaint.trim().replace(/\.$/, '') : 'it is too large or damaged. Export it as CSV'
    if (code !== 0)
      throw new TriprecError('BAD_FORMAT', `${file} cannot be read as ${format}: ${problem}.`, { file })
  } finally {
    clearTimeout(watchdog)
    child.kill('SIGKILL')
  }
}

/** As CSV, or as JSON Lines if it has nested columns. */
export function convertParquet(bytes: Buffer, file: string, signal: AbortSignal | undefined): Chunks {
  return convert('Parquet', bytes, file, signal)
}

/** Each sheet that has any cells, as CSV. */
export async function convertWorkbook(
  bytes: Buffer,
  file: string,
  signal: AbortSignal | undefined,
): Promise<{ name: string; text: Buffer }[]> {
  const output = await gather(convert('a workbook', bytes, file, signal), file)
  const sheets = []
  // The child ends each name and each text with a zero byte.
  for (let at = 0; at < output.length;) {
    const nameEnd = output.indexOf(0, at)
    const end = output.indexOf(0, nameEnd + 1)
    sheets.push({ name: output.toString('utf8', at, nameEnd), text: output.subarray(nameEnd + 1, end) })
    at = end + 1
  }
  return sheets
}

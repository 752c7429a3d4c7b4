// What every command does about its output files before it starts work.

import { access, constants, stat } from 'node:fs/promises'
import { dirname, extname } from 'node:path'
import type { Command } from 'commander'
import { TriprecError, fileError } from '../errors.js'
import { SOURCE_KEYS } from '../keys.js'

const INPUTS = [...SOURCE_KEYS, 'osm', 'model', 'queries']
const OUTPUTS = ['out', 'perQuery']

async function identity(path: string | undefined): Promise<string | undefined> {
  const found = path === undefined ? undefined : await stat(path).catch(() => undefined)
  return found?.isFile() ? `${found.dev}:${found.ino}` : undefined
}

/** Refuses an output that would replace an input or has no folder, and takes the format from its name. */
export async function prepareOutputs(command: Command): Promise<void> {
  const flags = command.opts<Record<string, string | undefined>>()
  const inputs = await Promise.all(INPUTS.map((name) => identity(flags[name])))
  for (const path of OUTPUTS.flatMap((name) => flags[name] ?? [])) {
    const existing = await identity(path)
    if (existing && inputs.includes(existing))
      throw new TriprecError(
        'INVALID_INPUT',
        `${path} is an input, and would be overwritten. Choose another output file.`,
      )
    await access(dirname(path), constants.X_OK).catch((error: unknown) =>
      Promise.reject(fileError('write', path, error)),
    )
  }
  const ending = extname(flags.out ?? '')
    .slice(1)
    .toLowerCase()
  const formats = command.options.find(({ long }) => long === '--format')?.argChoices
  if (command.getOptionValueSource('format') === 'default' && formats?.includes(ending))
    command.setOptionValue('format', ending)
}

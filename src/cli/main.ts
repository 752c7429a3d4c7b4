#!/usr/bin/env node
import { Command } from 'commander'
import { TriprecError } from '../errors.js'
import { printable } from '../report/escape.js'
import { COMMANDS } from './commands.js'
import { prepareOutputs } from './outputs.js'
import { tell } from './terminal.js'
import { description, version } from '../version.js'

const program = new Command('triprec').description(description).version(version)
for (const command of COMMANDS) program.addCommand(command.hook('preAction', prepareOutputs))

// A reader such as `head` may close the pipe early; that is not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') tell(`error: FILE_ERROR: Cannot write the result: ${error.message}.`)
  process.exit(error.code === 'EPIPE' ? 0 : 1)
})

try {
  await program.parseAsync()
} catch (error) {
  if (!(error instanceof TriprecError)) throw error
  tell(`error: ${error.code}: ${printable(error.message)}`)
  process.exitCode = 1
}

// What the commands that print a trip share.

import { type Command, Option } from 'commander'
import type { Model } from '../model.js'
import { SOLVERS } from '../planning/search-options.js'
import type { RecommendOptions, Trip } from '../planning/types.js'
import { TRIP_FORMATS, type TripFormat, formatTrip } from '../report/trip.js'
import { number } from './arguments.js'
import { addQueryFlags } from './query-flags.js'
import { emit } from './terminal.js'

/** Of the query's flags, this names only those that a command itself looks at. */
export interface TripFlags extends Pick<RecommendOptions, 'solver' | 'scorer' | 'seed' | 'preset'> {
  start?: string
  end?: string
  budget?: number[]
  stops?: number
  timeLimit?: number
  format: TripFormat
  out?: string
  tiles?: string
  attribution?: string
}

export function withTripFlags(command: Command): Command {
  return addQueryFlags(command)
    .optionsGroup('Options:')
    .addOption(new Option('--scorer <scorer>', 'default: ranker').choices(['ranker', 'ctq']))
    .addOption(new Option('--format <format>', 'of the result').choices(TRIP_FORMATS).default('text'))
    .option('--out <file>', 'instead of standard output; its ending sets the format')
    .option('--tiles <url>', 'background tiles for html, with {z}, {x} and {y}')
    .option('--attribution <text>', "the tiles' credit")
}

export function withSearchFlags(command: Command): Command {
  return command
    .addOption(new Option('--solver <solver>', 'default: auto').choices(SOLVERS))
    .addOption(new Option('--preset <preset>', 'the settings of ALNS').choices(['tuned', 'paper']))
    .option('--seed <n>', 'of the search', number)
    .option('--time-limit <ms>', 'search this long, unless the best trip is proved sooner', number)
}

export function requireFrame(command: Command, flags: TripFlags): void {
  if (flags.start === undefined) command.error('error: --start is required')
  if (flags.budget === undefined && flags.stops === undefined)
    command.error('error: --budget is required, such as --budget 4h')
}

export function toOptions({ solver, scorer, seed, preset, timeLimit }: TripFlags): RecommendOptions {
  return { solver, scorer, seed, preset, timeLimitMs: timeLimit }
}

export function printTrip(
  trip: Trip,
  { places }: Model,
  { format, tiles, attribution, out }: TripFlags,
): Promise<void> {
  return emit(formatTrip(trip, format, { places, tiles, attribution }), out)
}

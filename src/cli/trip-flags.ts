// What the commands that print a trip share.

import { type Command, Option } from 'commander'
import type { Model } from '../model.js'
import { SOLVERS } from '../planning/search-options.js'
import type { RecommendOptions, Trip } from '../planning/types.js'
import { TRIP_FORMATS, type TripFormat, formatTrip, wantsPaths } from '../report/trip.js'
import { number } from './arguments.js'
import { addQueryFlags } from './query-flags.js'
import { emit } from './terminal.js'

/** Of the query's flags, this names only those that a command itself looks at. */
export interface TripFlags extends Pick<
  RecommendOptions,
  'solver' | 'scorer' | 'seed' | 'preset' | 'paths' | 'effort'
> {
  start?: string
  end?: string
  budget?: number[]
  stops?: number
  timeLimit?: number
  format: TripFormat
  out?: string
  tiles?: string
  attribution?: string
  attributionUrl?: string
}

export function withTripFlags(command: Command): Command {
  return addQueryFlags(command)
    .optionsGroup('Options:')
    .addOption(new Option('--scorer <scorer>', 'default: ranker').choices(['ranker', 'ctq']))
    .addOption(new Option('--format <format>', 'of the result').choices(TRIP_FORMATS).default('text'))
    .option('--out <file>', 'instead of standard output; its ending sets the format')
    .option('--paths', 'give each leg its line (default: in a format with a map, if the model has streets)')
    .option('--no-paths', 'draw straight lines')
    .option('--tiles <url>', 'background tiles for html, with {z}, {x} and {y}')
    .option('--attribution <text>', "the tiles' credit")
    .option('--attribution-url <url>', 'makes that credit a link')
}

export function withSearchFlags(command: Command): Command {
  return command
    .addOption(new Option('--solver <solver>', 'default: auto').choices(SOLVERS))
    .addOption(new Option('--preset <preset>', 'the settings of ALNS').choices(['tuned', 'paper']))
    .option('--seed <n>', 'of the search', number)
    .option('--effort <factor>', 'multiplies the work of the search (default: 1)', number)
    .option('--time-limit <ms>', 'search this long, unless the best trip is proved sooner', number)
}

export function requireFrame(command: Command, flags: TripFlags): void {
  if (flags.start === undefined) command.error('error: --start is required')
  if (flags.budget === undefined && flags.stops === undefined)
    command.error('error: --budget is required, such as --budget 4h')
}

export function toOptions(flags: TripFlags, model: Model): RecommendOptions {
  const { solver, scorer, seed, preset, effort, timeLimit } = flags
  return { solver, scorer, seed, preset, effort, paths: wantsPaths(flags, model), timeLimitMs: timeLimit }
}

export function printTrip(trip: Trip, { places }: Model, flags: TripFlags): Promise<void> {
  const { format, tiles, attribution, attributionUrl, out } = flags
  return emit(formatTrip(trip, format, { places, tiles, attribution, attributionUrl }), out)
}

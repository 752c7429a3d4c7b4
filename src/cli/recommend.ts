import { Command, Option } from 'commander'
import { type Model, loadModel } from '../model.js'
import { SOLVERS } from '../planning/search-options.js'
import type { RecommendOptions } from '../planning/types.js'
import { TRIP_FORMATS, type TripFormat, formatTrip } from '../report/trip.js'
import { number } from './arguments.js'
import { answerFile } from './batch.js'
import { addQueryFlags, toQuery } from './query-flags.js'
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
  return addQueryFlags(command.optionsGroup('Trip:'))
    .optionsGroup('Options:')
    .addOption(new Option('--solver <solver>', 'default: auto').choices(SOLVERS))
    .addOption(new Option('--scorer <scorer>', 'default: ranker').choices(['ranker', 'ctq']))
    .addOption(new Option('--preset <preset>', 'the settings of ALNS').choices(['tuned', 'paper']))
    .option('--seed <n>', 'of the search', number)
    .option('--time-limit <ms>', 'search this long, unless the best trip is proved sooner', number)
    .addOption(new Option('--format <format>', 'of the result').choices(TRIP_FORMATS).default('text'))
    .option('--out <file>', 'instead of standard output; its ending sets the format')
    .option('--tiles <url>', 'background tiles for html, with {z}, {x} and {y}')
    .option('--attribution <text>', "the tiles' credit")
}

function toOptions({ solver, scorer, seed, preset, timeLimit }: TripFlags): RecommendOptions {
  return { solver, scorer, seed, preset, timeLimitMs: timeLimit }
}

export async function printTrip(model: Model, flags: TripFlags): Promise<void> {
  const trip = await model.recommend(toQuery(flags, model.places), toOptions(flags))
  await emit(
    formatTrip(trip, flags.format, {
      places: model.places,
      tiles: flags.tiles,
      attribution: flags.attribution,
    }),
    flags.out,
  )
}

const command = new Command('recommend')
  .description('plan a trip with a saved model')
  .requiredOption('--model <model>', 'a file from triprec train')
  .option('--queries <file>', 'JSON Lines of queries, answered as JSON Lines; - for standard input')

export const recommendCommand = withTripFlags(command).action(
  async (flags: TripFlags & { model: string; queries?: string }) => {
    if (flags.queries === undefined) {
      if (flags.start === undefined) command.error('error: --start is required')
      if (flags.budget === undefined && flags.stops === undefined)
        command.error('error: --budget is required, such as --budget 4h')
      return printTrip(await loadModel(flags.model), flags)
    }
    if (flags.format !== 'text' && flags.format !== 'json')
      command.error('error: --queries always answers in JSON Lines')
    const model = await loadModel(flags.model)
    if (!(await answerFile(model, flags.queries, toQuery(flags, model.places), toOptions(flags), flags.out)))
      process.exitCode = 1
  },
)

import { Command, Option } from 'commander'
import { TriprecError } from '../errors.js'
import { type Model, loadModel } from '../model.js'
import { SOLVERS } from '../planning/search-options.js'
import type { Endpoint, Query, RecommendOptions } from '../planning/types.js'
import { TRIP_FORMATS, type TripFormat, formatTrip } from '../report/trip.js'
import { assignment, minutes, number, pick, repeated } from './arguments.js'
import { answerFile } from './batch.js'
import { emit } from './terminal.js'

/** The flags that have the name and the type of a query's field. */
const PASSED = [
  'user',
  'history',
  'pace',
  'mustVisit',
  'avoid',
  'startTime',
  'timeZone',
  'alternatives',
  'whyNot',
  'visitEndpoints',
] as const

export interface TripFlags
  extends
    Pick<Query, (typeof PASSED)[number]>,
    Pick<RecommendOptions, 'solver' | 'scorer' | 'seed' | 'preset'> {
  start?: string
  end?: string
  budget?: number[]
  days?: number
  stops?: number
  interest?: string[]
  maxPerCategory?: number | Record<string, number>
  stay?: Record<string, number>
  speed?: number
  timeLimit?: number
  format: TripFormat
  out?: string
  tiles?: string
  attribution?: string
}

/** Each day's budget needs its unit, so that 1,5h is never read as two days. */
function budgets(text: string): number[] {
  return text.split(/(?<=[a-z]|:\d\d),/i).map(minutes)
}

function cap(text: string, earlier: TripFlags['maxPerCategory']): TripFlags['maxPerCategory'] {
  if (!text.includes('=')) return number(text)
  const [category, most] = assignment(text, 'CATEGORY=N')
  return { ...(typeof earlier === 'object' ? earlier : {}), [category]: number(most) }
}

function stay(text: string, earlier: TripFlags['stay']): TripFlags['stay'] {
  const [place, time] = assignment(text, 'PLACE=TIME')
  return { ...earlier, [place]: minutes(time) }
}

export function withTripFlags(command: Command): Command {
  return command
    .optionsGroup('Trip:')
    .option('--start <place>', 'an id, a name, or LAT,LON')
    .option('--end <place>', 'the same; left out, the trip ends anywhere')
    .option('--budget <time>', 'such as 4h, 90m or 2h30m; 6h,4h gives two days', budgets)
    .option('--days <n>', 'this many days, each with the budget', number)
    .option('--start-time <time>', 'such as 2025-06-14T09:30; turns opening hours on')
    .option('--time-zone <zone>', "instead of the model's")
    .option('--user <id>', 'a user of the training data')
    .option('--history <place>', 'a place visited or liked; repeatable', repeated)
    .option('--interest <category>', 'repeatable', repeated)
    .addOption(
      new Option('--pace <pace>', 'use the time, or leave out unlikely stops').choices(['full', 'typical']),
    )
    .option('--stops <n>', 'exactly this many stops between the endpoints', number)
    .option('--must-visit <place>', 'repeatable', repeated)
    .option('--avoid <place or category>', 'repeatable', repeated)
    .option('--max-per-category <[category=]n>', 'for every category, or for one; repeatable', cap)
    .option('--stay <place=time>', 'repeatable', stay)
    .option('--speed <km/h>', 'walking speed', number)
    .option('--no-visit-endpoints', 'spend no time at the start and the end')
    .option('--alternatives <n>', 'up to this many further trips', number)
    .option('--why-not <place>', 'say why it is left out; repeatable', repeated)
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

function endpoint(text: string | undefined, model: Model): Endpoint | undefined {
  const position = /^(-?\d+(?:\.\d+)?), ?(-?\d+(?:\.\d+)?)$/.exec(text ?? '')
  return position && !model.places.some(({ id }) => id === text)
    ? { lat: Number(position[1]), lon: Number(position[2]) }
    : text
}

function toQuery(flags: TripFlags, model: Model): Query {
  const { budget = [] } = flags
  if (budget.length > 1 && (flags.days ?? budget.length) !== budget.length) {
    throw new TriprecError(
      'INVALID_INPUT',
      `--budget has ${budget.length} days, but --days says ${flags.days}.`,
    )
  }
  return {
    start: endpoint(flags.start, model) as Endpoint,
    end: endpoint(flags.end, model),
    budgetMinutes: budget[0],
    days: budget.length > 1 ? budget.map((budgetMinutes) => ({ budgetMinutes })) : flags.days,
    interests: flags.interest,
    stopCount: flags.stops,
    stays: flags.stay,
    speedKmh: flags.speed,
    maxPerCategory: flags.maxPerCategory,
    ...pick(flags, PASSED),
  }
}

function toOptions({ solver, scorer, seed, preset, timeLimit }: TripFlags): RecommendOptions {
  return { solver, scorer, seed, preset, timeLimitMs: timeLimit }
}

export async function printTrip(model: Model, flags: TripFlags): Promise<void> {
  const trip = await model.recommend(toQuery(flags, model), toOptions(flags))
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
    if (!(await answerFile(model, flags.queries, toQuery(flags, model), toOptions(flags), flags.out)))
      process.exitCode = 1
  },
)

import { Command } from 'commander'
import { loadModel } from '../model.js'
import { parseEndpoint } from '../planning/fields/endpoint.js'
import * as parse from '../planning/fields/parse.js'
import { forCommander } from './arguments.js'
import { toQuery } from './query-flags.js'
import { type TripFlags, printTrip, requireFrame, toOptions, withTripFlags } from './trip-flags.js'

interface ScheduleFlags extends TripFlags {
  model: string
  stop?: string[]
  dayStop?: string[][]
}

function dayStop(text: string, earlier: string[][] = []): string[][] {
  const [day, place] = parse.onDay(text)
  const days = Array.from({ length: Math.max(day, earlier.length) }, (_, index) => [
    ...(earlier[index] ?? []),
  ])
  days[day - 1].push(place)
  return days
}

const command = new Command('schedule')
  .description('time your own stops in your own order, and list what is wrong with them')
  .requiredOption('--model <model>', 'a file from triprec train')
  .option('--stop <place>', 'the next stop; repeatable', parse.repeated)
  .option('--day-stop <day=place>', 'the next stop of that day; repeatable', forCommander(dayStop))

export const scheduleCommand = withTripFlags(command).action(async (flags: ScheduleFlags) => {
  requireFrame(command, flags)
  if (flags.stop && flags.dayStop) command.error('error: give --stop or --day-stop, not both')
  const model = await loadModel(flags.model)
  const read = (texts: string[]) => texts.map((text) => parseEndpoint(text, model.places))
  const stops = flags.dayStop?.map(read) ?? read(flags.stop ?? [])
  await printTrip(
    await model.schedule({ ...toQuery(flags, model.places), stops }, toOptions(flags, model)),
    model,
    flags,
  )
})

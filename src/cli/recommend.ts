import { Command } from 'commander'
import { type Model, loadModel } from '../model.js'
import { answerFile } from './batch.js'
import { toQuery } from './query-flags.js'
import {
  type TripFlags,
  printTrip,
  requireFrame,
  toOptions,
  withSearchFlags,
  withTripFlags,
} from './trip-flags.js'

export async function recommend(model: Model, flags: TripFlags): Promise<void> {
  await printTrip(await model.recommend(toQuery(flags, model.places), toOptions(flags, model)), model, flags)
}

const command = new Command('recommend')
  .description('plan a trip with a saved model')
  .requiredOption('--model <model>', 'a file from triprec train')
  .option('--queries <file>', 'JSON Lines of queries, answered as JSON Lines; - for standard input')

export const recommendCommand = withSearchFlags(withTripFlags(command)).action(
  async (flags: TripFlags & { model: string; queries?: string }) => {
    if (flags.queries === undefined) {
      requireFrame(command, flags)
      return recommend(await loadModel(flags.model), flags)
    }
    if (flags.format !== 'text' && flags.format !== 'json')
      command.error('error: --queries always answers in JSON Lines')
    const model = await loadModel(flags.model)
    if (
      !(await answerFile(
        model,
        flags.queries,
        toQuery(flags, model.places),
        toOptions(flags, model),
        flags.out,
      ))
    )
      process.exitCode = 1
  },
)

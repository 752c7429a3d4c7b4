import { Command, Option } from 'commander'
import { spreadOfStays } from '../evaluation/inspect.js'
import type { TrainOptions } from '../model/fit.js'
import { summaryAsText } from '../report/dataset.js'
import { train } from '../train.js'
import { number, pick } from './arguments.js'
import { type DataFlags, readDatasetAndWarn, withDataFlags } from './data-flags.js'
import { progressBar, tell } from './terminal.js'

const PASSED = [
  'seed',
  'dimensions',
  'epochs',
  'learningRate',
  'regularization',
  'negatives',
  'ranker',
  'stays',
  'realDays',
  'nonZeroStays',
] as const

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

export const trainCommand = withDataFlags(new Command('train'))
  .description('learn a model from check-ins, places or an OpenStreetMap extract, and save it')
  .requiredOption('--out <model>', 'the file to write')
  .option('--seed <n>', 'the same data and seed give the same model (default: 0)', number)
  .option('--dimensions <n>', 'of the embedding', number)
  .option('--epochs <n>', 'passes over the trips', number)
  .option('--learning-rate <rate>', 'the size of a step', number)
  .option('--regularization <weight>', 'the pull towards zero', number)
  .option('--negatives <n>', 'negatives drawn for each visit', number)
  .addOption(
    new Option('--stays <stays>', 'learn usual stays, or keep the means of Eq. 2').choices(['usual', 'mean']),
  )
  .option('--no-real-days', 'plan as the paper does, by the score alone')
  .option('--non-zero-stays', 'average only the visits that last any time')
  .option('--no-ranker', 'train the embedding alone')
  .action(async (flags: DataFlags & TrainOptions & { out: string }) => {
    const dataset = await readDatasetAndWarn(flags)
    const model = await train(dataset, { ...pick(flags, PASSED), onProgress: progressBar('Training') })
    await model.save(flags.out)
    const { trips, users, pois } = dataset.stats
    tell(summaryAsText(dataset.summary, pois, spreadOfStays(model.places)))
    const log = trips > 0 ? `${counted(trips, 'trip')} by ${counted(users, 'user')} among ` : ''
    tell(`Trained on ${log}${counted(pois, 'place')} (${model.timeZone}), and saved ${flags.out}.`)
  })

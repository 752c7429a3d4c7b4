// The commands inspect and evaluate.

import { Command, Option } from 'commander'
import { type EvaluateOptions, evaluate } from '../evaluation/evaluate.js'
import { inspect } from '../evaluation/inspect.js'
import { METHOD_NAMES } from '../evaluation/methods.js'
import { PROTOCOLS } from '../evaluation/protocols.js'
import { REPORT_FORMATS, type ReportFormat, formatEvaluation, formatInspection } from '../report/study.js'
import { commaList, number } from './arguments.js'
import { type DataFlags, readDataset, readDatasetAndWarn, withDataFlags } from './data-flags.js'
import { emit, progressBar } from './terminal.js'

interface ReportFlags extends DataFlags {
  format: ReportFormat
  out?: string
  seed?: number
}

interface EvaluateFlags extends ReportFlags, Pick<EvaluateOptions, 'protocol' | 'methods' | 'folds'> {
  timeLimit?: number
  perQuery?: string
}

function reportCommand(name: string): Command {
  return withDataFlags(new Command(name))
    .addOption(new Option('--format <format>', 'of the report').choices(REPORT_FORMATS).default('text'))
    .option('--out <file>', 'instead of standard output')
    .option('--seed <n>', 'default: 0', number)
}

export const inspectCommand = reportCommand('inspect')
  .description('describe a dataset, and say what looks wrong in it')
  .action(async (flags: ReportFlags) => {
    await emit(
      formatInspection(await inspect(await readDataset(flags), { seed: flags.seed }), flags.format),
      flags.out,
    )
  })

export const evaluateCommand = reportCommand('evaluate')
  .description('measure how well methods predict held-out trips')
  .addOption(new Option('--protocol <protocol>', 'default: elapsed').choices(PROTOCOLS))
  .option('--methods <a,b>', `any of ${METHOD_NAMES.join(', ')}; or all`, (text) =>
    text === 'all' ? METHOD_NAMES : commaList(text),
  )
  .option('--folds <n|loo>', 'default: 10', (text) => (text === 'loo' ? text : number(text)))
  .option('--time-limit <ms>', 'for each ILP solve (default: 2000)', number)
  .option(
    '--per-query <file>',
    "also write every query's result: as JSON if the name ends in .json, else as CSV",
  )
  .action(async (flags: EvaluateFlags) => {
    const { protocol, methods, folds, seed, format, perQuery } = flags
    const dataset = await readDatasetAndWarn(flags)
    const evaluation = await evaluate(dataset, {
      protocol,
      methods,
      folds,
      seed,
      timeLimitMs: flags.timeLimit,
      onProgress: progressBar('Evaluating'),
    })
    await emit(
      formatEvaluation(evaluation, format, format === 'html' ? await inspect(dataset, { seed }) : undefined),
      flags.out,
    )
    if (perQuery)
      await emit(
        perQuery.endsWith('.json')
          ? JSON.stringify(evaluation.perQuery)
          : formatEvaluation(evaluation, 'queries-csv'),
        perQuery,
      )
  })

import { Command } from 'commander'
import { loadModel } from '../model.js'
import { formatPlaces } from '../report/places.js'
import { emit } from './terminal.js'

/** Without it, Excel takes a file's UTF-8 for its own code page. */
const BYTE_ORDER_MARK = '\ufeff'

export const placesCommand = new Command('places')
  .description("write a model's places as a table, to edit and give to train as --overrides")
  .requiredOption('--model <model>', 'a file from triprec train')
  .option('--out <file>', 'the CSV file to write (default: standard output)')
  .action(async ({ model, out }: { model: string; out?: string }) => {
    const table = formatPlaces((await loadModel(model)).places)
    await emit(out === undefined ? table : BYTE_ORDER_MARK + table, out)
  })

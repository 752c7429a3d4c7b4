import { Command } from 'commander'
import { loadDataset } from '../data/dataset.js'
import { train } from '../train.js'
import { recommend } from './recommend.js'
import { tell } from './terminal.js'
import { type TripFlags, withSearchFlags, withTripFlags } from './trip-flags.js'

const CITY = new URL('../../examples/rome/', import.meta.url)

export const demoCommand = withSearchFlags(withTripFlags(new Command('demo')))
  .description("plan a trip among Rome's landmarks, learned from simulated check-ins")
  .action(async (flags: TripFlags) => {
    const dataset = await loadDataset({
      checkins: new URL('checkins.csv', CITY),
      pois: new URL('places.csv', CITY),
    })
    const model = await train(dataset)
    tell(`Rome: ${dataset.stats.pois} landmarks, and ${dataset.stats.trips} simulated trips to learn from.\n`)
    const endpoints = flags.start === undefined && flags.end === undefined ? { end: 'Pantheon' } : {}
    await recommend(model, {
      start: 'Colosseum',
      budget: flags.stops === undefined ? [300] : undefined,
      ...endpoints,
      ...flags,
    })
  })

import { spawn } from 'node:child_process'
import { Command } from 'commander'
import { loadDataset } from '../data/dataset.js'
import { train } from '../train.js'
import { recommend } from './recommend.js'
import { type ServeFlags, serve, withAddressFlags } from './serve.js'
import { tell } from './terminal.js'
import { type TripFlags, withSearchFlags, withTripFlags } from './trip-flags.js'

const CITY = new URL('../../examples/rome/', import.meta.url)

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' }

/** Only for a person at a terminal. If it fails, the address has been printed. */
function openInBrowser(url: string): void {
  if (!process.stdout.isTTY) return
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref()
}

export const demoCommand = withAddressFlags(
  withSearchFlags(withTripFlags(new Command('demo'))).option('--serve', 'plan trips in a browser instead'),
)
  .description("plan a trip among Rome's landmarks, with simulated check-ins and a simulated timetable")
  .action(async (flags: TripFlags & ServeFlags & { serve?: boolean }) => {
    const dataset = await loadDataset({
      checkins: new URL('checkins.csv', CITY),
      pois: new URL('places.csv', CITY),
      gtfs: new URL('gtfs', CITY),
    })
    const model = await train(dataset)
    tell(`Rome: ${dataset.stats.pois} landmarks, and ${dataset.stats.trips} simulated trips to learn from.\n`)
    if (flags.serve) return openInBrowser(await serve({ rome: model }, flags))
    const endpoints = flags.start === undefined && flags.end === undefined ? { end: 'Pantheon' } : {}
    await recommend(model, {
      start: 'Colosseum',
      budget: flags.stops === undefined ? [300] : undefined,
      ...endpoints,
      ...flags,
    })
  })

// Small simulated towns, for a service with several cities. All have a Station, and the ids 0, 1, 2, …

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { createDataset, train } from 'triprec'
import { temporary } from './files.js'

export const CENTRES = {
  alba: { lat: 44.7, lon: 8.03 },
  bern: { lat: 46.95, lon: 7.45 },
  'são-luís': { lat: -2.53, lon: -44.3 },
}

export async function townModel(name, count = 6, { lat, lon } = CENTRES[name]) {
  const pois = Array.from({ length: count }, (_, id) => ({
    id,
    name: id === 0 ? 'Station' : `${name} sight ${id}`,
    category: ['Museum', 'Park', 'Church'][id % 3],
    lat: lat + (id % 10) / 1000,
    lon: lon + id / 10_000,
    stay: 30,
    popularity: 1000 - id,
  }))
  return train(await createDataset({ pois }))
}

/** A folder with a model for each centre. */
export async function townFolder(count) {
  const folder = temporary()
  mkdirSync(folder)
  for (const name in CENTRES) await (await townModel(name, count)).save(join(folder, `${name}.triprec`))
  return folder
}

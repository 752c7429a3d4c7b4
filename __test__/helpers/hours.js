// Asks a model about one place's hours, the way a traveller would.

import { createDataset, train } from 'triprec'

export const ROME = { lat: 41.9, lon: 12.5 }

/** A model with a place for each value, all at one position. A place's id is its index. */
export async function cityWithHours(values, position = ROME) {
  const pois = values.map((hours, id) => ({ id, ...position, stay: 1, hours }))
  const dataset = await createDataset({ pois })
  return { model: await train(dataset), warnings: dataset.warnings }
}

/** Whether a visit of a minute can begin at a local time: `open`, `closed`, or `unknown` if the stop says so. */
export function stateAt(model, place, startTime) {
  try {
    const query = { start: String(place), end: String(place), budgetMinutes: 1, startTime }
    return model.recommendSync(query).stops[0].hoursUnknown ? 'unknown' : 'open'
  } catch (error) {
    if (error.code === 'CLOSED') return 'closed'
    throw error
  }
}

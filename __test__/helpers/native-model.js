import { readFileSync } from 'node:fs'
import { decodeModel } from 'triprec/native'
import { temporary } from './files.js'

/** The addon's own model, by way of a file. */
export async function nativeOf(model) {
  const path = temporary()
  await model.save(path)
  return decodeModel(readFileSync(path))
}

/** The rides that arrive first. A stop is its feed and its id, and the time is in seconds. */
export function earliestRides(model, start, end, time) {
  const [from, to] = [start, end].map((stop) => model.findStop(...stop))
  return from === null || to === null ? [] : model.earliestRides({ from, to, time })
}

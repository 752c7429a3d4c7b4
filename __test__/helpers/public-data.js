// The public data is not part of the project. Without it its tests are skipped, unless it is required.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'

const DATA = process.env.TRIPREC_DATA ?? join(import.meta.dirname, '../../../shared/data')
if (!existsSync(DATA) && process.env.TRIPREC_REQUIRE_DATA)
  throw new Error(`The public data is required, and not at ${DATA}.`)

export const hasData = existsSync(DATA)
export const testWithData = hasData ? test.serial : test.serial.skip

export const dataFile = (name) => join(DATA, name)

export function flickr(city) {
  const files = {
    checkins: dataFile(`flickr/userVisits-${city}.csv`),
    pois: dataFile(`flickr/POI-${city}.csv`),
  }
  return city === 'Melb' ? files : { ...files, distances: dataFile(`flickr/costProfCat-${city}POI-all.csv`) }
}

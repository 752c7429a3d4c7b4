// Where the released build is, for the benchmarks that compare with it.

import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Row } from './measure.js'

const FOLDER = resolve(process.env.TRIPREC_RELEASED ?? join(import.meta.dirname, '../target/released'))
export const RELEASED_ENTRY = join(FOLDER, 'dist/index.js')

export function whyNoRelease(): Row | undefined {
  if (existsSync(RELEASED_ENTRY)) return undefined
  return ['The released build', 'not run: `npm run bench:released` builds it']
}

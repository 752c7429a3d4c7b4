// Where the released builds are, for the benchmarks that compare with them.

import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Build } from './cities.js'
import type { Row } from './measure.js'

/** Each is built in a folder of its commit's name. */
export const [FIRST, LATEST] = ['fe8c27e', '5f511cd']

const FOLDER = resolve(process.env.TRIPREC_RELEASED ?? join(import.meta.dirname, '../target/released'))

export function entryOf(commit: string): string {
  return join(FOLDER, commit, 'dist/index.js')
}

export function importRelease(commit: string): Promise<Build> {
  return import(pathToFileURL(entryOf(commit)).href) as Promise<Build>
}

export function whyNoRelease(commit: string): Row | undefined {
  if (existsSync(entryOf(commit))) return undefined
  return [`The build of ${commit}`, 'not run: `npm run bench:released` builds it']
}

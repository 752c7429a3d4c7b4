// The rule that both languages share: a file uses only its own floor and those below it.

import { readFileSync, readdirSync } from 'node:fs'
import { join, sep } from 'node:path'

/** `from` and `to` are paths within the source folder. */
export interface Import {
  from: string
  to: string
}

/** The text of each file, by its path within the folder. */
export function readSources(folder: string, ending: string): Map<string, string> {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.endsWith(ending),
  )
  return new Map(
    paths.sort().map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path), 'utf8')]),
  )
}

/** The top-level folder or file. */
export function topOf(path: string): string {
  return path.split('/')[0]
}

export function checkFloors(files: string[], imports: Import[], floors: string[]): string[] {
  const folders = new Set(files.filter((file) => file.includes('/')).map(topOf))
  const unlisted = [...folders].filter((folder) => !floors.includes(folder))
  // The shared base is not in the list, and so comes out lowest.
  const height = (path: string): number => floors.indexOf(topOf(path))
  const upward = imports.filter(
    ({ from, to }) => !unlisted.includes(topOf(from)) && height(to) > height(from),
  )
  return [
    ...unlisted.map((folder) => `${folder}: is not among the floors in scripts/check-imports.ts`),
    ...new Set(upward.map(({ from, to }) => `${from}: uses ${topOf(to)}, which is above it`)),
  ]
}

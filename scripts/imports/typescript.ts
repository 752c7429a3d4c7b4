// Finds the imports of TypeScript files, those of types included, and the cycles among them.

import { posix } from 'node:path'
import { type Import, checkFloors, readSources } from './floors.js'

const COMMENT = /(?<=^|\s)(?:\/\/.*|\/\*[^]*?\*\/)/g
const RELATIVE_IMPORT = /(?:^(?:import|export)\b[\w\s$,{}*]*?|\bimport\(\s*)['"](\.[^'"]*)['"]/gm

function importsOf(from: string, source: string): Import[] {
  return Array.from(source.replaceAll(COMMENT, '').matchAll(RELATIVE_IMPORT), ([, path]) => ({
    from,
    to: posix.join(posix.dirname(from), path).replace(/\.js$/, '.ts'),
  }))
}

function checkCycles(imports: Import[]): string[] {
  const faults = new Set<string>()
  const finished = new Set<string>()
  const visit = (file: string, trail: string[]): void => {
    if (trail.includes(file)) {
      faults.add(`${file}: is in a cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' → ')}`)
    } else if (!finished.has(file)) {
      for (const { from, to } of imports) if (from === file) visit(to, [...trail, file])
      finished.add(file)
    }
  }
  for (const { from } of imports) visit(from, [])
  return [...faults]
}

export function checkTypeScript(folder: string, floors: string[]): string[] {
  const sources = readSources(folder, '.ts')
  const imports = [...sources].flatMap(([file, source]) => importsOf(file, source))
  return [...checkFloors([...sources.keys()], imports, floors), ...checkCycles(imports)]
}

// Finds which top-level modules each Rust file of a crate uses, outside its tests.

import { join } from 'node:path'
import { type Import, checkFloors, readSources } from './floors.js'

/** The segments of a path, from the crate's root. */
type Path = string[]

const COMMENT_OR_LITERAL = /\/\/.*|\/\*[^]*?\*\/|\bb?r(#*)"[^]*?"\1|"(?:\\[^]|[^"\\])*"|'(?:\\.|[^'\\])'/g
const TEST_ATTRIBUTE = /#\[cfg\((?:test|all\(test,[^\]]*\))\)\]/g
const TOKEN = /\w+|::|\S/g
/** Stands for the attribute, so that it is one token. */
const TEST_ONLY = '__test_only__'

function tokensOf(source: string): string[] {
  return (
    source.replaceAll(COMMENT_OR_LITERAL, ' ').replaceAll(TEST_ATTRIBUTE, ` ${TEST_ONLY} `).match(TOKEN) ?? []
  )
}

function moduleOf(file: string): Path {
  return file === 'lib.rs' ? [] : file.replace(/(\/mod)?\.rs$/, '').split('/')
}

/** Takes one item, field or statement off the front of the tokens. */
function takeItem(tokens: string[]): string[] {
  let depth = 0
  const last = tokens.findIndex((token, index) => {
    if ('{(['.includes(token)) depth++
    if ('})]'.includes(token)) depth--
    return depth === 0 && (token === ';' || token === '}' || tokens[index + 1] === '}')
  })
  return tokens.splice(0, last + 1)
}

/** Takes a path off the front of the tokens, and returns one for each branch of its braces. */
function takePaths(tokens: string[], prefix: Path): Path[] {
  const token = tokens.shift() ?? ''
  if (token === '{') {
    const paths: Path[] = []
    while (tokens.length > 0 && tokens[0] !== '}') {
      if (tokens[0] === ',') tokens.shift()
      else if (tokens[0] === 'as') tokens.splice(0, 2)
      else paths.push(...takePaths(tokens, prefix))
    }
    tokens.shift()
    return paths
  }
  let path = [...prefix, token]
  if (token === 'crate') path = []
  if (token === 'super') path = prefix.slice(0, -1)
  if (token === 'self') path = prefix
  if (tokens[0] !== '::') return [path]
  tokens.shift()
  return takePaths(tokens, path)
}

/** The paths that a file uses, and the modules that it declares for tests alone. */
function scan(file: string, source: string): { paths: Path[]; testModules: Path[] } {
  const tokens = tokensOf(source)
  const [paths, testModules]: Path[][] = [[], []]
  // One entry for each open brace: the module that the code within it belongs to.
  const scopes = [moduleOf(file)]
  while (tokens.length > 0) {
    const [token, next, third] = tokens
    const module = scopes[scopes.length - 1]
    if (token === TEST_ONLY) {
      const [keyword, name, end] = takeItem(tokens).slice(-3)
      if (keyword === 'mod' && end === ';') testModules.push([...module, name])
    } else if (token === 'mod' && third === '{') {
      scopes.push([...module, next])
      tokens.splice(0, 3)
    } else if ((token === 'crate' || token === 'super') && (next === '::' || next === 'as')) {
      paths.push(...takePaths(tokens, module))
    } else if (token === 'use' && module.length === 0) {
      tokens.shift()
      paths.push(...takePaths(tokens, module))
    } else {
      if (token === '{') scopes.push(module)
      if (token === '}' && scopes.length > 1) scopes.pop()
      tokens.shift()
    }
  }
  return { paths, testModules }
}

/** The floors within one top-level module, whose own `mod.rs` is above them all. */
export function checkRustModule(folder: string, module: string, floors: string[]): string[] {
  const sources = [...readSources(join(folder, module), '.rs')].filter(([file]) => file !== 'mod.rs')
  const floorOf = (name: string): string => floors.find((floor) => floor === `${name}.rs`) ?? name
  const imports = sources.flatMap(([file, source]) =>
    scan(`${module}/${file}`, source)
      .paths.filter((path) => path[0] === module)
      .map((path) => ({
        from: file,
        to: path[1] && floors.includes(floorOf(path[1])) ? floorOf(path[1]) : 'mod.rs',
      })),
  )
  const files = sources.map(([file]) => file)
  return checkFloors(files, imports, [...floors, 'mod.rs']).map((fault) => `${module}/${fault}`)
}

export function checkRust(folder: string, floors: string[]): string[] {
  const scans = [...readSources(folder, '.rs')].map(([file, source]) => ({ file, ...scan(file, source) }))
  const testModules = scans.flatMap((found) => found.testModules)
  const isTest = (file: string): boolean =>
    testModules.some((module) => module.every((name, index) => moduleOf(file)[index] === name))
  const reExports = scans.find(({ file }) => file === 'lib.rs')?.paths ?? []
  const targetOf = ([name = '*']: Path): string => {
    // The whole root would bring every floor into reach.
    if (name === '*') return 'lib.rs'
    const floorOf = (module?: string): string | undefined =>
      floors.find((floor) => floor === module || floor === `${module}.rs`)
    return floorOf(name) ?? floorOf(reExports.find((path) => path.at(-1) === name)?.[0]) ?? name
  }
  const imports: Import[] = scans
    .filter(({ file }) => !isTest(file))
    .flatMap(({ file, paths }) => paths.map((path) => ({ from: file, to: targetOf(path) })))
  return checkFloors(
    scans.map(({ file }) => file),
    imports,
    floors,
  )
}

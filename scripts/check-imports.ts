// Checks that imports run one way, in TypeScript and in the Rust core. Takes the project's folder; by default this one.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { checkRust, checkRustModule } from './imports/rust.js'
import { checkTypeScript } from './imports/typescript.js'

// Each list runs from the bottom up. Below it lies the shared base: the top-level files that it does not name.
const TYPESCRIPT_FLOORS = [
  'data',
  'model',
  'planning',
  'model.ts',
  'train.ts',
  'evaluation',
  'report',
  'index.ts',
  'hosting',
  'serve',
  'mcp',
  'cli',
]
const DATA_FLOORS = [
  'read',
  'kinds',
  'places',
  'osm',
  'checkins',
  'travel',
  'city.ts',
  'summary.ts',
  'dataset.ts',
]
const RUST_FLOORS = [
  'problem',
  'search',
  'city',
  'embedding',
  'scoring',
  'model',
  'planning',
  'testing.rs',
  'lib.rs',
]
const PLANNING_FLOORS = [
  'weights.rs',
  'query',
  'trip',
  'context',
  'rules',
  'candidates',
  'layout.rs',
  'passages.rs',
  'explain',
  'search',
  'repair.rs',
  'plan.rs',
  'schedule',
]

const root = process.argv[2] ?? join(import.meta.dirname, '..')
const core = join(root, 'crates/core/src')
const inPlanning = existsSync(join(core, 'planning'))
  ? checkRustModule(core, 'planning', PLANNING_FLOORS)
  : []
const data = join(root, 'src/data')
const faults = [
  ...(existsSync(join(data, 'dataset.ts')) ? checkTypeScript(data, DATA_FLOORS) : []).map(
    (fault) => `src/data/${fault}`,
  ),
  ...checkTypeScript(join(root, 'src'), TYPESCRIPT_FLOORS).map((fault) => `src/${fault}`),
  ...[...checkRust(core, RUST_FLOORS), ...inPlanning].map((fault) => `crates/core/src/${fault}`),
]
for (const fault of faults) console.error(fault)
if (faults.length > 0) process.exitCode = 1

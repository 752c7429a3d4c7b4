import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import test from 'ava'
import { ROOT, run, temporary } from '../helpers/files.js'

/** Checks a project of these files, and returns its exit status and its faults. */
async function checkProject({ typescript = {}, rust = {} }, root = temporary()) {
  for (const [folder, files] of Object.entries({ src: typescript, 'crates/core/src': rust })) {
    mkdirSync(join(root, folder), { recursive: true })
    for (const [path, source] of Object.entries(files)) {
      mkdirSync(dirname(join(root, folder, path)), { recursive: true })
      writeFileSync(join(root, folder, path), source)
    }
  }
  const { code, stderr } = await run(process.execPath, ['--import', 'tsx', 'scripts/check-imports.ts', root])
  return {
    code,
    faults: stderr
      .replaceAll(/^(crates\/core\/)?src\//gm, '')
      .split('\n')
      .filter(Boolean),
  }
}

test.serial(
  'our TypeScript passes, as do Rust paths that go down, and anything in tests or comments',
  async (t) => {
    const root = temporary()
    cpSync(join(ROOT, 'src'), join(root, 'src'), { recursive: true })
    const rust = {
      'lib.rs': 'pub mod planning; pub use error::{Error, Result};',
      'testing.rs': 'use crate::planning::Query;',
      'error.rs': 'use crate::limits;',
      'search/mod.rs': `
      //! See [crate::planning::Query].
      use crate::{Result, problem::{self, model::Day as Route}};
      #[cfg(test)]
      mod checks;
      pub(crate) fn name<'a>() -> (char, &'a str) { ('"', "crate::model::Model") }
      mod inner { use super::model; }
      #[cfg(test)]
      mod tests { fn brace() -> char { '}' } use crate::{model::Model, testing}; }`,
      'search/checks.rs': 'use crate::planning::Query;',
      'search/alns/run.rs': 'use super::super::model; use super::super::super::problem::Problem;',
    }
    t.deepEqual(await checkProject({ rust }, root), { code: 0, faults: [] })
  },
)

test.serial(
  'TypeScript fails on an import from above, a cycle of types, and an unknown folder',
  async (t) => {
    const typescript = {
      'check.ts': "export * from './data/rows.js'",
      'data/rows.ts': "// import '../cli/main.js'\nconst late = () => import('../report/page.js')",
      'model/file.ts': "import {\n  type Model, // the class\n} from '../model.js'",
      'planning/a.ts': "import type { B } from './b.js'",
      'planning/b.ts': "export type { A } from './a.js'\nimport '../cli/main.js'",
      'utils/misc.ts': '',
    }
    t.deepEqual(await checkProject({ typescript }), {
      code: 1,
      faults: [
        'utils: is not among the floors in scripts/check-imports.ts',
        'check.ts: uses data, which is above it',
        'data/rows.ts: uses report, which is above it',
        'model/file.ts: uses model.ts, which is above it',
        'planning/b.ts: uses cli, which is above it',
        'planning/a.ts: is in a cycle: planning/a.ts → planning/b.ts → planning/a.ts',
      ],
    })
  },
)

test.serial('Rust fails on every way of reaching up, and on an unknown folder', async (t) => {
  const rust = {
    'lib.rs': 'pub use planning::{Query, Trip};',
    'city/after_tests.rs': '#[cfg(test)]\nmod tests { fn a() {} }\nuse crate::model::Model;',
    'city/glob.rs': 'use crate::*;',
    'city/inline.rs': 'fn size() -> usize { crate::embedding::size::<f32>() }',
    'city/mod.rs': 'use super::scoring::Scorer;',
    'city/nested.rs': 'use crate::{\n  problem::{Day, check::{self, Fault}},\n  {model as saved},\n};',
    'city/re_export.rs': 'use crate::Trip;',
    'city/tests.rs': 'use crate::testing::town;',
    'error.rs': 'use crate::problem::Problem;',
    'ranker/mod.rs': '',
    'search/alns/run.rs': 'use super::super::super::{city::City, problem};',
  }
  t.deepEqual(await checkProject({ rust }), {
    code: 1,
    faults: [
      'ranker: is not among the floors in scripts/check-imports.ts',
      'city/after_tests.rs: uses model, which is above it',
      'city/glob.rs: uses lib.rs, which is above it',
      'city/inline.rs: uses embedding, which is above it',
      'city/mod.rs: uses scoring, which is above it',
      'city/nested.rs: uses model, which is above it',
      'city/re_export.rs: uses planning, which is above it',
      'city/tests.rs: uses testing.rs, which is above it',
      'error.rs: uses problem, which is above it',
      'search/alns/run.rs: uses city, which is above it',
    ],
  })
})

test.serial('the floors within planning run one way too', async (t) => {
  const rust = {
    'lib.rs': 'pub mod planning;',
    'planning/mod.rs': 'pub use self::plan::Plan;',
    'planning/plan.rs': 'use super::rules::RULES;',
    'planning/rules/hours.rs': 'use super::*; use crate::planning::{layout::Layout, weights};',
    'planning/weights.rs': 'use super::Plan;',
  }
  t.deepEqual((await checkProject({ rust })).faults, [
    'planning/rules/hours.rs: uses layout.rs, which is above it',
    'planning/weights.rs: uses mod.rs, which is above it',
  ])
})

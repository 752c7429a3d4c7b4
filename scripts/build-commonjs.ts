// Writes the entries for `require`. Node itself can require the ES modules, and then shares them with `import`.
// Where that fails, as in Jest's default mode, an entry falls back to a copy in CommonJS.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { type Plugin, build } from 'esbuild'

const ROOT = join(import.meta.dirname, '..')
const FOLDER = join(ROOT, 'dist/commonjs')
const ENTRIES = { index: '../index.js', native: '../../index.js', serve: '../serve/index.js' }

/** The copy finds the addon, the assets and the child programs where each original module would. */
const keepLocations: Plugin = {
  name: 'keep-locations',
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const own = JSON.stringify(relative(FOLDER, path).replaceAll(sep, '/'))
      const url = `require('node:url').pathToFileURL(require('node:path').join(__dirname, ${own})).href`
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) }
    })
  },
}

mkdirSync(FOLDER, { recursive: true })
// One copy serves all entries, so that a model from one is known to the others. Each is loaded when it is asked for.
const loaders = Object.entries(ENTRIES).map(
  ([name, original]) => `exports.${name} = () => require('${original}')`,
)
await build({
  stdin: { contents: loaders.join('\n'), resolveDir: FOLDER },
  outfile: join(FOLDER, 'copy.cjs'),
  absWorkingDir: ROOT,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  supported: { 'dynamic-import': false },
  plugins: [keepLocations],
})
for (const [name, original] of Object.entries(ENTRIES)) {
  const entry = `try {
  module.exports = require('${original}')
} catch {
  module.exports = require('./copy.cjs').${name}()
}
`
  writeFileSync(join(FOLDER, `${name}.cjs`), entry)
  writeFileSync(join(FOLDER, `${name}.d.cts`), `export * from '${original}'\n`)
}

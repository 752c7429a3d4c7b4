// Fills dist/assets: the browser libraries that pages embed, without their links to files that are not shipped,
// and the script and the style of the page of `triprec serve`.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'

const ASSETS = join(import.meta.dirname, '../dist/assets')
const LIBRARIES = [
  ['leaflet', 'leaflet.js', 'leaflet.js'],
  ['leaflet', 'leaflet.css', 'leaflet.css'],
  ['chart.js', 'chart.umd.min.js', 'chart.js'],
]

mkdirSync(ASSETS, { recursive: true })
for (const [library, file, name] of LIBRARIES) {
  const text = readFileSync(join(dirname(createRequire(import.meta.url).resolve(library)), file), 'utf8')
  const links = name.endsWith('.css') ? /^.*url\(.*$/gm : /\/\/# sourceMappingURL=.*/g
  writeFileSync(join(ASSETS, name), text.replaceAll(links, ''))
}

await build({
  entryPoints: { planner: 'page/main.ts', 'planner-style': 'page/style.css' },
  absWorkingDir: join(import.meta.dirname, '..'),
  outdir: ASSETS,
  bundle: true,
  target: 'es2022',
})

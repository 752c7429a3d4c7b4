// Copies the browser libraries that pages embed into dist/assets, without their links to files that are not shipped.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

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

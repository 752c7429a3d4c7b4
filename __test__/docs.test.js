// Runs the snippets of the README and the docs, in a folder where the package is installed.
// A page's JavaScript runs as one module. Of its shell lines, those that call triprec run, in order.

import { mkdirSync, readFileSync, readdirSync, existsSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import test from 'ava'
import { ERROR_CODES } from 'triprec'
import { trainRome } from './helpers/cities.js'
import { CLI, ROOT, run, temporary } from './helpers/files.js'

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
)
const read = (page) => readFileSync(join(ROOT, page), 'utf8')
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code)
const model = await trainRome()

for (const page of PAGES) {
  const source = blocks(page, 'js').join('\n')
  const commands = blocks(page, 'sh')
    .flatMap((block) => block.replaceAll('\\\n', '').split('\n'))
    .filter((line) => line.includes('npx triprec'))
  if (!source && commands.length === 0) continue

  test.serial(`the snippets of ${page} run`, async (t) => {
    const cwd = temporary()
    mkdirSync(join(cwd, 'node_modules'), { recursive: true })
    symlinkSync(ROOT, join(cwd, 'node_modules/triprec'))
    symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'))
    await model.save(join(cwd, 'rome.triprec'))
    writeFileSync(join(cwd, 'snippets.mjs'), source)
    for (const command of [...commands, 'node snippets.mjs']) {
      const { code, stderr } = await run('sh', ['-c', command.replace('npx triprec', `node "${CLI}"`)], {
        cwd,
      })
      t.is(code, 0, `${command}\n${stderr}`)
    }
  })
}

test('links lead to a page and a heading that exist', (t) => {
  const anchorOf = ([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\w -]/g, '')
      .replaceAll(' ', '-')
  for (const page of PAGES) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page
      t.true(existsSync(join(ROOT, target)), `${page}: ${link}`)
      if (anchor)
        t.true(Array.from(read(target).matchAll(/^#+ (.*)/gm), anchorOf).includes(anchor), `${page}: ${link}`)
    }
  }
})

test('every error code and warning code is documented', (t) => {
  for (const code of ERROR_CODES) t.true(read('docs/errors.md').includes(`\`${code}\``), code)
  for (const [, code] of read('src/data/warnings.ts').matchAll(/^ {2}([A-Z_]+):/gm))
    t.true(read('docs/input.md').includes(`\`${code}\``), code)
})

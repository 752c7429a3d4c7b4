// Tables that a command prints, or keeps up to date in the docs.

import { readFile, writeFile } from 'node:fs/promises'
import { format, resolveConfig } from 'prettier'

export function markdownTable([header, ...rows]: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
}

export function printSection(name: string, content: string): void {
  console.log(`\n## ${name}\n\n${content}`)
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a page of `docs/`. */
export async function writeSection(page: string, name: string, content: string): Promise<void> {
  const file = new URL(`../docs/${page}`, import.meta.url)
  const [text, section] = [
    await readFile(file, 'utf8'),
    new RegExp(`(<!-- ${name} -->).*(<!-- /${name} -->)`, 's'),
  ]
  if (!section.test(text)) throw new Error(`docs/${page} has no section ${name}.`)
  const updated = text.replace(
    section,
    (_, open: string, close: string) => `${open}\n\n${content}\n\n${close}`,
  )
  await writeFile(file, await format(updated, { ...(await resolveConfig(file)), parser: 'markdown' }))
}

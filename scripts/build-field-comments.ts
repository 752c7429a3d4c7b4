// Gathers the doc comments of a query's fields into dist/assets, for the service's OpenAPI document.

import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const FIELDS = join(import.meta.dirname, '../src/planning/fields')
/** The field `stops` has only its type. */
const DECLARATION = /\/\*\*((?:(?!\*\/)[^])*)\*\/\s+(\w+)(?:: (?:dayField|field)<|(?<=stops): )/g

const comments = readdirSync(FIELDS).flatMap((file) =>
  Array.from(readFileSync(join(FIELDS, file), 'utf8').matchAll(DECLARATION), ([, comment, key]) => [
    key,
    comment.replaceAll(/\s*\n\s*\*?\s*/g, ' ').trim(),
  ]),
)
writeFileSync(
  join(import.meta.dirname, '../dist/assets/field-comments.json'),
  JSON.stringify(Object.fromEntries(comments)),
)

// JSON, JSON Lines and GeoJSON, as a series of records.

import { StringDecoder } from 'node:string_decoder'
import { isRecord } from '../../check.js'
import { TriprecError, messageOf } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import { type Chunks, limitLines } from './bytes.js'

const MOST_WRAPPERS = 4

/** `JSON.parse`, except that whole numbers too long for a double, such as 19-digit ids, become strings. */
function parseJson(text: string): unknown {
  const quoteNumber = (token: string): string => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token)
  const exact = /\d{16}/.test(text)
    ? text.replaceAll(/"[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?$)|-?\d[\d.eE+-]*/gs, quoteNumber)
    : text
  return JSON.parse(exact.trim())
}

export function tryParse(text: string): unknown {
  try {
    return parseJson(text)
  } catch {
    return undefined
  }
}

/** A node and a way may have the same number. */
function withDistinctIds(elements: { type?: unknown; id?: unknown }[]): unknown[] {
  const types = new Map(elements.map(({ id, type }) => [id, type]))
  const shared = new Set(elements.filter(({ id, type }) => types.get(id) !== type).map(({ id }) => id))
  return elements.map((own) => (shared.has(own.id) ? { ...own, id: `${own.type}/${own.id}` } : own))
}

/** The list of records in a document: itself, or the one list of objects that it holds, perhaps within wrappers. */
function recordsIn(document: unknown, depth = 0): unknown[] | undefined {
  if (Array.isArray(document)) return document
  if (!isRecord(document)) return undefined
  if (document.type === 'FeatureCollection' && Array.isArray(document.features)) return document.features
  // Overpass lists the bare nodes of each way after the things that were asked for.
  const tagged = Array.isArray(document.elements) ? document.elements.filter((own) => own?.tags) : []
  if (tagged.length > 0) return withDistinctIds(tagged)
  const lists = Object.values(document).filter((value) => Array.isArray(value) && isRecord(value[0]))
  if (lists.length > 0) return lists.length === 1 ? (lists[0] as unknown[]) : undefined
  const objects = Object.values(document).filter(isRecord)
  const isWrapper =
    objects.length === 1 && depth < MOST_WRAPPERS && (depth > 0 || Object.keys(document).length <= 3)
  return isWrapper ? recordsIn(objects[0], depth + 1) : undefined
}

export function jsonKind(head: string): 'lines' | 'document' | undefined {
  if (!/^\s*(\{\s*["}]|\[\s*[{\]])/.test(head)) return undefined
  if (head.trimStart().startsWith('[')) return 'document'
  const lines = head
    .split('\n', 20)
    .filter((line) => line.trim())
    .slice(0, 3)
  const records = lines.map(tryParse).filter(isRecord)
  return records.length > 1 ||
    (records.length === 1 && isRecord(tryParse(lines[0])) && !recordsIn(records[0]))
    ? 'lines'
    : 'document'
}

async function* readLines(chunks: Chunks, file: string): AsyncIterable<string[]> {
  const decoder = new StringDecoder()
  let rest = ''
  for await (const chunk of limitLines(chunks, file)) {
    const lines = (rest + decoder.write(chunk)).split('\n')
    rest = lines.pop() ?? ''
    yield lines
  }
  yield [rest + decoder.end()]
}

/** One value for each line: null for a blank line, and undefined for one that is not JSON. */
export async function* readJsonLines(chunks: Chunks, file: string): AsyncIterable<unknown[]> {
  for await (const lines of readLines(chunks, file))
    yield lines.map((line) => (line.trim() ? tryParse(line) : null))
}

export async function readJsonDocument(chunks: Chunks, file: string): Promise<unknown[]> {
  const parts: Buffer[] = []
  let size = 0
  for await (const chunk of chunks) {
    parts.push(chunk)
    if ((size += chunk.length) > LIMITS.jsonBytes) {
      throw new TriprecError(
        'LIMIT_EXCEEDED',
        `${file} is over the limit of 100 MiB for one JSON document. Use JSON Lines or CSV.`,
        { file },
      )
    }
  }
  try {
    const document = parseJson(Buffer.concat(parts).toString())
    return recordsIn(document) ?? [document]
  } catch (error) {
    throw new TriprecError('BAD_FORMAT', `${file} is not valid JSON: ${messageOf(error)}.`, { file })
  }
}

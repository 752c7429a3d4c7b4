// Opens what a file wraps its tables in: gzip, zip, a workbook or Parquet.

import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import { type Chunks, gather, gunzip, peek } from './bytes.js'
import { convertParquet, convertWorkbook } from './converter.js'
import { SIGNATURE_BYTES, formatOf, notRead } from './formats.js'
import { type Part, listZip } from './zip.js'

export type { Part }

/** Which of a workbook's sheets or an archive's files to read. */
export interface Choice {
  table: string
  /** The name that the user gave. */
  named: string | undefined
  /** Rejects, with the cause, if the text is not such a table. */
  tryText(part: Part): Promise<void>
  /** The bytes that have been read of the outermost file. */
  packedBytes(): number
  signal: AbortSignal | undefined
}

/** Such as a gzipped workbook in a zip. A file can be made to hold itself. */
const MOST_WRAPPINGS = 3

/** A part is named for the first table of which it has a word. That decides only between parts that all have the columns. */
const USUAL_NAMES: Record<string, RegExp> = {
  checkins: /\b(check ?ins?|visits?|traj|trajectories|trails?|photos?|inter)\b/,
  overrides: /\b(overrides?|qrank)\b/,
  rides: /\brides?\b/,
  distances: /\bdist(ances?)?\b/,
  durations: /\b(durations?|times)\b/,
  pois: /\b(pois?|places?|venues?|business(es)?|attractions?|sights?|items?)\b/,
}

function tableNamedBy({ name }: Part): string | undefined {
  const words = baseOf(name)
    .replaceAll(/(?<=[a-z])(?=[A-Z])|[\W_\d]/g, ' ')
    .toLowerCase()
  return Object.keys(USUAL_NAMES).find((table) => USUAL_NAMES[table].test(words))
}

/** Refuses what grows far more than any real table does, however many archives lie around it. */
async function* unpacked(chunks: Chunks, file: string, { packedBytes }: Choice): Chunks {
  let size = 0
  for await (const chunk of chunks) {
    if (
      (size += chunk.length) > Math.max(LIMITS.freelyUnpackedBytes, LIMITS.unpackingRatio * packedBytes())
    ) {
      const message = `${file} unpacks to over ${LIMITS.unpackingRatio} times its size. If it is a real table, unpack it first.`
      throw new TriprecError('LIMIT_EXCEEDED', message, { file })
    }
    yield chunk
  }
}

/** The text of the table that `part` is or holds. */
export async function unwrap(part: Part, choice: Choice, depth = 0): Promise<Part> {
  const { file } = part
  const { head, all, close } = await peek(part.open(), SIGNATURE_BYTES)
  try {
    const format = formatOf(head, file)
    if (format === 'text') return { ...part, open: () => all }
    if (depth === MOST_WRAPPINGS) throw notRead(file, 'an archive within archives', 'Unpack it first.')
    if (format === 'gzip')
      return await unwrap(
        { ...part, open: () => unpacked(gunzip(all, file), file, choice) },
        choice,
        depth + 1,
      )
    const bytes = await gather(all, file)
    if (format === 'parquet')
      return { ...part, isConverted: true, open: () => convertParquet(bytes, file, choice.signal) }
    const parts = await (format === 'xls'
      ? sheetsOf(bytes, file, choice.signal)
      : partsOfZip(bytes, file, choice))
    const inner = { ...choice, named: undefined }
    return await choose(parts, file, choice, (chosen) => unwrap(chosen, inner, depth + 1))
  } catch (error) {
    await close()
    throw error
  }
}

async function partsOfZip(bytes: Buffer, file: string, choice: Choice): Promise<Part[]> {
  const { signal } = choice
  const entries = (await listZip(bytes, file)).map((entry) => ({
    ...entry,
    open: () => unpacked(entry.open(), entry.file, choice),
  }))
  const has = (pattern: RegExp): boolean => entries.some(({ name }) => pattern.test(name))
  if (has(/^Index\/Document\.iwa$/)) throw notRead(file, 'a Numbers document', 'Export it as .xlsx or CSV.')
  if (!has(/^xl\/workbook\.(xml|bin)$/) && !(has(/^mimetype$/) && has(/^content\.xml$/)))
    return entries.filter(({ name }) => !/(^|\/)(__MACOSX\/|\.[^./])|\/$/.test(name))

  // The converter unpacks a workbook whole, so its size is measured first.
  let size = 0
  for (const entry of entries)
    for await (const chunk of entry.open())
      check.atMost(`the unpacked bytes of ${file}`, (size += chunk.length), LIMITS.heldBytes)
  return sheetsOf(bytes, file, signal)
}

async function sheetsOf(bytes: Buffer, file: string, signal: AbortSignal | undefined): Promise<Part[]> {
  return (await convertWorkbook(bytes, file, signal)).map(({ name, text }) => ({
    name,
    file: `${file} (${name})`,
    isConverted: true,
    async *open(): Chunks {
      for (let at = 0; at < text.length; at += 1 << 16) yield text.subarray(at, at + (1 << 16))
    },
  }))
}

async function choose(
  parts: Part[],
  file: string,
  { table, named, tryText }: Choice,
  textOf: (part: Part) => Promise<Part>,
): Promise<Part> {
  if (parts.length === 0) throw new TriprecError('BAD_FORMAT', `${file} is empty.`, { file })
  const list = (some: Part[]): string =>
    some
      .slice(0, 20)
      .map(({ name }) => check.show(name))
      .join(', ')
  if (named !== undefined) {
    const part = parts.find(({ name }) => name === named) ?? parts.find(({ name }) => baseOf(name) === named)
    if (part) return textOf(part)
    throw new TriprecError('BAD_FORMAT', `${file} has no ${check.show(named)}, but ${list(parts)}.`, { file })
  }
  if (parts.length === 1) return textOf(parts[0])

  const isUsual = (part: Part): boolean => tableNamedBy(part) === table
  const [fitting, refusals] = [[] as Part[], [] as TriprecError[]]
  for (const part of parts.toSorted((a, b) => Number(isUsual(b)) - Number(isUsual(a)))) {
    try {
      await tryText(await textOf(part))
      fitting.push(part)
    } catch (error) {
      if (!(error instanceof TriprecError) || error.code === 'ABORTED') throw error
      refusals.push(error)
    }
  }
  const best = fitting.length > 1 ? fitting.filter(isUsual) : fitting
  if (best.length === 1) return textOf(best[0])
  const advice = `Choose with \`sheets: { ${table}: 'NAME' }\` (--sheet ${table}=NAME).`
  if (fitting.length > 1)
    throw new TriprecError('AMBIGUOUS_DATA', `${file}: ${list(fitting)} could each be ${table}. ${advice}`, {
      file,
    })
  // A shapefile comes with text files, whose lack of columns is beside the point.
  const { code, message, details } = refusals.find((own) => /shapefile/.test(own.message)) ?? refusals[0]
  throw new TriprecError(code, `${message} None of ${list(parts)} fits ${table}. ${advice}`, details)
}

function baseOf(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1)
}

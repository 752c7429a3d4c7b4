// From text in any character set to UTF-8.

import { isAscii, isUtf8 } from 'node:buffer'
import iconv from 'iconv-lite'
import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import type { Warnings } from '../warnings.js'
import { type Chunks, countLines, peek } from './bytes.js'

/** Long runs of bytes that are no spaces or marks in Windows-1252, bytes that it lacks, and accents in UTF-8. */
const NOT_WESTERN =
  /(?![\x85\x95-\x97\xa0\xb7]{2})[\x80-\x9f\xa1-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]/
const HEADER_BYTES = 4096
const TELLING_WORDS: [iconv.Encoding, RegExp][] = [
  ['shift_jis', /緯度|名称|施設名|住所|所在地/],
  ['cp949', /위도|명칭|시설명|주소|소재지/],
  ['gb18030', /纬度|名称|地址/],
  ['big5', /緯度|名稱|地址/],
  ['euc-jp', /緯度|名称|施設名|住所|所在地/],
  ['windows-1250', /szerokość|długość|šířka|délka/i],
  ['windows-1251', /широта|название|наименование|адрес/i],
]

function markedEncoding(head: Buffer, name: string): string | undefined {
  const start = head.toString('hex', 0, 4)
  if (start.startsWith('efbbbf')) return 'utf-8'
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32'
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le'
  if (/^(feff|00(?!00)..00(?!00))/.test(start)) return 'utf-16be'
  if (head.subarray(0, 512).includes(0)) {
    const message = `${name} is not a text file. Give CSV, JSON, JSON Lines, GeoJSON, KML, GPX, a workbook, Parquet or zip.`
    throw new TriprecError('BAD_FORMAT', message, { file: name })
  }
  return undefined
}

function declaredEncoding(head: Buffer): string | undefined {
  const [, name = ''] = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head.toString('latin1', 0, 200)) ?? []
  // A file that says UTF-16 and has no zero bytes has been saved again.
  return iconv.encodingExists(name) && !/^utf/i.test(name) ? name : undefined
}

/** The character set in which the header has the words that nearly every table of places has. */
function toldEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, HEADER_BYTES)
  if (!start.subarray(0, -3).toString().slice(0, -1).includes('\ufffd')) return undefined
  return TELLING_WORDS.find(([encoding, words]) => words.test(iconv.decode(start, encoding)))?.[0]
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding)
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk))
  yield Buffer.from(decoder.end() ?? '')
}

/** The same bytes, cut so that no character of UTF-8 is split. */
async function* wholeCharacters(chunks: Chunks): Chunks {
  let held: Buffer = Buffer.alloc(0)
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk
    let end = bytes.length
    while (end > Math.max(0, bytes.length - 3) && bytes[end - 1] >> 6 === 2) end--
    if (end > 0 && bytes[end - 1] >> 6 === 3) end--
    else end = bytes.length
    yield bytes.subarray(0, end)
    held = bytes.subarray(end)
  }
  yield held
}

/** UTF-8, or else `encoding`, or else Windows-1252 where the odd bytes look like accents in Western text. Other scripts have long runs of them. */
async function* detect(
  chunks: Chunks,
  name: string,
  encoding: string | undefined,
  warnings: Warnings,
): Chunks {
  const decoder =
    encoding && !/^utf-?8$/i.test(encoding) ? iconv.getDecoder(encoding as iconv.Encoding) : undefined
  let seen: 'ascii' | 'utf-8' | 'legacy' = encoding && !decoder ? 'utf-8' : 'ascii'
  let line = 1
  for await (const chunk of wholeCharacters(chunks)) {
    if (seen !== 'legacy' && isUtf8(chunk)) {
      if (!isAscii(chunk)) seen = 'utf-8'
      yield chunk
    } else if (decoder && seen !== 'utf-8') {
      seen = 'legacy'
      yield Buffer.from(decoder.write(chunk))
    } else {
      const bytes = chunk.toString('latin1')
      const odd = bytes.search(NOT_WESTERN)
      if (seen === 'utf-8' || odd >= 0) {
        const before = seen === 'utf-8' ? chunk.toString().split('\ufffd', 1)[0] : bytes.slice(0, odd)
        line += before.split('\n').length - 1
        const message = `${name}, line ${line}: the text is not UTF-8. Save the file as UTF-8, or set \`encoding\` (--encoding), for example to windows-1251 or shift_jis.`
        throw new TriprecError('AMBIGUOUS_DATA', message, { file: name, line })
      }
      if (seen === 'ascii') warnings.add('GUESSED_ENCODING', () => `${name}, as Windows-1252`)
      seen = 'legacy'
      yield Buffer.from(iconv.decode(chunk, 'windows-1252'))
    }
    line += countLines(chunk)
  }
}

/** The result may still begin with a byte-order mark. */
export async function* readUtf8(
  chunks: Chunks,
  name: string,
  encoding: string | undefined,
  warnings: Warnings,
): Chunks {
  if (encoding && !iconv.encodingExists(encoding))
    throw check.invalid('encoding', 'the name of a character set', encoding)
  const plain = await peek(chunks, HEADER_BYTES)
  try {
    const stated = markedEncoding(plain.head, name) ?? encoding ?? declaredEncoding(plain.head)
    const known = stated ?? toldEncoding(plain.head)
    if (known && !stated) warnings.add('GUESSED_ENCODING', () => `${name}, as ${known}`)
    yield* known && /^(utf-?(16|32)|ucs)/i.test(known)
      ? transcode(plain.all, known)
      : detect(plain.all, name, known, warnings)
  } finally {
    await plain.close()
  }
}

import test from 'ava'
import { Numbering } from '../../dist/data/ids.js'
import { parseTime, parsePlainTime } from '../../dist/data/read/dates.js'
import { splitPlainLines } from '../../dist/data/read/plain-lines.js'
import { parseRecords, readRecords } from '../../dist/data/read/records.js'
import { seededRandom } from '../../dist/evaluation/statistics.js'

const random = seededRandom(1)
const any = (choices) => choices[Math.floor(random() * choices.length)]

/** Each record that has text as its line and cells, or the error's message. */
async function outcome(read, text, delimiter, size) {
  const bytes = Buffer.from(text)
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
  }
  const found = []
  try {
    for await (const { records, lineOf } of read(chunks(), 'file', { delimiter, header: [], skipLines: 0 }))
      records.forEach((cells, at) => found.push([lineOf(at), ...cells.map((cell) => cell.trim())]))
  } catch ({ message }) {
    return message
  }
  return found.filter(([, ...cells]) => cells.some(Boolean))
}

test('plain lines are split as the parser would, however the bytes arrive', async (t) => {
  const PLAIN = ['', 'a', ' b ', 'é東', '12.5', '"q"', '""', '"x,;\ty"', '"say ""hi"""', '""""']
  const ODD = ['5"', ' "q"', '"q" ', '"two\nlines"', '"open', 'a\rb', '"a"b']
  let plainFiles = 0
  for (let round = 0; round < 1500; round++) {
    const [delimiter, ending] = [any([',', ';', '\t']), any(['\n', '\r\n'])]
    const cell = () => any(random() < 0.03 ? ODD : PLAIN)
    const line = () => Array.from({ length: any([1, 3, 3, 4]) }, cell).join(delimiter)
    const text = Array.from({ length: 6 }, line).join(ending) + any([ending, ''])
    plainFiles += Boolean(splitPlainLines(`${text}\n`, delimiter))
    t.deepEqual(
      await outcome(readRecords, text, delimiter, any([1, 7, 30, 1000])),
      await outcome(parseRecords, text, delimiter, 1000),
      JSON.stringify(text),
    )
  }
  t.true(plainFiles > 500 && plainFiles < 1400, `${plainFiles} of the files are plain`)
})

test('a plain time is read as Date.parse and the general reader read it', (t) => {
  for (let round = 0; round < 2000; round++) {
    const text = new Date(random() * 4e12).toISOString().slice(0, 19) + any(['Z', '+05:30', '-11:00', ''])
    t.is(parsePlainTime(text).seconds, Date.parse(text.length === 19 ? `${text}Z` : text) / 1000)
    t.deepEqual(parsePlainTime(text), parseTime(text))
  }
  t.is(parsePlainTime('2023-02-29T10:00:00Z'), undefined)
})

test('ids are numbered as a Map would number them', (t) => {
  const [numbering, known] = [new Numbering(), new Map()]
  for (let round = 0; round < 50_000; round++) {
    const id = Array.from({ length: any([0, 1, 3, 7, 8]) }, () => any([...'\0\x7f01aé東'])).join('')
    if (numbering.find(id) !== known.get(id)) t.fail(JSON.stringify(id))
    if (!known.has(id)) known.set(id, known.size)
    if (numbering.of(id) !== known.get(id)) t.fail(JSON.stringify(id))
  }
  t.deepEqual(numbering.ids, [...known.keys()])
})

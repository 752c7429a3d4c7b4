// Finds the columns whose names are not the usual English ones: by words in other languages, and by their values.

import { isUnspaced, unaccented } from '../names.js'
import type { Guess, Sample } from '../read/columns.js'
import { parseDegrees } from '../read/numbers.js'
import { positionIn } from '../read/position.js'
import { textOf } from '../read/row.js'
import { CLOSING_DAYS, HEADER_WORDS, OTHER_THINGS } from './header-words.js'

/** This share of a column's cells must look right. */
const MOST = 0.7
/** In several languages, a longitude and a length have one word. */
const LENGTH_UNITS = new Set(['m', 'km', 'metros', 'meter'])

interface Column {
  position: number
  /** In lower case and without accents. */
  words: string[]
  /** Those that are not blank. */
  values: unknown[]
}

function wordsIn(header: string): string[] {
  const spaced = header.replaceAll(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
  return unaccented(spaced).match(/\p{L}+|\p{N}+/gu) ?? []
}

const lists = new Map<string, string[]>()

/** Zero if the header has none of the words. It is highest for a header that is only an early one. */
function fit({ words }: Column, list: string): number {
  const known = lists.get(list) ?? list.split(/\s+/)
  lists.set(list, known)
  const isIn = (word: string): boolean => {
    if (word.endsWith('$')) return words.some((own) => own.endsWith(word.slice(0, -1)))
    // German joins its words, as in Objektname.
    return words.some((own) =>
      isUnspaced(word) ? own.includes(word) : own === word || (word.length > 3 && own.endsWith(word)),
    )
  }
  const rank = known.findIndex(isIn)
  return rank < 0 ? 0 : (words.join('') === known[rank] ? 3 : 1 + 1 / (1 + words.length)) - rank / 1000
}

function mostly({ values }: Column, holds: (value: unknown) => boolean, share = MOST): boolean {
  return values.length > 0 && values.filter(holds).length >= share * values.length
}

const isText = (column: Column): boolean =>
  mostly(column, (value) => /\p{L}/u.test(textOf(value)) && !/^(http|www\.)|@/.test(textOf(value)))
const isDistinct = ({ values }: Column, share = MOST): boolean =>
  new Set(values.map(textOf)).size >= share * values.length
const isDegrees = (column: Column): boolean =>
  !column.words.some((word) => LENGTH_UNITS.has(word)) &&
  mostly(column, (value) => Math.abs(parseDegrees(value, column.words.join())) <= 180, 0.5)
const isPosition = (column: Column): boolean =>
  mostly(
    column,
    (value) =>
      Object.values(positionIn(value, column.words.join()).position).every(
        (own) => Math.abs(own) <= 180 && !Number.isInteger(own),
      ),
    0.5,
  )
/** A number of degrees has many decimals, or minutes and seconds. */
const isExact = (column: Column): boolean =>
  isDegrees(column) && mostly(column, (value) => /[.,]\d{3}|[°º]/.test(textOf(value)), 0.5)

class Guesser {
  readonly guess: Guess = { positions: {}, byValues: [] }
  readonly #columns: Column[]
  readonly #sample: Sample

  constructor(sample: Sample) {
    this.#sample = sample
    this.#columns = sample.header.map((name, position) => ({
      position,
      words: wordsIn(name.slice(0, 200)),
      values: sample.rows
        .map((row) => row[position])
        .filter((value) => (value ?? '') !== '' && !Number.isNaN(value)),
    }))
  }

  positionOf(field: string): number {
    return this.guess.positions[field] ?? this.#sample.found[field] ?? -1
  }

  has(field: string): boolean {
    return this.positionOf(field) >= 0 || this.#sample.named.includes(field)
  }

  /** Those that no field has. */
  get free(): Column[] {
    const taken = Object.values({ ...this.#sample.found, ...this.guess.positions })
    return this.#columns.filter((column) => !taken.includes(column.position))
  }

  /** The best first. */
  called(list: string, suits: (column: Column) => boolean): Column[] {
    const merit = (column: Column): number => fit(column, list) + Math.min(1, fit(column, HEADER_WORDS.place))
    return this.free
      .filter((column) => fit(column, list) > 0 && suits(column))
      .sort((a, b) => merit(b) - merit(a))
  }

  take(field: string, column: Column | undefined, isByValues = false): void {
    if (!column || this.has(field)) return
    this.guess.positions[field] = column.position
    if (isByValues) this.guess.byValues.push(field)
  }

  /** A column that has the usual name may still hold metres on a national grid, or an address. */
  findPosition(): void {
    const holds = (field: string, test: (column: Column) => boolean): boolean => {
      const column = this.#columns[this.positionOf(field)]
      return this.#sample.named.includes(field) || (column && (column.values.length === 0 || test(column)))
    }
    if (holds('lat', isDegrees) && holds('lon', isDegrees)) return
    const free = [
      ...this.free,
      ...['lat', 'lon'].flatMap((field) => this.#columns[this.positionOf(field)] ?? []),
    ]
    const best = (list: string): Column | undefined =>
      free
        .filter((column) => fit(column, list) > 0 && (isDegrees(column) || column.values.length === 0))
        .sort((a, b) => Number(isExact(b)) - Number(isExact(a)))[0]
    const isAxis = (axis: string) => (column: Column) =>
      isExact(column) &&
      column.words.some((word) =>
        new RegExp(`^(p|map|geo|coord|gps)?${axis}(\\P{sc=Latin}|coord|$)`, 'u').test(word),
      )
    const exact = free.filter(isExact)
    const pairs = [
      [best(HEADER_WORDS.lat), best(HEADER_WORDS.lon)],
      [free.find(isAxis('y')), free.find(isAxis('x'))],
    ]
    const [lat, lon] = pairs.find(([one, other]) => one && other && one !== other) ?? []
    if (lat && lon) return void Object.assign(this.guess.positions, { lat: lat.position, lon: lon.position })
    if (!this.#sample.isPositionNeeded) return
    const whole = holds('position', isPosition)
      ? this.#columns[this.positionOf('position')]
      : this.free.find(isPosition)
    if (whole) return void Object.assign(this.guess.positions, { lat: -1, lon: -1, position: whole.position })
    if (exact.length !== 2 || this.has('position')) return
    const [first, second] = exact[0].values.some((value) => Math.abs(parseDegrees(value)) > 90)
      ? exact.toReversed()
      : exact
    Object.assign(this.guess.positions, { lat: first.position, lon: second.position })
    this.guess.byValues.push('lat', 'lon')
  }

  findName(): void {
    // A column that is called "name" serves as the id too, and is found as that.
    if (this.#columns[this.positionOf('id')]?.words.join() === 'name') return
    const suits = (column: Column): boolean => isText(column) && isDistinct(column) && isOwn(column)
    const called = this.called(HEADER_WORDS.name, suits)
    // A "dénomination" in lower case says what sort of thing it is.
    this.take(
      'name',
      called.find((column) => !mostly(column, (value) => /^\p{Ll}/u.test(textOf(value)))) ?? called[0],
    )
    const id = this.#columns[this.positionOf('id')]
    if (!id || mostly(id, (value) => /\d/.test(textOf(value))))
      this.take(
        'name',
        this.called(
          HEADER_WORDS.place,
          (column) => suits(column) && fit(column, HEADER_WORDS.category) === 0,
        )[0],
      )
  }

  /** Of several, the one whose values are understood best. */
  async findCategory(): Promise<void> {
    // A layer of a map is its category only for want of a column.
    const isLayer = this.#columns[this.positionOf('category')]?.words.join() === 'folder'
    let columns =
      this.has('category') && !isLayer
        ? []
        : this.called(
            HEADER_WORDS.category,
            (column) =>
              (isText(column) || mostly(column, (value) => /^http.*#/.test(textOf(value)))) && isOwn(column),
          )
    if (columns.length > 1) {
      const { shareUnderstood } = await import('../kinds/other-languages.js')
      const merit = (column: Column): number =>
        shareUnderstood(column.values.map(textOf)) + new Set(column.values).size / 1000
      columns = columns.toSorted((a, b) => merit(b) - merit(a))
    }
    if (columns.length > 0) this.guess.positions.category = columns[0].position
  }
}

function isOwn(column: Column): boolean {
  return fit(column, OTHER_THINGS) === 0
}

export async function guessPlaceColumns(sample: Sample, needsId: boolean): Promise<Guess> {
  const guesser = new Guesser(sample)
  guesser.findPosition()
  guesser.findName()
  await guesser.findCategory()
  const isShort = (column: Column): boolean => column.words.length <= 4 && isOwn(column)
  const isAmount = (column: Column): boolean =>
    isShort(column) && mostly(column, (value) => /^\D{0,3}\d/.test(textOf(value)), 0.5)
  if (!guesser.free.some((column) => fit(column, CLOSING_DAYS) > 0))
    guesser.take('hours', guesser.called(HEADER_WORDS.hours, isShort)[0])
  for (const field of ['stay', 'price', 'popularity'] as const) {
    const columns = guesser.called(HEADER_WORDS[field], isAmount)
    if (columns.length === 1) guesser.take(field, columns[0])
  }
  if (needsId && guesser.positionOf('id') === sample.found.name) {
    const [id] = guesser.called(HEADER_WORDS.id, (column) => isDistinct(column, 1) && isOwn(column))
    if (id) guesser.guess.positions.id = id.position
  }
  const isLabel = (column: Column): boolean =>
    isText(column) &&
    isDistinct(column) &&
    isOwn(column) &&
    mostly(column, (value) => /^\D{3,60}$/.test(textOf(value)))
  if (!guesser.has('id'))
    guesser.take(
      'name',
      guesser.free.find(
        (column) => isLabel(column) && column.values.length > 2 && fit(column, HEADER_WORDS.category) === 0,
      ),
      true,
    )
  return guesser.guess
}

export async function guessCheckinColumns(sample: Sample): Promise<Guess> {
  const guesser = new Guesser(sample)
  guesser.findPosition()
  guesser.take('user', guesser.called(HEADER_WORDS.user, () => true)[0])
  const hasDigits = (column: Column): boolean => mostly(column, (value) => /\d/.test(String(value)))
  for (const field of ['time', 'date'] as const)
    guesser.take(field, guesser.called(HEADER_WORDS[field], hasDigits)[0])
  const places = guesser.called(
    HEADER_WORDS.place,
    (column) => isOwn(column) && fit(column, HEADER_WORDS.category) === 0,
  )
  guesser.take('poi', places.find((column) => fit(column, HEADER_WORDS.id) > 0) ?? places[0])
  guesser.take('name', guesser.called(HEADER_WORDS.name, (column) => fit(column, HEADER_WORDS.place) > 0)[0])
  await guesser.findCategory()
  return guesser.guess
}

// Reads a table of travel times or lengths: a row for each leg, or a square.

import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import { Growable } from '../growable.js'
import { fold } from '../names.js'
import type { TravelField } from '../options.js'
import type { PlaceRecord } from '../place.js'
import type { TableSummary } from '../read/column-use.js'
import { type Schema, plain } from '../read/columns.js'
import { AmountColumn } from '../read/numbers.js'
import { BadRow, type Row } from '../read/row.js'
import { type Reading, type Source, readTable } from '../read/table.js'
import { type Legs, minutesPerMetre } from './legs.js'

/** A column of amounts, and the minutes that one of its units takes. */
type Unit = [TravelField, number]

const NO_WAY = /^\+?(inf|infinity|null|unreachable|∞)$/i

/** Units that only the corner of a square table can give, each as so many of another. */
const LARGER_UNITS: [RegExp, TravelField, number][] = [
  [/^(miles?|mi)$/, 'metres', 1609.344],
  [/^(hours|hrs|h)$/, 'minutes', 60],
]

const NAMES: Record<TravelField, string> = {
  from: 'from fromid frompoi frompoiid fromplace source sourceid origin originid src start',
  to: 'to toid topoi topoiid toplace target targetid destination destinationid dest dst end',
  metres: 'metres meters distancem distancemetres distancemeters m distance dist length cost',
  kilometres: 'kilometres kilometers km distancekm',
  seconds: 'seconds secs sec s durationsec durationseconds travelseconds timeseconds',
  minutes: 'minutes mins min durationmin durationminutes travelminutes timemin timeminutes',
}

export async function readLegs(
  source: Source,
  role: 'distances' | 'durations' | 'rides',
  places: PlaceRecord[],
  speedKmh: number,
  reading: Reading,
): Promise<Legs> {
  const pace = minutesPerMetre(speedKmh)
  const lengths: Unit[] = [
    ['metres', pace],
    ['kilometres', 1000 * pace],
  ]
  const times: Unit[] = [
    ['seconds', 1 / 60],
    ['minutes', 1],
  ]
  const units = role === 'distances' ? [...lengths, ...times] : times
  const numbers = new Map(places.map(({ id }, index) => [id, index]))
  const labelled = labels(places, numbers)
  const schema: Schema<TravelField> = {
    role,
    names: NAMES,
    required: [['from'], ['to'], units.map(([field]) => field)],
    rivals: units.map(([field]) => field),
    // A list of legs without a header begins with a place, and a square does not.
    isOtherHeader: ([corner, ...heads]) =>
      heads.length > 1 &&
      labelled(corner) === undefined &&
      heads.filter((head) => labelled(head) !== undefined).length > heads.length * 0.7,
  }
  const [from, to] = [0, 1].map(() => new Growable(Uint32Array))
  const minutes = new AmountColumn(reading.options.decimal)
  const unlisted = (field: TravelField, id: string): BadRow =>
    new BadRow('UNLISTED_PLACE', field, `${check.show(id)} is not in the place file`)

  const addLeg = (row: Row<TravelField>, ends: number[], [field, factor]: Unit): void => {
    const hasNoWay = row.cells[row.positions[field]] === null || NO_WAY.test(String(row.value(field)))
    const amount = hasNoWay ? Infinity : minutes.parse(row, field)
    if (!(amount >= 0)) throw row.unreadable(field, 'is not a number of zero or more')
    check.atMost('entries in a travel table', 2 * (from.length + 1), LIMITS.tableEntries)
    from.push(ends[0])
    to.push(ends[1])
    minutes.push(amount * factor, row, field)
  }
  const readLeg = (row: Row<TravelField>): void => {
    const ends = (['from', 'to'] as const).map((field) => {
      const number = numbers.get(row.id(field))
      if (number === undefined) throw unlisted(field, row.id(field))
      return number
    })
    addLeg(row, ends, units.find(([unit]) => row.has(unit)) ?? units[0])
  }

  let matrix: { unit: Unit; targets: (number | undefined)[] } | undefined
  /** A square table has the places along its top and down its side. */
  const readMatrixRow = (row: Row<TravelField>): void => {
    if (!matrix) {
      matrix = { unit: unitOfMatrix(row, role, units), targets: row.header.map(labelled) }
      for (const head of row.header.slice(1).filter((own) => own && labelled(own) === undefined))
        reading.warnings.add('UNLISTED_PLACE', () => `${row.file}, column ${check.show(head)}`)
    }
    const { unit, targets } = matrix
    row.positions.from = 0
    const origin = labelled(row.id('from'))
    if (origin === undefined) throw unlisted('from', row.id('from'))
    targets.forEach((target, column) => {
      row.positions[unit[0]] = column
      const isKnown = row.content(unit[0]) !== undefined || NO_WAY.test(String(row.value(unit[0])))
      if (column > 0 && target !== undefined && target !== origin && isKnown)
        addLeg(row, [origin, target], unit)
    })
  }
  const use = (row: Row<TravelField>): void =>
    (row.delimiter && !row.has('to') ? readMatrixRow : readLeg)(row)
  await readTable(source, schema, reading, use, () => (role === 'distances' ? [] : ['metres', 'kilometres']))
  if (matrix) {
    const table = reading.tables.at(-1) as TableSummary
    Object.assign(table, { used: { [matrix.unit[0]]: ['a square table'] }, ignored: [] })
  }
  return { from: from.view(), to: to.view(), minutes: minutes.finish() }
}

/** Finds the place that a square table's label stands for: by its id, or else by a name that no other has. */
function labels(places: PlaceRecord[], byId: Map<string, number>): (label: string) => number | undefined {
  let byName: Map<string, number | undefined> | undefined
  return (label) => {
    if (byId.has(label.normalize())) return byId.get(label.normalize())
    byName ??= places.reduce((known, { name }, place) => {
      const key = fold(name)
      return known.set(key, known.has(key) ? undefined : place)
    }, new Map<string, number | undefined>())
    return byName.get(fold(label))
  }
}

/** From the corner cell. Lengths are metres unless it says otherwise, but a time has no usual unit. */
function unitOfMatrix(row: Row<TravelField>, role: string, units: Unit[]): Unit {
  const [corner] = row.header
  const words = [
    plain(corner),
    ...corner
      .toLowerCase()
      .split(/[^a-z]+/)
      .reverse(),
  ]
  for (const [pattern, smaller, factor] of LARGER_UNITS) {
    const base = words.some((word) => pattern.test(word)) && units.find(([field]) => field === smaller)
    if (base) return [smaller, base[1] * factor]
  }
  const named = (word: string): Unit | undefined =>
    units.find(([field]) => NAMES[field].split(' ').includes(word))
  const unit = words.map(named).find(Boolean) ?? (role === 'distances' && units[0])
  if (unit) return unit
  const message = `${row.file} is a square table whose unit is unknown. Write seconds or minutes in its first cell.`
  throw new TriprecError('AMBIGUOUS_DATA', message, { file: row.file })
}

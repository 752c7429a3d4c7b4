// Known travel times between places, from a file or a router, and the pace at which the rest is estimated.

import type { native } from '../addon.js'
import * as check from '../check.js'
import { LIMITS } from '../limits.js'
import { Pacer } from '../pacing.js'
import { Growable, groupRows, median } from './growable.js'
import type { TravelField } from './options.js'
import type { PlaceRecord } from './places.js'
import { metresBetween } from './positions.js'
import type { Schema } from './read/columns.js'
import { AmountColumn } from './read/numbers.js'
import { BadRow } from './read/row.js'
import { type Reading, type Source, readTable } from './read/table.js'

/** One entry for each known leg. `minutes` is infinite where there is no way. */
export interface Legs {
  from: Uint32Array
  to: Uint32Array
  minutes: Float64Array
}

const NO_WAY = /^\+?(inf|infinity|null|unreachable|∞)$/i

const NAMES: Record<TravelField, string> = {
  from: 'from fromid frompoi frompoiid fromplace source sourceid origin originid src start',
  to: 'to toid topoi topoiid toplace target targetid destination destinationid dest dst end',
  metres: 'metres meters distancem distancemetres distancemeters m distance dist length cost',
  kilometres: 'kilometres kilometers km distancekm',
  seconds: 'seconds secs sec s durationsec durationseconds travelseconds timeseconds',
  minutes: 'minutes mins min durationmin durationminutes travelminutes timemin timeminutes',
}

export function minutesPerMetre(speedKmh: number): number {
  return 60 / (speedKmh * 1000)
}

export async function readLegs(
  source: Source,
  role: 'distances' | 'durations' | 'rides',
  places: PlaceRecord[],
  speedKmh: number,
  reading: Reading,
): Promise<Legs> {
  const pace = minutesPerMetre(speedKmh)
  const lengths: [TravelField, number][] = [
    ['metres', pace],
    ['kilometres', 1000 * pace],
  ]
  const times: [TravelField, number][] = [
    ['seconds', 1 / 60],
    ['minutes', 1],
  ]
  const units = role === 'distances' ? [...lengths, ...times] : times
  const schema: Schema<TravelField> = {
    role,
    names: NAMES,
    required: [['from'], ['to'], units.map(([field]) => field)],
    rivals: units.map(([field]) => field),
  }
  const numbers = new Map(places.map(({ id }, index) => [id, index]))
  const [from, to] = [0, 1].map(() => new Growable(Uint32Array))
  const minutes = new AmountColumn(reading.options.decimal)

  await readTable(source, schema, reading, (row) => {
    const ends = (['from', 'to'] as const).map((field) => {
      const number = numbers.get(row.id(field))
      if (number === undefined)
        throw new BadRow('UNLISTED_PLACE', field, `${check.show(row.id(field))} is not in the place file`)
      return number
    })
    const [field, factor] = units.find(([unit]) => row.has(unit)) ?? units[0]
    const hasNoWay = row.cells[row.positions[field]] === null || NO_WAY.test(String(row.value(field)))
    const amount = hasNoWay ? Infinity : minutes.parse(row, field)
    if (!(amount >= 0)) throw row.unreadable(field, 'is not a number of zero or more')
    check.atMost('entries in a travel table', 2 * (from.length + 1), LIMITS.tableEntries)
    from.push(ends[0])
    to.push(ends[1])
    minutes.push(amount * factor, row, field)
  })
  return { from: from.view(), to: to.view(), minutes: minutes.finish() }
}

/** The table for the addon. A leg given in one direction only is taken to hold for both. */
export async function tabulate(
  legs: Legs,
  count: number,
  { options, warnings }: Reading,
): Promise<native.TravelTable> {
  const [leaving, reaching] = [groupRows(legs.from, count), groupRows(legs.to, count)]
  const [starts, to] = [new Uint32Array(count + 1), new Growable(Uint32Array)]
  const minutes = new Growable(Float64Array)
  const pacer = new Pacer(options.signal)
  for (let place = 0; place < count; place++) {
    const known = new Map<number, number>()
    for (const leg of leaving.rows.subarray(leaving.starts[place], leaving.starts[place + 1])) {
      const earlier = known.get(legs.to[leg])
      if (earlier === legs.minutes[leg])
        warnings.add('REPEATED_ROW', () => 'the travel table has a pair twice')
      else if (earlier !== undefined) warnings.add('CONFLICTING_DISTANCE')
      known.set(legs.to[leg], Math.min(earlier ?? Infinity, legs.minutes[leg]))
    }
    const back = new Map<number, number>()
    for (const leg of reaching.rows.subarray(reaching.starts[place], reaching.starts[place + 1])) {
      back.set(legs.from[leg], Math.min(back.get(legs.from[leg]) ?? Infinity, legs.minutes[leg]))
    }
    const row = [...new Map([...back, ...known])].filter(([other]) => other !== place)
    for (const [other, time] of row.sort((a, b) => a[0] - b[0])) {
      to.push(other)
      minutes.push(time)
    }
    starts[place + 1] = to.length
    if (pacer.isDue(row.length + 1)) await pacer.rest()
  }
  return { starts, to: to.view(), minutes: minutes.view() }
}

/** The table's median minutes for a metre of straight line, over its longer half. Undefined if it shows none. */
export function measuredPace(
  { starts, to, minutes }: native.TravelTable,
  places: PlaceRecord[],
): number | undefined {
  const sample: { metres: number; pace: number }[] = []
  const step = Math.ceil(to.length / 20_000)
  for (let entry = 0, place = 0; entry < to.length; entry += step) {
    while (starts[place + 1] <= entry) place++
    const metres = metresBetween(places[place], places[to[entry]])
    const pace = minutes[entry] / metres
    if (pace > 1e-6 && pace < 100) sample.push({ metres, pace })
  }
  // Short legs wind more than the long ones that the pace is used for.
  const middle = median(sample.map(({ metres }) => metres))
  const pace = median(sample.filter(({ metres }) => metres >= middle).map((leg) => leg.pace))
  return pace || undefined
}

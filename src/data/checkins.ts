// Reads check-ins into columns.

import * as check from '../check.js'
import { LIMITS } from '../limits.js'
import { Pacer } from '../pacing.js'
import { Growable, median } from './growable.js'
import { Numbering } from './ids.js'
import type { CheckinField } from './options.js'
import { PLACE_DETAILS, PLACE_ID, type GivenPlace, readableName } from './places.js'
import type { Schema } from './read/columns.js'
import { parseDegrees } from './read/numbers.js'
import { BadRow, type Row } from './read/row.js'
import { type Reading, type Source, readTable } from './read/table.js'
import { PLAUSIBLE_SECONDS, TimeColumn } from './read/times.js'

/** One value for each check-in, in the order of the file. */
export interface Checkins {
  users: Numbering
  user: Uint32Array
  /** An index into the places that {@link readCheckins} returns. */
  place: Uint32Array
  /** Seconds since 1970. `end` is `start` unless the file gives it. */
  start: Float64Array
  end: Float64Array
  /** 0 where the row names no trip. Equal numbers mean one trip only within one user. */
  trip: Uint32Array
  /** A hash of the row's own id; 0 where it has none. */
  identity: Uint32Array
}

const SCHEMA: Schema<CheckinField> = {
  role: 'checkins',
  names: {
    user: 'userid user uid visitorid visitor travellerid travelerid traveller traveler personid customerid username',
    poi: `${PLACE_ID} ${PLACE_DETAILS.name}`,
    time: 'datetaken timestamp datetime utctimestamp utctime starttime checkintime checkinat checkedinat visittime visitedat arrivaltime arrival takenat localtime unixtime timestampms time ts start createdat',
    date: 'date checkindate visitdate day',
    endTime: 'endtime departuretime departure checkouttime leftat end',
    trip: 'tripid seqid trajid trailid trajectoryid sequenceid sessionid trip trajectory trail',
    checkinId: 'checkinid photoid visitid eventid id',
    ...PLACE_DETAILS,
    name: `${PLACE_DETAILS.name} name`,
  },
  required: [['user'], ['poi'], ['time', 'date']],
}

/** FNV-1a, never 0. */
function hash(text: string): number {
  let value = 0x811c9dc5
  for (let index = 0; index < text.length; index++)
    value = Math.imul(value ^ text.charCodeAt(index), 0x01000193)
  return value >>> 0 || 1
}

/** A date column and a time-of-day column are read together. */
function timeCell(row: Row<CheckinField>, field: CheckinField): unknown {
  const value = row.value(field)
  if (!row.has('date') || field === 'date' || check.isDate(value)) return value
  const clock = String(value).replace(/^(\d\d?)[.h]?(\d\d)$/, '$1:$2')
  return /^\d\d?:\d\d/.test(clock) ? `${row.text('date')} ${clock}` : value
}

/** Gathers places from the check-ins' own columns, in a way that does not depend on the order of the rows. */
class Sightings {
  readonly #seen = new Map<
    number,
    { lats: number[]; lons: number[]; placeholder?: number; name: string; category: string }
  >()

  add(place: number, row: Row<CheckinField>): void {
    const seen = this.#seen.get(place) ?? { lats: [], lons: [], name: '', category: '' }
    this.#seen.set(place, seen)
    const [lat, lon] = [parseDegrees(row.value('lat')), parseDegrees(row.value('lon'))]
    // 0, 0 and -1, -1 stand for an unknown position, and must not outvote a known one.
    if (lat === lon && (lat === 0 || lat === -1)) seen.placeholder = lat
    else if (!Number.isNaN(lat + lon)) {
      seen.lats.push(lat)
      seen.lons.push(lon)
    }
    for (const field of ['name', 'category'] as const) {
      const text = row.text(field)
      if (text && (!seen[field] || text < seen[field])) seen[field] = text
    }
  }

  places(ids: string[]): GivenPlace[] {
    return [...this.#seen].map(([place, { lats, lons, placeholder = NaN, name, category }]) => {
      const [lat, lon] = lats.length > 0 ? [median(lats), median(lons)] : [placeholder, placeholder]
      const id = ids[place]
      return {
        id,
        name: readableName(name) || id,
        lat,
        lon,
        category,
        hours: '',
        stay: NaN,
        popularity: NaN,
        price: NaN,
      }
    })
  }
}

/** Without `listed` places, they come from the check-ins; `needsPositions` then asks for their coordinates. */
export async function readCheckins(
  source: Source,
  listed: GivenPlace[] | undefined,
  needsPositions: boolean,
  reading: Reading,
): Promise<{ checkins: Checkins; places: GivenPlace[] }> {
  const [users, places, trips] = [new Numbering(), new Numbering(), new Numbering()]
  const [user, place, trip, identity] = [0, 1, 2, 3].map(() => new Growable(Uint32Array))
  const dates = { order: reading.options.dateOrder }
  const [starts, ends] = [new TimeColumn(reading.options, dates), new TimeColumn(reading.options, dates)]
  const rowsWithEnd = new Growable(Uint32Array)
  const sightings = new Sightings()
  for (const { id } of listed ?? []) places.of(id)

  const schema: Schema<CheckinField> = {
    ...SCHEMA,
    // Where the date column is named, only a time of day may join it.
    names: reading.options.columns?.checkins?.date ? { ...SCHEMA.names, time: 'time' } : SCHEMA.names,
    required: !listed && needsPositions ? [...SCHEMA.required, ['lat'], ['lon']] : SCHEMA.required,
  }
  await readTable(source, schema, reading, (row) => {
    const [userId, placeId, tripId] = [
      row.id('user'),
      row.id('poi'),
      row.content('trip') === undefined ? undefined : row.optionalId('trip'),
    ]
    const timeField = row.has('time') ? 'time' : 'date'
    const start = starts.parse(timeCell(row, timeField), row, timeField)
    const end =
      row.content('endTime') === undefined ? undefined : ends.parse(timeCell(row, 'endTime'), row, 'endTime')
    const placeNumber = listed && row.value('lat') === undefined ? places.find(placeId) : places.of(placeId)
    if (placeNumber === undefined)
      throw new BadRow('UNLISTED_PLACE', 'poi', `${check.show(placeId)} is not in the place file`)
    check.atMost('places', places.ids.length, LIMITS.places)
    check.atMost('check-ins', user.length + 1, LIMITS.checkins)

    if (placeNumber >= (listed?.length ?? 0)) sightings.add(placeNumber, row)
    if (end) {
      rowsWithEnd.push(user.length)
      ends.push(end)
    }
    starts.push(start)
    user.push(users.of(userId))
    place.push(placeNumber)
    trip.push(tripId === undefined ? 0 : trips.of(tripId) + 1)
    identity.push(row.content('checkinId') === undefined ? 0 : hash(row.text('checkinId')))
  })

  const pacer = new Pacer(reading.options.signal)
  const start = await starts.finish(pacer)
  const end = withEnds(start, rowsWithEnd.view(), await ends.finish(pacer), reading)
  const isWrong = (seconds: number): boolean =>
    seconds < PLAUSIBLE_SECONDS[0] || seconds > PLAUSIBLE_SECONDS[1]
  const wrong = start.reduce((count, seconds) => count + Number(isWrong(seconds)), 0)
  reading.warnings.add('WRONG_CLOCK', () => new Date((start.find(isWrong) ?? 0) * 1000).toISOString(), wrong)
  return {
    checkins: {
      users,
      user: user.view(),
      place: place.view(),
      start,
      end,
      trip: trip.view(),
      identity: identity.view(),
    },
    places: [...(listed ?? []), ...sightings.places(places.ids)],
  }
}

function withEnds(
  start: Float64Array,
  rows: Uint32Array,
  given: Float64Array,
  { warnings }: Reading,
): Float64Array {
  const end = rows.length > 0 ? start.slice() : start
  rows.forEach((row, index) => {
    if (given[index] < start[row]) warnings.add('NEGATIVE_VISIT')
    else end[row] = given[index]
  })
  return end
}

// Reads check-ins into columns.

import * as check from '../../check.js'
import { LIMITS } from '../../limits.js'
import { Pacer } from '../../pacing.js'
import { Growable } from '../growable.js'
import { Numbering, hash } from '../ids.js'
import type { CheckinField } from '../options.js'
import type { GivenPlace } from '../place.js'
import { OTHER_DETAILS, PLACE_DETAILS, PLACE_ID } from '../places/columns.js'
import type { Schema } from '../read/columns.js'
import { readPosition } from '../read/position.js'
import { BadRow, type Row, textOf } from '../read/row.js'
import { type Reading, type Source, readTable } from '../read/table.js'
import { PLAUSIBLE_SECONDS, TimeColumn } from '../read/times.js'
import { Sightings } from './sightings.js'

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

const [CODE, DEGREES, TWITTER_TIME] = [/^\w+$/, /^-?\d{1,3}\.\d+$/, /^\w{3} \w{3} \d\d \d\d:/]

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
  otherNames: {
    ...OTHER_DETAILS,
    user: 'nsid ownerid owner userid',
    poi: 'attractionid poiid placeid venueid',
    time: 'takenunix datetakenunix unixtimestamp',
    name: 'poiname placename venuename',
  },
  required: [['user'], ['poi'], ['time', 'date']],
  prefixed: ['lat', 'lon', 'name', 'category'],
  guess: async (sample) => (await import('../places/guess-columns.js')).guessCheckinColumns(sample),
  onlyIfMissing: true,
  layouts: [
    // SNAP's Gowalla and Brightkite.
    [
      [CODE, 'user'],
      [/^\d{4}-\d\d-\d\dT/, 'time'],
      [DEGREES, 'lat'],
      [DEGREES, 'lon'],
      [CODE, 'poi'],
    ],
    // Foursquare's New York and Tokyo.
    [
      [CODE, 'user'],
      [/^[\da-f]{24}$/, 'poi'],
      [CODE],
      [/\D/, 'category'],
      [DEGREES, 'lat'],
      [DEGREES, 'lon'],
      [/^-?\d+$/],
      [TWITTER_TIME, 'time'],
    ],
    // Foursquare's whole world, whose places are in a file of their own.
    [[CODE, 'user'], [/^[\da-f]{24}$/, 'poi'], [TWITTER_TIME, 'time'], [/^-?\d+$/]],
  ],
}

const POSITION: CheckinField[][] = [
  ['lat', 'position'],
  ['lon', 'position'],
]

/** A date column and a time-of-day column are read together. */
function timeCell(row: Row<CheckinField>, position: number): unknown {
  const { date } = row.positions
  const value = row.valueAt(position)
  if (date < 0 || position === date || check.isDate(value)) return value
  const clock = String(value).replace(/^(\d\d?)[.h]?(\d\d)$/, '$1:$2')
  return /^\d\d?:\d\d/.test(clock) ? `${row.text('date')} ${clock}` : value
}

/** The check-ins that have no place yet. */
export interface Unplaced {
  rows: Uint32Array
  lat: Float64Array
  lon: Float64Array
}

export interface ReadCheckins {
  checkins: Checkins
  /** The listed places, and then those that only the check-ins describe. */
  places: GivenPlace[]
  unplaced: Unplaced
}

function schemaFor(hasList: boolean, needsPositions: boolean, { options }: Reading): Schema<CheckinField> {
  const place: CheckinField[][] = hasList
    ? POSITION.map((fields) => ['poi', ...fields])
    : [['poi'], ...(needsPositions ? POSITION : [])]
  return {
    ...SCHEMA,
    // Where the date column is named, only a time of day may join it.
    names: options.columns?.checkins?.date ? { ...SCHEMA.names, time: 'time' } : SCHEMA.names,
    otherNames: { ...SCHEMA.otherNames, ...(options.columns?.checkins?.date && { time: undefined }) },
    required: [['user'], place[0], ['time', 'date'], ...place.slice(1)],
  }
}

/** Without `listed` places, they come from the check-ins; `needsPositions` then asks for their coordinates. */
export async function readCheckins(
  source: Source,
  listed: GivenPlace[] | undefined,
  needsPositions: boolean,
  reading: Reading,
): Promise<ReadCheckins> {
  const [users, places, trips] = [new Numbering(), new Numbering(), new Numbering()]
  const [user, place, trip, identity, rowsWithEnd, unplaced] = Array.from(
    { length: 6 },
    () => new Growable(Uint32Array),
  )
  const [lats, lons] = [new Growable(Float64Array), new Growable(Float64Array)]
  const dates = { order: reading.options.dateOrder }
  const [starts, ends] = [new TimeColumn(reading.options, dates), new TimeColumn(reading.options, dates)]
  const sightings = new Sightings()
  for (const { id } of listed ?? []) places.of(id)
  const listedCount = places.ids.length
  const list =
    'pois' in reading.options && reading.options.pois ? 'the place file' : 'the extract, and has no position'

  // These two run for every row, so they take each column's position by name, which is quicker than by a key.
  /** Undefined for a check-in that has only a position. */
  const placeOf = (row: Row<CheckinField>): number | undefined => {
    const at = row.positions
    const hasPosition =
      row.valueAt(at.lat) !== undefined || (at.position >= 0 && !Number.isNaN(readPosition(row).lat))
    const given = row.optionalId('poi', at.poi)
    if (listed && hasPosition && given === undefined) return undefined
    const id = given ?? row.id('poi')
    const number = listed && !hasPosition ? places.find(id) : places.of(id)
    if (number === undefined) throw new BadRow('UNLISTED_PLACE', 'poi', `${check.show(id)} is not in ${list}`)
    check.atMost('places', places.ids.length, LIMITS.places)
    return number
  }
  const use = (row: Row<CheckinField>): void => {
    const at = row.positions
    const userId = row.optionalId('user', at.user) ?? row.id('user')
    const tripId = row.contentAt(at.trip) === undefined ? undefined : row.optionalId('trip', at.trip)
    const start =
      at.time >= 0
        ? starts.parse(timeCell(row, at.time), row, 'time')
        : starts.parse(timeCell(row, at.date), row, 'date')
    const hasEnd = row.contentAt(at.endTime) !== undefined
    const end = hasEnd ? ends.parse(timeCell(row, at.endTime), row, 'endTime') : undefined
    const ownId = row.contentAt(at.checkinId)
    const placeNumber = placeOf(row)
    check.atMost('check-ins', user.length + 1, LIMITS.checkins)

    if (placeNumber === undefined) {
      const { lat, lon } = readPosition(row)
      if (Number.isNaN(lat + lon)) throw row.unreadable(row.has('lat') ? 'lat' : 'position', 'is no position')
      unplaced.push(user.length)
      lats.push(lat)
      lons.push(lon)
    } else if (placeNumber >= listedCount) sightings.add(placeNumber - listedCount, row)
    if (end) {
      rowsWithEnd.push(user.length)
      ends.push(end)
    }
    starts.push(start)
    user.push(users.of(userId))
    place.push(placeNumber ?? 0)
    if (tripId !== undefined) trip.set(user.length - 1, trips.of(tripId) + 1)
    if (ownId !== undefined)
      identity.set(user.length - 1, hash(typeof ownId === 'string' ? ownId : textOf(ownId)))
  }
  await readTable(source, schemaFor(Boolean(listed), needsPositions, reading), reading, use, (has) => {
    const hasOwnPlaces = places.ids.length > listedCount
    const unread: CheckinField[] = hasOwnPlaces ? [] : ['name', 'category']
    if (!hasOwnPlaces && unplaced.length === 0) unread.push('lat', 'lon', 'position')
    return has('lat') && has('lon') ? [...unread, 'position'] : unread
  })

  const pacer = new Pacer(reading.options.signal)
  const start = await starts.finish(pacer)
  const end = withEnds(start, rowsWithEnd.view(), await ends.finish(pacer), reading)
  warnOfWrongClocks(start, reading)
  return {
    checkins: {
      users,
      user: user.view(),
      place: place.view(),
      start,
      end,
      trip: trip.padded(user.length),
      identity: identity.padded(user.length),
    },
    places: [...(listed ?? []), ...sightings.places(places.ids.slice(listedCount))],
    unplaced: { rows: unplaced.view(), lat: lats.view(), lon: lons.view() },
  }
}

function warnOfWrongClocks(times: Float64Array, { warnings }: Reading): void {
  const [earliest, latest] = PLAUSIBLE_SECONDS
  for (let row = 0; row < times.length; row++) {
    const seconds = times[row]
    if (seconds < earliest || seconds > latest)
      warnings.add('WRONG_CLOCK', () => new Date(seconds * 1000).toISOString())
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

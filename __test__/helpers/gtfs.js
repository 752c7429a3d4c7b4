// Simulated GTFS feeds, and a reader of any feed that shares nothing with the product's.

import { readFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import { strToU8, unzipSync, zipSync } from 'fflate'
import { DateTime } from 'luxon'
import { createDataset, train } from 'triprec'
import { temporary } from './files.js'
import { at } from './town.js'

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday']

export const secondsOf = (time) => time.split(':').reduce((sum, part) => 60 * sum + Number(part), 0)
export const timeOf = (seconds) =>
  [seconds / 3600, (seconds / 60) % 60, seconds % 60]
    .map((part) => String(Math.floor(part)).padStart(2, '0'))
    .join(':')

function csv(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))]
  const cell = (value = '') => (/[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value)
  return [columns, ...rows.map((row) => columns.map((key) => cell(row[key])))]
    .map((row) => `${row.join()}\n`)
    .join('')
}

/** Laid out in metres, as a `Town` is. A table is a list of rows, or the text or the bytes of its file. */
export class Feed {
  constructor(zone = 'Europe/Rome') {
    const everyDay = Object.fromEntries(WEEKDAYS.map((day) => [day, 1]))
    this.tables = {
      agency: [
        { agency_name: 'Simulated Transit', agency_url: 'https://example.com', agency_timezone: zone },
      ],
      calendar: [{ service_id: 'daily', ...everyDay, start_date: '20250101', end_date: '20251231' }],
    }
  }

  add(table, row) {
    this.tables[table] ??= []
    this.tables[table].push(row)
    return this
  }

  stop(id, east, north, more) {
    const { lat, lon } = at(east, north)
    return this.add('stops', {
      stop_id: id,
      stop_name: `Stop ${id}`,
      stop_lat: lat.toFixed(7),
      stop_lon: lon.toFixed(7),
      ...more,
    })
  }

  /** A call is a stop, its time in seconds or else undefined, and any further columns. */
  trip(id, line, calls, more) {
    if (!this.tables.routes?.some((route) => route.route_id === line))
      this.add('routes', { route_id: line, route_short_name: line, route_type: 3 })
    for (const [index, [stop, seconds, own]] of calls.entries()) {
      const time = seconds === undefined ? '' : timeOf(seconds)
      this.add('stop_times', {
        trip_id: id,
        arrival_time: time,
        departure_time: time,
        stop_id: stop,
        stop_sequence: 10 * index,
        ...own,
      })
    }
    return this.add('trips', { trip_id: id, route_id: line, service_id: 'daily', ...more })
  }

  /** Both ways, every so many minutes, and with so many from stop to stop. */
  line(name, stops, { every = 10, hop = 4, from = '06:00:00', to = '22:00:00' } = {}) {
    for (const [way, own] of [stops, stops.toReversed()].entries())
      for (let start = secondsOf(from); start <= secondsOf(to); start += 60 * every)
        this.trip(
          `${name}-${way}-${timeOf(start)}`,
          name,
          own.map((stop, index) => [stop, start + 60 * hop * index]),
        )
    return this
  }

  /** By their names. */
  get files() {
    const file = ([name, rows]) => [`${name}.txt`, Array.isArray(rows) ? csv(rows) : rows]
    return Object.fromEntries(Object.entries(this.tables).map(file))
  }

  get zip() {
    return zipOf(this.files)
  }
}

export function zipOf(files) {
  const entries = Object.entries(files).map(([name, own]) => [
    name,
    typeof own === 'string' ? strToU8(own) : own,
  ])
  return temporary(zipSync(Object.fromEntries(entries), { level: 1 }), 'feed.zip')
}

/** A place is an id, its metres east and north, and any further columns. */
export function datasetOf(places, gtfs, options) {
  const pois = places.map(([id, east, north, more]) => ({
    id,
    name: id,
    category: 'Museum',
    ...at(east, north),
    ...more,
  }))
  return createDataset({ pois, gtfs, timeZone: 'Europe/Rome', ...options })
}

export const cityOf = async (...given) => train(await datasetOf(...given))

export function metresBetween(from, to) {
  const [first, second, east] = [from.lat, to.lat, to.lon - from.lon].map(
    (degrees) => (degrees * Math.PI) / 180,
  )
  const haversine =
    Math.sin((second - first) / 2) ** 2 + Math.cos(first) * Math.cos(second) * Math.sin(east / 2) ** 2
  return 2 * 6_371_008.8 * Math.asin(Math.sqrt(haversine))
}

export class Published {
  #callsOf = new Map()

  constructor(path) {
    const files = unzipSync(readFileSync(path), { filter: ({ name }) => name !== 'shapes.txt' })
    const table = (name) =>
      parse(Buffer.from(files[`${name}.txt`] ?? ''), { columns: true, trim: true, bom: true })
    const byId = (name, key) => new Map(table(name).map((row) => [row[key], row]))
    this.zone = table('agency')[0].agency_timezone
    this.stops = byId('stops', 'stop_id')
    for (const stop of this.stops.values())
      Object.assign(stop, { lat: Number(stop.stop_lat), lon: Number(stop.stop_lon) })
    this.routes = byId('routes', 'route_id')
    this.trips = byId('trips', 'trip_id')
    this.calendar = byId('calendar', 'service_id')
    this.exceptions = new Map(
      table('calendar_dates').map((row) => [`${row.service_id} ${row.date}`, row.exception_type]),
    )
    this.frequencies = table('frequencies')
    this.transfers = new Map(table('transfers').map((row) => [`${row.from_stop_id} ${row.to_stop_id}`, row]))
    // Millions of rows, none with a quotation mark. Each is only read when its trip is asked for.
    const [header, ...lines] = Buffer.from(files['stop_times.txt']).toString().trim().split(/\r?\n/)
    this.columns = header.split(',')
    const column = this.columns.indexOf('trip_id')
    for (const line of lines) {
      const id = line.split(',', column + 1)[column]
      if (!this.#callsOf.get(id)?.push(line)) this.#callsOf.set(id, [line])
    }
  }

  /** With their times in seconds. Blank ones are spread by the distance from stop to stop. */
  calls(tripId) {
    const row = (line) =>
      Object.fromEntries(line.split(',').map((cell, index) => [this.columns[index], cell.trim()]))
    const rows = this.#callsOf
      .get(tripId)
      .map(row)
      .sort((a, b) => a.stop_sequence - b.stop_sequence)
    let metres = 0
    const calls = rows.map((own, index) => ({
      stop: own.stop_id,
      arrival: own.arrival_time ? secondsOf(own.arrival_time) : undefined,
      departure: own.departure_time ? secondsOf(own.departure_time) : undefined,
      mayBoard: own.pickup_type !== '1',
      mayAlight: own.drop_off_type !== '1',
      metres: (metres += metresBetween(
        ...[rows[index - 1] ?? own, own].map(({ stop_id }) => this.stops.get(stop_id)),
      )),
    }))
    return calls.map((call, index) => {
      if (call.arrival !== undefined) return call
      const isGiven = ({ arrival }) => arrival !== undefined
      const [from, to] = [calls.slice(0, index).findLast(isGiven), calls.slice(index).find(isGiven)]
      const share = (call.metres - from.metres) / (to.metres - from.metres)
      const time = Math.round(from.departure + share * (to.arrival - from.departure))
      return { ...call, arrival: time, departure: time, isBlank: true }
    })
  }

  /** For each run of the trip on the dates around an instant: what to add to its calls' times. All in seconds. */
  origins(tripId, instant) {
    const service = this.trips.get(tripId).service_id
    const [weekly, first] = [this.calendar.get(service), this.calls(tripId)[0].departure]
    const shifts = this.frequencies
      .filter((row) => row.trip_id === tripId)
      .flatMap(({ start_time, end_time, headway_secs }) => {
        const length = Math.ceil((secondsOf(end_time) - secondsOf(start_time)) / headway_secs)
        return Array.from({ length }, (_, run) => secondsOf(start_time) + run * headway_secs - first)
      })
    return [-2, -1, 0, 1].flatMap((days) => {
      const noon = DateTime.fromSeconds(instant, { zone: this.zone })
        .plus({ days })
        .startOf('day')
        .set({ hour: 12 })
      const date = noon.toFormat('yyyyMMdd')
      const isWeekly =
        weekly?.[WEEKDAYS[noon.weekday - 1]] === '1' && weekly.start_date <= date && date <= weekly.end_date
      const runs = { 1: true, 2: false }[this.exceptions.get(`${service} ${date}`)] ?? isWeekly
      return runs
        ? (shifts.length > 0 ? shifts : [0]).map((shift) => noon.toSeconds() - 12 * 3600 + shift)
        : []
    })
  }

  /** The row that holds for a change, if any does. */
  transfer(from, to) {
    const [froms, tos] = [from, to].map((id) => [id, this.stops.get(id).parent_station].filter(Boolean))
    return froms.flatMap((one) => tos.map((other) => this.transfers.get(`${one} ${other}`))).find(Boolean)
  }

  has({ tripId, from, to, line, departureTime, arrivalTime }) {
    if (!this.trips.has(tripId)) return false
    const [calls, route] = [this.calls(tripId), this.routes.get(this.trips.get(tripId).route_id)]
    const [leaves, arrives] = [departureTime, arrivalTime].map((time) => Date.parse(time) / 1000)
    const isAt = (call, time, instant) => Math.abs(time - instant) <= (call.isBlank ? 2 : 0)
    const runs = (origin) => {
      const boards = calls.findIndex(
        (own) => own.stop === from.id && own.mayBoard && isAt(own, origin + own.departure, leaves),
      )
      const alights = (own) => own.stop === to.id && own.mayAlight && isAt(own, origin + own.arrival, arrives)
      return boards >= 0 && calls.slice(boards + 1).some(alights)
    }
    return (
      line === (route.route_short_name || route.route_long_name) && this.origins(tripId, leaves).some(runs)
    )
  }
}

/** All that is wrong with a trip's rides, walks and budget, by the feeds and by straight lines. */
export function faultsOf(trip, { budgetMinutes, maxWalkMinutes = 45, speedKmh = 4 }, feeds) {
  const faults = []
  const minutes = (time) => Date.parse(time) / 60_000
  const isForced = (index) => trip.remarks.some(({ code, stop }) => code === 'long-walk' && stop === index)
  for (const [index, stop] of trip.stops.entries()) {
    const ensure = (holds, what) =>
      holds || faults.push(`${what}, on the way to ${stop.name} at ${stop.arrivalTime}`)
    const before = trip.stops[index - 1]
    ensure(
      stop.arrivalMinutes + stop.waitMinutes + stop.stayMinutes <= budgetMinutes + 1e-6,
      'over the budget',
    )
    if (before?.day !== stop.day) continue
    const left = before.arrivalMinutes + before.waitMinutes + before.stayMinutes
    ensure(Math.abs(left + stop.travelMinutes - stop.arrivalMinutes) < 1e-6, 'the times do not add up')
    ensure((stop.mode === 'ride') === Boolean(stop.rides), 'a ride has no vehicle')
    ensure(stop.rides || stop.travelMinutes <= maxWalkMinutes || isForced(index), 'too long a walk')
    let [here, clock, last] = [before, minutes(before.departureTime), undefined]
    const walkTo = (there, by) => {
      const walk = (metresBetween(here, there) * 0.06) / speedKmh
      ensure(clock + walk <= minutes(by) + 0.02, `there is no time to walk to ${there.name}`)
      ensure(!stop.rides || walk <= maxWalkMinutes, `too long a walk to ${there.name}`)
    }
    for (const ride of stop.rides ?? []) {
      const feed = feeds.find((own) => own.has(ride))
      ensure(feed, `no feed has ${JSON.stringify(ride)}`)
      ensure(ride.walkMinutes <= maxWalkMinutes, `too long a walk to ${ride.from.name}`)
      walkTo(feed?.stops.get(ride.from.id) ?? ride.from, ride.departureTime)
      const rule = feed && last === feed ? feed.transfer(here.stop_id, ride.from.id) : undefined
      const spare = 60 * (minutes(ride.departureTime) - clock) + 1e-3
      ensure(
        !last || (rule?.transfer_type !== '3' && spare >= (rule?.min_transfer_time ?? 120)),
        'a connection is missed',
      )
      ;[here, clock, last] = [feed?.stops.get(ride.to.id) ?? ride.to, minutes(ride.arrivalTime), feed]
    }
    walkTo(stop, stop.arrivalTime)
  }
  return faults
}

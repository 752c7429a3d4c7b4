// The router against a brute force on simulated feeds, and against pynigiri on real ones.

import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { loadDataset, train } from 'triprec'
import { seededRandom } from '../../dist/evaluation/statistics.js'
import { ROOT, run, temporary } from '../helpers/files.js'
import { Feed, Published, cityOf, metresBetween, timeOf } from '../helpers/gtfs.js'
import { earliestRides, nativeOf } from '../helpers/native-model.js'
import { dataFile } from '../helpers/public-data.js'
import { testWithRouters } from '../helpers/routers.js'

const HOUR = 3600
const STOPS = 10
/** Ordinary days, and those around the two on which Rome's clocks change. */
const DATES = ['2025-03-29', '2025-03-30', '2025-06-13', '2025-06-14', '2025-10-25', '2025-10-26']

/** Every feed has the same ids. Stops come in pairs, some of which are a short walk apart, or one station. */
function randomFeed(random, zone) {
  const below = (count) => Math.floor(random() * count)
  const [feed, stations] = [new Feed(zone), []]
  for (let pair = 0; pair < STOPS / 2; pair++) {
    const [east, isStation] = [2000 * pair + below(200), random() < 0.5]
    if (isStation) stations.push(`P${pair}`)
    if (isStation) feed.stop(`P${pair}`, east, 0, { location_type: 1 })
    for (const side of [0, 1])
      feed.stop(`S${2 * pair + side}`, east, side * [20, 150, 500][below(3)], {
        parent_station: isStation ? `P${pair}` : '',
      })
  }
  feed.add('calendar', { ...feed.tables.calendar[0], service_id: 'weekdays', saturday: 0, sunday: 0 })
  for (const date of DATES.map((own) => own.replaceAll('-', ''))) {
    if (random() < 0.3) feed.add('calendar_dates', { service_id: 'daily', date, exception_type: 2 })
    if (random() < 0.6 || date === '20250614')
      feed.add('calendar_dates', { service_id: 'dates', date, exception_type: 1 })
  }
  for (let line = 0; line < 6; line++) {
    // A line may pass a stop twice, and its trips may overtake each other.
    const stops = Array.from({ length: 3 + below(4) }, () => below(STOPS)).filter(
      (own, at, all) => own !== all[at - 1],
    )
    const rules = stops.map(() => ({
      pickup_type: Number(random() < 0.15),
      drop_off_type: Number(random() < 0.15),
    }))
    for (let trip = 0; trip < 14; trip++) {
      let time = 60 * below(29 * 60)
      const call = (stop, index) => {
        const arrival = (time += 60 + below(1500))
        const isBlank = index > 0 && index < stops.length - 1 && random() < 0.2
        if (isBlank) return [`S${stop}`, undefined, rules[index]]
        return [`S${stop}`, arrival, { ...rules[index], departure_time: timeOf((time += 30 * below(3))) }]
      }
      const id = `T${line}.${trip}`
      feed.trip(id, `L${line}`, stops.map(call), { service_id: ['daily', 'weekdays', 'dates'][below(3)] })
      const start = HOUR * below(26)
      if (random() < 0.15)
        feed.add('frequencies', {
          trip_id: id,
          start_time: timeOf(start),
          end_time: timeOf(start + 2 * HOUR),
          headway_secs: 600 * (1 + below(4)),
          exact_times: below(2),
        })
    }
  }
  const pairs = new Set(
    Array.from({ length: 8 }, () => below(STOPS)).map((from) => `S${from} S${from ^ (below(4) % STOPS)}`),
  )
  for (const [from_stop_id, to_stop_id] of [
    ...[...pairs].map((own) => own.split(' ')),
    ...stations.slice(1).map((id) => [id, id]),
  ]) {
    const rule =
      random() < 0.3 ? { transfer_type: 3 } : { transfer_type: 2, min_transfer_time: 60 * below(12) }
    if (Number(to_stop_id.slice(1)) < STOPS) feed.add('transfers', { from_stop_id, to_stop_id, ...rule })
  }
  feed.tables.stop_times.sort(() => random() - 0.5)
  return feed.zip
}

/** As docs/transit.md has it, at 4 km/h. */
function changeSeconds(from, to) {
  const [first, second] = [from, to].map(({ feed, id }) => feed.stops.get(id))
  const [metres, rule] = [
    metresBetween(first, second),
    from.feed === to.feed && from.feed.transfer(from.id, to.id),
  ]
  const walk = (way) => Math.ceil(0.9 * Math.ceil(way) - 1e-6)
  if (rule)
    return rule.transfer_type === '3' ? Infinity : Math.max(Number(rule.min_transfer_time), walk(metres))
  const isOneStation =
    from.feed === to.feed && first.parent_station && first.parent_station === second.parent_station
  return isOneStation || 1.25 * metres <= 400 ? Math.max(120, 60 + walk(1.25 * metres)) : Infinity
}

/** Tries every vehicle from every stop, eight times over. */
function bruteForce(stops, vehicles, changes, from, time) {
  let ready = stops.map((_, stop) => (stop === from ? time : Infinity))
  const arrivals = stops.map(() => Infinity)
  for (let round = 0; round < 8; round++) {
    for (const { calls, origin } of vehicles) {
      const boards = calls.findIndex(
        ({ index, mayBoard, departure }) => mayBoard && ready[index] <= origin + departure,
      )
      for (const { index, mayAlight, arrival } of boards < 0 ? [] : calls.slice(boards + 1))
        if (mayAlight) arrivals[index] = Math.min(arrivals[index], origin + arrival)
    }
    ready = ready.map((known, stop) =>
      Math.min(known, ...arrivals.map((own, other) => own + changes[other][stop])),
    )
  }
  return arrivals.map((arrival) => (arrival <= time + 6 * HOUR - 60 ? arrival : undefined))
}

test('earliest arrivals are those of a brute force, on simulated feeds with every pitfall', async (t) => {
  const seen = { journeys: 0, changes: 0, acrossFeeds: 0, estimated: 0, byFrequency: 0 }
  for (let seed = 1; seed <= 25; seed++) {
    const random = seededRandom(seed)
    const paths = [
      randomFeed(random, 'Europe/Rome'),
      randomFeed(random, seed % 3 ? 'Europe/Rome' : 'Europe/London'),
    ]
    const [feeds, model] = [
      paths.map((path) => new Published(path)),
      await nativeOf(await cityOf([['here', 0, 0]], paths)),
    ]
    const stops = feeds.flatMap((feed, number) =>
      Array.from({ length: STOPS }, (_, own) => ({ feed, number, id: `S${own}` })),
    )
    const changes = stops.map((from) => stops.map((to) => changeSeconds(from, to)))
    for (const date of DATES) {
      const midnight = Date.parse(`${date}T00:00+01:00`) / 1000
      const vehicles = feeds.flatMap((feed, number) =>
        [...feed.trips.keys()].flatMap((id) => {
          const calls = feed
            .calls(id)
            .map((call) => ({ ...call, index: STOPS * number + Number(call.stop.slice(1)) }))
          return feed.origins(id, midnight + 12 * HOUR).map((origin) => ({ calls, origin }))
        }),
      )
      for (const hour of [0, 1.5, 3, 12, 22]) {
        const [from, time] = [
          Math.floor(random() * stops.length),
          midnight + hour * HOUR + Math.floor(random() * HOUR),
        ]
        const found = stops.map((to) =>
          earliestRides(model, [stops[from].number, stops[from].id], [to.number, to.id], time),
        )
        t.deepEqual(
          found.map((rides) => rides.at(-1)?.arrival),
          bruteForce(stops, vehicles, changes, from, time),
          `seed ${seed}, ${date}, ${hour}`,
        )
        for (const [to, rides] of found.entries()) {
          seen.journeys += rides.length > 0
          seen.changes += rides.length > 1
          seen.acrossFeeds += rides.length > 0 && stops[to].feed !== stops[from].feed
          seen.estimated += rides.some(({ isEstimated }) => isEstimated)
          seen.byFrequency += rides.some(({ headwaySeconds }) => headwaySeconds)
        }
      }
    }
  }
  t.true(
    Object.values(seen).every((count) => count > 200),
    JSON.stringify(seen),
  )
})

for (const [city, names, date, timeZone] of [
  ['Bydgoszcz', ['bydgoszcz'], '2020-05-12', 'Europe/Warsaw'],
  ['New York', ['new-york-subway', 'new-york-bus'], '2026-10-06', 'America/New_York'],
]) {
  testWithRouters(`500 earliest arrivals in ${city} are those of pynigiri`, async (t) => {
    const [folder, feeds] = [temporary(), names.map((name) => dataFile(`gtfs/${name}.zip`))]
    mkdirSync(folder)
    const { code, stdout, stderr } = await run(
      join(ROOT, 'target/routers/pip/bin/python'),
      [join(ROOT, 'bench/peers/transit.py')],
      {
        input: JSON.stringify({ feeds, folder, date, timeZone, count: 500 }),
      },
    )
    t.is(code, 0, stderr)
    const { queries } = JSON.parse(stdout)
    const places = { pois: join(folder, 'stops.txt'), columns: { pois: { id: 1, name: 2, lat: 3, lon: 4 } } }
    const model = await nativeOf(await train(await loadDataset({ ...places, gtfs: folder })))
    const arrival = ({ from, to, time }) =>
      earliestRides(model, [0, from], [0, to], time).at(-1)?.arrival ?? null
    t.deepEqual(
      queries.map((query) => ({ ...query, arrival: arrival(query) })),
      queries,
    )
    t.true(queries.filter((query) => query.arrival).length > 400)
  })
}

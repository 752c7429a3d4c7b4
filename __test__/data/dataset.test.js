import test from 'ava'
import { Dataset, createDataset, loadDataset, train } from 'triprec'
import { DAY, EPOCH } from '../helpers/cities.js'
import { temporary } from '../helpers/files.js'

const pois = ['a', 'b', 'c', 'd'].map((id, index) => ({
  id,
  lat: 45 + index * 0.009,
  lon: 9,
  category: index < 3 ? 'Sight' : 'Park',
}))
const at = (poi, minutes, rest) => ({ user: 'u', poi, time: EPOCH + minutes * 60, ...rest })
const counts = ({ warnings }) => Object.fromEntries(warnings.map(({ code, count }) => [code, count]))
const stays = async (dataset, options) =>
  (await train(dataset, { stays: 'mean', ...options })).places.map(({ stayMinutes }) => stayMinutes)

test('check-ins merge into visits, and a gap of over 8 hours begins a trip', async (t) => {
  const checkins = [at('a', 0), at('a', 10), at('b', 20), at('a', 500), at('a', 981)]
  t.deepEqual((await createDataset({ pois, checkins })).stats, {
    users: 1,
    pois: 4,
    checkins: 5,
    visits: 4,
    trips: 2,
  })
})

test('trip ids may restart for each user', async (t) => {
  const checkins = [
    at('a', 0, { trip: 1 }),
    at('b', 5000, { trip: 1 }),
    at('a', 0, { trip: 1, user: 'v' }),
    at('a', 5, { trip: 2, user: 'v' }),
  ]
  t.like((await createDataset({ pois, checkins })).stats, { visits: 4, trips: 3 })
})

test("stays follow Eq. 2, and fall back on the category's and the city's", async (t) => {
  // a: visits of 30, 0 and 0 minutes. b: one of 50. c: one of 0. So the category and the city have 80 in 5.
  const checkins = [
    at('a', 0),
    at('a', 30),
    at('b', 40),
    at('b', 90),
    at('a', 100),
    at('c', 110),
    at('a', 120),
  ]
  const dataset = await createDataset({ pois, checkins })
  t.deepEqual(await stays(dataset), [10, 50, 16, 16])
  t.deepEqual(await stays(dataset, { nonZeroStays: true }), [30, 50, 40, 40])
  t.like(counts(dataset), { BORROWED_STAY: 2 })
  const given = await createDataset({
    checkins,
    pois: pois.map((place, index) => ({ ...place, stay: [7, 0, 9, null][index] })),
  })
  t.deepEqual(await stays(given), [7, 50, 9, 16])
  t.like(counts(given), { UNUSABLE_STAY: 1 })
})

test('with one check-in a visit, stays come from the gap less the walk', async (t) => {
  const dataset = await createDataset({ pois, checkins: [at('a', 0), at('b', 55), at('c', 400)] })
  t.deepEqual((await stays(dataset)).map(Math.round), [40, 120, 80, 80])
  t.like(counts(dataset), { INFERRED_STAYS: 1 })
})

test('travel is the table, its mirror, or else the great circle, at the set speed', async (t) => {
  const distances = [
    { from: 'a', to: 'b', km: 2 },
    { from: 'b', to: 'c', km: 3 },
    { from: 'c', to: 'b', km: 'inf' },
  ]
  const dataset = await createDataset({ pois, distances, speedKmh: 6 })
  const model = await train(dataset)
  t.deepEqual(
    ['ab', 'ba', 'bc', 'cb', 'cd'].map(([from, to]) => Math.round(model.travelMinutes(from, to))),
    [20, 20, 30, Infinity, 10],
  )
  t.like(counts(dataset), { DISTANCE_GAP: 4 })
})

test('a table of durations needs its unit, and sets the pace of its gaps', async (t) => {
  const model = await train(await createDataset({ pois, durations: [{ from: 'a', to: 'b', seconds: 1200 }] }))
  t.deepEqual(
    ['ab', 'bd'].map(([from, to]) => Math.round(model.travelMinutes(from, to))),
    [20, 40],
  )
  await t.throwsAsync(createDataset({ pois, durations: [{ from: 'a', to: 'b', duration: 20 }] }), {
    code: 'MISSING_COLUMN',
    message: /seconds/,
  })
})

test('every skipped row is counted, and strict refuses the first', async (t) => {
  const checkins = temporary(
    `id,user,poi,time\n1,u,a,${EPOCH}\n2,u,zz,${EPOCH}\n3,,a,${EPOCH}\n4,u,b,never\n1,u,a,${EPOCH}\n5,u,b,1,2\n6,u,b,${EPOCH + DAY}\n`,
  )
  const files = { checkins, pois: temporary(JSON.stringify(pois)) }
  const dataset = await loadDataset(files)
  t.like(counts(dataset), { UNLISTED_PLACE: 1, UNREADABLE_ROW: 3, REPEATED_ROW: 1 })
  t.is(dataset.stats.checkins, 2)
  await t.throwsAsync(loadDataset({ ...files, strict: true }), {
    code: 'BAD_DATA',
    message: /line 3, column "poi": "zz" is not in the place file/,
  })
})

test('a file in which no row can be used is an error', async (t) => {
  await t.throwsAsync(createDataset({ pois, checkins: [at('A', 0)] }), {
    code: 'BAD_DATA',
    message: /not in the place file/,
  })
})

test('unknown, far-off and exchanged positions are told apart', async (t) => {
  const odd = [
    [-1, -1],
    [0, 0],
    ['', ''],
    [35, 139],
    [9, 45.02],
  ].map(([lat, lon], index) => ({ id: `x${index}`, lat, lon }))
  const dataset = await createDataset({ pois: [...pois, ...odd] })
  t.like(counts(dataset), { UNKNOWN_POSITION: 3, FAR_OFF_PLACE: 1, SWAPPED_POSITION: 1 })
  const model = await train(dataset)
  t.deepEqual((await model.recommend({ start: 'a', budgetMinutes: 1000 })).stops.map(({ id }) => id).sort(), [
    'a',
    'b',
    'c',
    'd',
    'x4',
  ])
  await t.throwsAsync(model.recommend({ start: 'x0', budgetMinutes: 100 }), {
    code: 'UNREACHABLE',
    message: /position of "x0" is unknown/,
  })
})

test('a city around 0, 0 keeps its positions', async (t) => {
  const dataset = await createDataset({ pois: [0, 1, 2].map((id) => ({ id, lat: 0, lon: id / 1000 })) })
  t.deepEqual(
    Dataset.open(dataset).places.map(({ lon }) => lon),
    [0, 0.001, 0.002],
  )
})

test('check-ins with coordinates need no place file', async (t) => {
  const checkins = [45.3, 45.1, 45.2].map((lat, minute) =>
    at('a', minute, { lat, lng: 9, venue_name: 'Ripley%27s_Aquarium' }),
  )
  t.like(Dataset.open(await createDataset({ checkins })).places[0], {
    id: 'a',
    name: "Ripley's Aquarium",
    lat: 45.2,
    lon: 9,
  })
})

test('hours that cannot be read are reported, not guessed', async (t) => {
  const dataset = await createDataset({
    pois: pois.map((place, index) => ({
      ...place,
      opening_hours: ['most mornings', '11-8', '09:00-17:00; SH off', ''][index],
    })),
  })
  t.like(counts(dataset), { UNREADABLE_HOURS: 2, HOLIDAY_HOURS: 1 })
  t.deepEqual(
    (await train(dataset)).places.map(({ openingHours }) => openingHours),
    ['', '', '09:00-17:00; SH off', ''],
  )
})

test('an endless cursor can be aborted, and a failing one keeps its cause', async (t) => {
  function* endless() {
    for (;;) yield at('a', 0)
  }
  await t.throwsAsync(createDataset({ pois, checkins: endless(), signal: AbortSignal.timeout(30) }), {
    code: 'ABORTED',
  })
  const cause = new Error('connection lost')
  const failing = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(cause) }) }
  t.is((await t.throwsAsync(createDataset({ pois, checkins: failing }), { code: 'FILE_ERROR' })).cause, cause)
})

test('wrong options are named', async (t) => {
  for (const options of [
    undefined,
    {},
    { pois: 'file.csv' },
    { pois, speedKmh: 0 },
    { pois, timeZone: 'Mars' },
    { pois, checkin: [] },
  ]) {
    await t.throwsAsync(createDataset(options), { code: 'INVALID_INPUT' })
  }
})

test('a named column wins over one that is recognised, and a plain name over a vague one', async (t) => {
  const leg = async (row, columns) =>
    (
      await train(await createDataset({ pois, distances: [{ from: 'a', to: 'b', ...row }], columns }))
    ).travelMinutes('a', 'b')
  t.is(await leg({ len: 1.2, cost: 700 }, { distances: { kilometres: 'len' } }), 18)
  t.is(await leg({ cost: 700, distance: 1200 }), 18)
  const checkins = [
    at('a', 0, { created_at: EPOCH, seen: '2024-06-01' }),
    at('b', 5000, { created_at: EPOCH, seen: '2024-07-01' }),
  ]
  t.is((await createDataset({ pois, checkins })).stats.trips, 2)
  const untimed = checkins
    .map((row) => ({ ...row, time: undefined }))
    .map((row) => JSON.parse(JSON.stringify(row)))
  t.is(
    (await createDataset({ pois, checkins: untimed, columns: { checkins: { date: 'seen' } } })).stats.trips,
    2,
  )
})

test("a database's NULL and a placeholder position are empty, and a blank id is no id", async (t) => {
  const row = (minutes, rest) =>
    at('a', minutes, { id: '', trip: 'NULL', lat: 0, lon: 0, name: 'NULL', ...rest })
  const dataset = await createDataset({
    checkins: [row(0), row(0), row(5000, { lat: 45, lon: 9, name: 'Villa' }), row(1, { user: '\\N' })],
  })
  t.like(dataset.stats, { users: 1, checkins: 3, trips: 2 })
  t.like(Dataset.open(dataset).places[0], { name: 'Villa', lat: 45 })
  t.like(counts(dataset), { UNREADABLE_ROW: 1 })
})

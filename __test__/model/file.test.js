import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import test from 'ava'
import { TriprecError, loadModel } from 'triprec'
import { innerIds, seededRandom, trainRome } from '../helpers/cities.js'
import { CLI, ROME, ROOT, folder, run, script, temporary } from '../helpers/files.js'

const QUERY = {
  user: 'u5',
  start: 'colosseum',
  end: 'pantheon',
  budgetMinutes: 300,
  startTime: '2025-06-16T09:00',
}
const model = await trainRome()
const saved = temporary()
await model.save(saved)
const bytes = readFileSync(saved)

function resealed(edit) {
  const copy = Buffer.from(bytes)
  edit(copy)
  copy.writeUInt32LE(crc32(copy.subarray(12)), 8)
  return temporary(copy)
}

test('a saved model answers as the trained one does', async (t) => {
  const loaded = await loadModel(saved)
  t.deepEqual(loaded.places, model.places)
  for (const scorer of ['ranker', 'ctq'])
    t.deepEqual(await loaded.recommend(QUERY, { scorer }), await model.recommend(QUERY, { scorer }))
})

// The fixture and its answers are never regenerated: a new format gets a fixture of its own.
test('a model of format 1 opens whole', async (t) => {
  const old = await loadModel(join(ROOT, '__test__/fixtures/format-1.triprec'))
  const expected = JSON.parse(readFileSync(join(ROOT, '__test__/fixtures/format-1.json'), 'utf8'))
  t.deepEqual([old.places.length, old.timeZone, old.hasUser('u5')], [28, 'Europe/Rome', true])
  t.deepEqual(old.places[0], expected.place)
  t.is(old.travelMinutes('forum', 'trevi'), 25)
  for (const [scorer, { stops, score }] of Object.entries(expected.trips)) {
    const trip = await old.recommend(QUERY, { scorer })
    t.deepEqual(innerIds(trip), stops)
    t.true(Math.abs(trip.score - score) < 1e-4)
  }
})

test('a model of format 2 opens whole', async (t) => {
  const old = await loadModel(join(ROOT, '__test__/fixtures/format-2.triprec'))
  const expected = JSON.parse(readFileSync(join(ROOT, '__test__/fixtures/format-2.json'), 'utf8'))
  t.deepEqual(old.places, expected.places)
  t.deepEqual(
    [old.timeZone, old.hasUser('u5'), old.travelMinutes('forum', 'trevi')],
    ['Europe/Rome', true, 25],
  )
  const { stops } = await old.recommend({
    ...QUERY,
    mustVisit: Object.keys(expected.probabilities),
    stopCount: 3,
  })
  for (const { id, probability } of stops.slice(1, -1))
    t.true(Math.abs(probability - expected.probabilities[id]) < 1e-4)
  const ride = await old.recommend({ start: 'colosseum', end: 'peter', stopCount: 0, transport: 'mixed' })
  t.like(ride.stops[1], { mode: 'ride', travelMinutes: 14 })
})

test('a model of format 2 with streets opens, and plans along them', async (t) => {
  const old = await loadModel(join(ROOT, '__test__/fixtures/format-2-streets.triprec'))
  const trip = await old.recommend(
    { start: 'West Museum', end: 'East Museum', budgetMinutes: 300, language: 'en' },
    { paths: true },
  )
  t.deepEqual(
    trip.stops.map(({ name, travelMinutes }) => `${name} ${Math.round(travelMinutes / 0.015)}`),
    ['West Museum 0', 'Fountain 1100', 'East Museum 1100'],
  )
  t.like(old.map(trip).features, [{ properties: { layer: 'water' } }, { properties: { layer: 'street' } }])
})

test('a foreign, truncated, damaged or newer file is refused', async (t) => {
  const refused = (path, code, message) => t.throwsAsync(loadModel(path), { code, message })
  await refused(ROME.pois, 'MODEL_CORRUPT', /not a triprec model/)
  await refused(temporary(''), 'MODEL_CORRUPT', /not a triprec model/)
  for (const length of [10, 24, bytes.length - 1])
    await refused(temporary(bytes.subarray(0, length)), 'MODEL_CORRUPT', /cut short/)
  for (const at of [8, 12, 500, bytes.length - 1])
    await refused(temporary(bytes.with(at, bytes[at] ^ 1)), 'MODEL_CORRUPT', /checksum/)
  await refused(
    resealed((copy) => copy.writeUInt32LE(3, 12)),
    'MODEL_TOO_NEW',
    /Upgrade/,
  )
  await refused(folder, 'FILE_ERROR', /folder/)
})

test('damage behind a valid checksum gives a refusal or a model that works', async (t) => {
  const random = seededRandom(1)
  let opened = 0
  for (let round = 0; round < 300; round++) {
    const path = resealed((copy) =>
      [0, 1, 2].map(() => (copy[24 + Math.floor(random() * (copy.length - 24))] = random() * 256)),
    )
    const result = await loadModel(path).catch((error) => error)
    if (result instanceof Error) t.is(result.code, 'MODEL_CORRUPT')
    else {
      opened++
      const trip = await result.recommend(QUERY).catch((error) => error)
      t.true(
        trip instanceof TriprecError ? trip.code !== 'INTERNAL' : trip.totalMinutes <= 300,
        `round ${round}: ${trip.stack}`,
      )
    }
  }
  t.true(opened > 10 && opened < 290)
})

test.serial('a write that runs out of room leaves the old model and no litter', async (t) => {
  const target = temporary(bytes)
  const train = [
    process.execPath,
    CLI,
    'train',
    '--checkins',
    ROME.checkins,
    '--pois',
    ROME.pois,
    '--seed',
    '1',
    '--out',
    target,
  ]
  const { code, stderr } = await run('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', ...train])
  t.deepEqual([code, /FILE_ERROR: Cannot write/.test(stderr)], [1, true])
  t.true(readFileSync(target).equals(bytes))
  t.deepEqual(
    readdirSync(folder).filter((name) => name.endsWith('.tmp')),
    [],
  )
})

test('a kill during saves leaves a whole model', async (t) => {
  for (const delay of [3, 11, 29]) {
    const target = temporary(bytes)
    const source = `import { loadModel } from 'triprec'; const model = await loadModel(process.env.TARGET); console.log('saving'); for (;;) await model.save(process.env.TARGET)`
    const onStart = (child) => child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), delay))
    t.is((await script(source, { env: { TARGET: target }, onStart })).code, 'SIGKILL')
    t.true(readFileSync(target).equals(bytes))
  }
})

import { copyFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import test from 'ava'
import { loadModel } from 'triprec'
import { createService } from 'triprec/serve'
import { metresBetween } from '../../dist/data/positions.js'
import { seededRandom } from '../helpers/cities.js'
import { cli, temporary } from '../helpers/files.js'
import { mount, startService, until } from '../helpers/service.js'
import { CENTRES, townFolder, townModel } from '../helpers/towns.js'

const folder = await townFolder()
const budgetMinutes = 120
const namesAt = async (call) => (await call('/cities')).body.map(({ name }) => name)

test('a city is chosen by its name, by a position, or by the places of the query', async (t) => {
  const call = await mount(t, { models: folder })
  const cityOf = async (path, query) => {
    const { status, headers, body } = await call(path, query && { budgetMinutes, ...query })
    return status === 200 ? decodeURIComponent(headers.get('triprec-city')) : `${status} ${body.message}`
  }
  t.is(await cityOf('/trips?city=Sao+Luis', { start: 'Station' }), 'são-luís')
  t.is(await cityOf('/trips', { start: 'Station', city: 'bern' }), 'bern')
  t.is(await cityOf('/trips', { start: { lat: 46.94, lon: 7.44 } }), 'bern')
  t.is(await cityOf('/trips', { start: 'Alba Sight 2' }), 'alba')
  t.is(await cityOf('/trips', { start: 'Station', mustVisit: ['1', 'bern sight 3'] }), 'bern')
  t.is(await cityOf('/schedule', { start: 0, stops: [['1', 'alba sight 3']] }), 'alba')
  t.is(await cityOf('/places?bbox=7.4,46.9,7.5,47'), 'bern')
  t.is(await cityOf('/places?bbox=-50,-10,0,10'), 'são-luís')
  t.is(
    await cityOf('/trips?city=', { start: 'Station', end: { id: 'bern sight 1', lat: 46.95, lon: 7.45 } }),
    'bern',
  )
  t.regex(await cityOf('/trips', { start: { lat: '46.9', lon: '7.4' } }), /^400 A position must be/)
  t.is(await cityOf('/places?q=alba+sight+1'), 'alba')
  t.is(await cityOf('/map?bbox=8,44.6,8.1,44.8'), 'alba')

  t.regex(
    await cityOf('/trips', { start: 'Station' }),
    /^400 Several cities have a place "Station".*"alba", "bern"/,
  )
  t.regex(
    await cityOf('/trips', { start: 'Louvre' }),
    /^404 No city here has a place called exactly "Louvre"/,
  )
  t.regex(
    await cityOf('/trips', { start: 'bern sihgt 1', end: 'bern sight 2' }),
    /^404 start: .*Did you mean/,
  )
  t.regex(await cityOf('/trips', { start: { lat: 0, lon: 0 } }), /^404 No city here is within 50 km/)
  t.regex(await cityOf('/trips', { start: [null], city: 7 }), /^400 city must be a string/)
  t.regex(await cityOf('/city'), /^400 There are several cities/)
  t.like((await call('/city?city=berne')).body, { code: 'UNKNOWN_CITY', suggestions: ['bern', 'alba'] })
  t.like((await call('/health')).body, { cities: 3, places: 18 })
})

test("with one city, a query's own key `city` and other parameters of /city are passed over", async (t) => {
  const call = await mount(t, { models: join(folder, 'alba.triprec') })
  const { status, body } = await call('/trips', { start: 'Station', budgetMinutes, city: { mine: true } })
  t.deepEqual([status, body.remarks.at(-1).code], [200, 'unknown-field'])
  t.is((await call('/city?v=2&city=Alba+Pompeia')).status, 200)
})

test('a position gets the nearest city, as a search of all places finds it, across the antimeridian too', async (t) => {
  const random = seededRandom(2)
  const somewhere = () => ({ lat: 60 + random(), lon: ((179 + 2 * random() + 180) % 360) - 180 })
  const models = await Promise.all(['a', 'b', 'c', 'd'].map((name) => townModel(name, 5, somewhere())))
  const call = await mount(t, { models })
  const seen = new Set()
  for (let round = 0; round < 200; round++) {
    const at = somewhere()
    const kms = models.map(
      ({ places }) => Math.min(...places.map((place) => metresBetween(place, at))) / 1000,
    )
    const [least, next] = [...kms, 50].sort((a, b) => a - b)
    if (next - least < 2) continue
    const { headers } = await call('/trips', { start: at, budgetMinutes })
    t.is(headers.get('triprec-city'), least < 50 ? `city-${kms.indexOf(least) + 1}` : null)
    seen.add(least < 50 && kms.indexOf(least))
  }
  t.is(seen.size, 5)
})

test('cities are named after their files or keys, and bad sources are refused by name', async (t) => {
  const [file, other] = ['alba', 'bern'].map((name) => join(folder, `${name}.triprec`))
  t.deepEqual(await namesAt(await mount(t, { models: [await loadModel(file), { Berne: other }] })), [
    'alba',
    'Berne',
  ])
  for (const [options, message] of [
    [{}, /models is required/],
    [{ models: [] }, /no model to serve/],
    [{ models: [loadModel(file)] }, /must be a model.*not a Promise/],
    [{ models: { rome: 7 } }, /models.rome must be/],
    [{ models: [file, folder, { ALBA: other }] }, /Two cities are called "ALBA"/],
    [{ models: temporary() }, /Cannot read/],
    [{ models: file, maxMemoryMb: 0.001 }, /takes at least 1 MB.*--max-memory/],
    [{ models: file, basePath: 'trips' }, /basePath must be/],
  ])
    await t.throwsAsync(createService(options), { name: 'TriprecError', message })
})

test('within a limit on memory, idle cities make room, and every request is still answered', async (t) => {
  const models = await townFolder(100)
  const bytes = (await loadModel(join(models, 'alba.triprec'))).bytes
  const logged = []
  const call = await mount(t, { models, maxMemoryMb: (2.5 * bytes) / 1e6, log: (line) => logged.push(line) })
  const inMemory = async () =>
    (await call('/cities')).body.flatMap((city) => (city.modelIsInMemory ? city.name : []))
  const plan = (name) => call('/trips', { start: CENTRES[name], budgetMinutes })
  for (const name of ['bern', 'são-luís', 'bern', 'alba']) await plan(name)
  t.deepEqual(await inMemory(), ['alba', 'bern'])

  const [names, random] = [Object.keys(CENTRES), seededRandom(1)]
  const client = async () => {
    for (let turn = 0; turn < 25; turn++) {
      const name = names[Math.floor(3 * random())]
      const { status, body } = await plan(name)
      t.true(status === 200 && body.stops.some((stop) => stop.name.startsWith(name)), body.message)
      t.true((await inMemory()).length <= 2)
    }
  }
  await Promise.all(Array.from({ length: 6 }, client))

  for (const name of ['bern', 'são-luís']) await plan(name)
  writeFileSync(join(models, 'alba.triprec'), 'half a model')
  t.like(await plan('alba'), { status: 503, body: { code: 'UNAVAILABLE' } })
  t.regex(logged.join(), /alba\.triprec/)
  await (await townModel('alba')).save(join(models, 'alba.triprec'))
  t.is((await plan('alba')).status, 200)
})

test.serial('the command serves a folder, and follows its files as they come and go', async (t) => {
  const own = await townFolder()
  writeFileSync(join(own, 'broken.triprec'), 'half a model')
  writeFileSync(join(own, 'notes.txt'), 'not a model')
  const { call, log } = await startService(t, [
    'serve',
    '--model',
    own,
    '--model',
    `other=${join(folder, 'bern.triprec')}`,
  ])
  t.deepEqual(await namesAt(call), ['other', 'alba', 'bern', 'são-luís'])
  t.regex(log(), /warning: .*broken\.triprec.*passed over/)
  renameSync(join(own, 'alba.triprec'), join(own, 'asti.triprec'))
  rmSync(join(own, 'bern.triprec'))
  await until(async () => (await namesAt(call)).join() === 'other,são-luís,asti')
  t.is((await call('/trips', { start: CENTRES.alba, budgetMinutes })).headers['triprec-city'], 'asti')
  t.is(log().match(/broken/g).length, 1)
  t.regex((await cli(['serve', '--model', 'examples'])).stderr, /examples has no file NAME\.triprec/)
})

test('a file that is bad or too large takes no city out of memory', async (t) => {
  const [models, logged] = [await townFolder(100), []]
  const bytes = (await loadModel(join(models, 'alba.triprec'))).bytes
  const call = await mount(t, { models, maxMemoryMb: (3.5 * bytes) / 1e6, log: (line) => logged.push(line) })
  for (const times of [2, 4])
    writeFileSync(join(models, `junk-${times}.triprec`), Buffer.alloc(times * bytes))
  await until(() => logged.some((line) => line.includes('junk-4')))
  t.deepEqual(
    (await call('/cities')).body.map((city) => city.modelIsInMemory),
    [true, true, true],
  )
})

test('folders are followed when one is lost, a name comes free, or the log fails; and no city stands in for another', async (t) => {
  const [first, second, lost] = [await townFolder(), await townFolder(), await townFolder()]
  const log = () => {
    throw new Error('the disk is full')
  }
  const call = await mount(t, { models: [first, second, lost], log })
  const remove = (own, ...names) => names.forEach((name) => rmSync(join(own, `${name}.triprec`)))
  rmSync(lost, { recursive: true })
  remove(second, 'bern', 'são-luís')
  await (await townModel('alba', 9)).save(join(second, 'alba.triprec'))
  remove(first, ...Object.keys(CENTRES))
  await until(async () => (await call('/health')).body.places === 9)
  for (const query of [{ start: CENTRES.bern }, { start: 'Station', city: 'bern' }])
    t.is((await call('/trips', { ...query, budgetMinutes })).body.code, 'UNKNOWN_CITY')
  t.is((await call('/city')).body.name, 'alba')
  remove(second, 'alba')
  await until(async () => (await call('/health')).status === 503)
  copyFileSync(join(folder, 'bern.triprec'), join(first, 'bern.triprec'))
  await until(async () => (await call('/health')).status === 200)
})

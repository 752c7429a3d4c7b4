// The library as a guest in its host process. Work that would never end stands in for slow work, so no test needs a clock.

import { readFile } from 'node:fs/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import test from 'ava'
import { loadDataset, solve, train } from 'triprec'
import { hardProblem, trainRome } from '../helpers/cities.js'
import { ROME, ROOT, run, script, temporary } from '../helpers/files.js'

const QUERY = { start: 'colosseum', end: 'pantheon', budgetMinutes: 240 }
const ENDLESS = { timeLimitMs: 1e9 }
const PRELUDE = `import * as triprec from 'triprec'; import * as native from 'triprec/native'; import { hardProblem, trainRome } from './__test__/helpers/cities.js';`
const NATIVE_ILP = `const { travel, profit, ...rest } = hardProblem(); native.solveIlp({ ...rest, travel: Float64Array.from(travel.flat()), profit: Float64Array.from(profit) }, { timeLimitMs: 1e9 });`
const ALL_WORK = `for (const solver of ['exact', 'ilp']) triprec.solve(hardProblem(), { solver, timeLimitMs: 1e9 }); trainRome({ epochs: 1e5, dimensions: 200 }); ${NATIVE_ILP}`

test.serial(
  'endless training, searches and an ILP starve neither queries nor file I/O, and all abort',
  async (t) => {
    const [model, dataset, controller] = [await trainRome(), await loadDataset(ROME), new AbortController()]
    const { signal } = controller
    const slow = [
      ...['exact', 'exact', 'alns', 'auto', 'ilp', 'ilp'].map((solver) =>
        solve(hardProblem(), { ...ENDLESS, solver, signal }),
      ),
      ...[1, 2, 3].map(() => train(dataset, { epochs: 1e5, dimensions: 256, signal })),
    ].map((work) => work.catch(({ code }) => code))
    await sleep(300)
    t.true((await model.recommend(QUERY)).optimal)
    t.true((await readFile(ROME.pois)).length > 0)
    controller.abort()
    // An abort settles before the event loop turns again.
    t.deepEqual(
      await Promise.race([Promise.all(slow), sleep(0)]),
      slow.map(() => 'ABORTED'),
    )
    t.true((await model.recommend(QUERY, { solver: 'ilp', ...ENDLESS })).optimal)
  },
)

test.serial('a process ends by itself once its work is aborted or done', async (t) => {
  const source = `${PRELUDE}
    for (const solver of ['exact', 'ilp']) await triprec.solve(hardProblem(), { solver, timeLimitMs: 1e9, signal: AbortSignal.timeout(500) }).catch(({ code }) => console.log(code))
    console.log((await triprec.solve({ ...hardProblem(6), budget: 150 }, { solver: 'ilp' })).optimal)`
  t.deepEqual(await script(source), { code: 0, stdout: 'ABORTED\nABORTED\ntrue\n', stderr: '' })
})

test.serial('overload is a coded error, and the pool works on afterwards', async (t) => {
  const source = `${PRELUDE}
    const model = await trainRome(), query = { start: 'forum', budgetMinutes: 600 }
    const codes = await Promise.all(Array.from({ length: 3000 }, () => model.recommend(query).then(() => 'ok', ({ code }) => code)))
    console.log([...new Set(codes)].sort().join(), (await model.recommend(query)).stops.length > 2)`
  t.is((await script(source, { env: { TRIPREC_MAX_QUEUE: '20' } })).stdout, 'OVERLOADED,ok true\n')
})

test.serial('process.exit is clean while every kind of work runs', async (t) => {
  t.deepEqual(await script(`${PRELUDE} ${ALL_WORK} setTimeout(() => process.exit(7), 700)`), {
    code: 7,
    stdout: '',
    stderr: '',
  })
})

test.serial("Ctrl-C ends the process, or reaches the host's own handler, while CBC runs in it", async (t) => {
  const onStart = (child) => child.stdout.once('data', () => child.kill('SIGINT'))
  const source = `${PRELUDE} ${ALL_WORK} setTimeout(() => console.log('running'), 700);`
  t.like(await script(source, { onStart }), { code: 'SIGINT', stderr: '' })
  t.like(await script(`${source} process.on('SIGINT', () => process.exit(3))`, { onStart }), {
    code: 3,
    stderr: '',
  })
})

test.serial('the addon works in worker threads, which may be ended in mid-search', async (t) => {
  const inWorker = `const { parentPort } = require('node:worker_threads')
    import('${ROOT}/__test__/helpers/cities.js').then(async ({ hardProblem, trainRome }) => {
      const { solve } = await import('${ROOT}/dist/index.js')
      const trip = await (await trainRome()).recommend(${JSON.stringify(QUERY)}, { solver: 'ilp' })
      solve(hardProblem(), { timeLimitMs: 300 })
      parentPort.postMessage(trip.optimal)
    })`
  const source = `const { Worker } = require('node:worker_threads')
    for (const _ of [1, 2, 3]) {
      const worker = new Worker(process.env.SOURCE, { eval: true })
      worker.on('message', (optimal) => worker.terminate().then(() => setTimeout(() => console.log(optimal), 500)))
    }`
  t.deepEqual(await run(process.execPath, ['--eval', source], { env: { SOURCE: inWorker } }), {
    code: 0,
    stdout: 'true\ntrue\ntrue\n',
    stderr: '',
  })
})

test.serial('behind many endless searches, nothing bounded waits, and threads stay few', async (t) => {
  const source = `${PRELUDE} import { readdirSync } from 'node:fs'
    const threads = () => (process.platform === 'linux' ? readdirSync('/proc/self/task').length : 0)
    await import('node:fs/promises').then(({ stat }) => stat('.'))
    const [before, model, query] = [threads(), await trainRome(), ${JSON.stringify(QUERY)}]
    for (let index = 0; index < 40; index++) triprec.solve(hardProblem(), { solver: index % 2 ? 'exact' : 'alns', timeLimitMs: 1e9 })
    await model.save(process.env.MODEL)
    const loaded = await triprec.loadModel(process.env.MODEL)
    await loaded.recommend({ ...query, mustVisit: ['trevi'], days: 2 })
    await loaded.recommend(query, { solver: 'exact' })
    await loaded.recommendMany([query, query, query])
    await triprec.solve(hardProblem(), { timeLimitMs: 50 })
    await triprec.solve(hardProblem(60))
    await Promise.all([trainRome(), trainRome(), trainRome()])
    console.log(threads() - before)
    process.exit()`
  for (const cores of [2, 8]) {
    const env = { MODEL: temporary(), RAYON_NUM_THREADS: String(cores) }
    const { code, stdout, stderr } = await script(source, { env })
    t.is(code, 0, stderr)
    t.true(Number(stdout) <= 8 * cores, `${stdout} threads on ${cores} cores`)
  }
})

const onLinux = process.platform === 'linux' ? test.serial : test.serial.skip

onLinux('a terminated worker leaves no search running and no child behind', async (t) => {
  const inWorker = `const { parentPort } = require('node:worker_threads')
    import('${ROOT}/__test__/helpers/cities.js').then(async ({ hardProblem, trainRome }) => {
      const [{ solve }, model] = [await import('${ROOT}/dist/index.js'), await trainRome()]
      await model.recommend(${JSON.stringify(QUERY)}, { solver: 'ilp' })
      for (const solver of ['exact', 'alns']) solve(hardProblem(), { solver, timeLimitMs: 1e9 })
      trainRome({ epochs: 1e5, dimensions: 256 })
      setTimeout(() => {
        parentPort.postMessage('busy')
        model.recommendSync({ start: 'forum', budgetMinutes: 900 }, { solver: 'alns', timeLimitMs: 1e9 })
      }, 300)
    })`
  // Polls until all is quiet, so a search that ran on would keep it from ever ending.
  const source = `const { Worker } = require('node:worker_threads'), { readdirSync, readFileSync } = require('node:fs')
    const { setTimeout: sleep } = require('node:timers/promises')
    const read = (file) => { try { return readFileSync(file, 'utf8') } catch { return '' } }
    const stats = (folder) => readdirSync(folder).map((id) => read(folder + '/' + id + '/stat').split(') ')[1]?.split(' ') ?? [])
    const worker = new Worker(process.env.SOURCE, { eval: true })
    worker.on('message', async () => {
      await sleep(100)
      await worker.terminate()
      while (stats('/proc/self/task').filter(([state]) => state === 'R').length > 1) await sleep(20)
      console.log(stats('/proc').filter(([, parent]) => parent === String(process.pid)).length)
    })`
  t.deepEqual(await run(process.execPath, ['--eval', source], { env: { SOURCE: inWorker } }), {
    code: 0,
    stdout: '0\n',
    stderr: '',
  })
})

test.serial('under node --watch, each ilp solve gets its own answer', async (t) => {
  const file = temporary(
    `import { solve } from '${ROOT}/dist/index.js'
    const travel = [[0, 1, 1], [1, 0, 1], [1, 1, 0]], answers = []
    for (const profit of [[0, 1, 2], [0, 2, 1], [0, 1, 3], [0, 3, 1]]) {
      const { route, optimal } = await solve({ travel, profit, start: 0, end: 0, budget: 2 }, { solver: 'ilp' })
      answers.push(optimal && route[1])
    }
    console.log('answers', answers.join())`,
    'watched.mjs',
  )
  const onStart = (child) => child.stdout.on('data', (text) => /Completed|Failed/.test(text) && child.kill())
  t.regex((await run(process.execPath, ['--watch', file], { onStart })).stdout, /answers 2,1,2,1/)
})

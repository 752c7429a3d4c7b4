import { readFileSync } from 'node:fs'
import test from 'ava'
import { ROME, cli, temporary } from '../helpers/files.js'
import { flickr, testWithData } from '../helpers/public-data.js'

const flags = (files) => Object.entries(files).flatMap(([name, path]) => [`--${name}`, path])
const model = temporary()
const trained = await cli(['train', '--checkins', '-', '--pois', ROME.pois, '--out', model], {
  input: readFileSync(ROME.checkins),
})
const recommend = (args, options) => cli(['recommend', '--model', model, ...args], options)
const tripOf = async (line) => JSON.parse((await recommend([...line.split(' '), '--format', 'json'])).stdout)

test('train reads standard input, and keeps standard output clear', (t) => {
  t.like(trained, { code: 0, stdout: '' })
  t.regex(trained.stderr, /Trained on 360 trips/)
})

test('demo prints a named trip, and says that its data is simulated', async (t) => {
  const { stdout, stderr } = await cli(['demo'])
  t.regex(stdout, /^Colosseum to Pantheon\n[^]*Roman Forum/)
  t.regex(stderr, /simulated/)
})

test('flags become the query', async (t) => {
  const trip = await tripOf(
    '--start 41.9,12.48 --end trevi --budget 2h30m,240m --must-visit peter --stay peter=1h --avoid Ancient --max-per-category Square=1 --why-not forum --start-time 2025-06-16T09:00',
  )
  t.deepEqual(
    trip.days.map(({ budgetMinutes }) => budgetMinutes),
    [150, 240],
  )
  t.like(
    trip.stops.find(({ id }) => id === 'peter'),
    { stayMinutes: 60 },
  )
  t.like(trip, { leftOut: [{ reason: 'avoided' }], timeZone: 'Europe/Rome', stops: [{ lat: 41.9 }] })
  t.is((await tripOf('--start forum --stops 2')).stops.length, 3)
})

test('errors go to standard error, without a stack', async (t) => {
  const failures = [
    [['--start', 'Colloseum', '--budget', '4h'], /^error: UNKNOWN_PLACE: .*Did you mean "Colosseum"/],
    [['--start', 'forum', '--budget', '1,5h'], /such as 4h/],
    [['--start', 'forum'], /--budget is required/],
    [['--start', 'forum', '--budget', '4h', '--out', model], /would be overwritten/],
    [['--start', 'forum', '--budget', '4h', '--out', temporary() + '/trip.txt'], /FILE_ERROR/],
  ]
  for (const [args, message] of failures) {
    const { code, stdout, stderr } = await recommend(args)
    t.deepEqual([code, stdout], [1, ''])
    t.regex(stderr, message)
    t.notRegex(stderr, /\n +at /)
  }
})

test('in a file of queries, a bad line fails alone', async (t) => {
  const input = '{"start":"forum"}\n{"start":\n\n{"start":"nowhere"}\n{"start":"trevi","budgetMinutes":30}\n'
  const { code, stdout } = await recommend(['--queries', '-', '--budget', '3h'], { input })
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  t.is(code, 1)
  t.like(lines, [
    { stops: [{ id: 'forum' }] },
    { line: 2, error: { code: 'BAD_FORMAT' } },
    { line: 4, error: { code: 'UNKNOWN_PLACE' } },
    { stops: [{ id: 'trevi' }] },
  ])
  t.true(lines[0].totalMinutes > 30 && lines[3].totalMinutes <= 30)
})

test('inspect and evaluate print JSON, and export each query', async (t) => {
  t.like(JSON.parse((await cli(['inspect', ...flags(ROME), '--format', 'json'])).stdout), {
    stats: { pois: 28, trips: 360 },
    warnings: [],
  })
  const perQuery = temporary(undefined, 'queries.json')
  const { stdout } = await cli([
    'evaluate',
    ...flags(ROME),
    '--protocol',
    'length',
    '--methods',
    'pop,ranker',
    '--folds',
    '3',
    '--format',
    'json',
    '--per-query',
    perQuery,
  ])
  const { results } = JSON.parse(stdout)
  t.true(results[1].f1 > results[0].f1 && results[1].f1Star > results[1].f1)
  t.is(JSON.parse(readFileSync(perQuery, 'utf8')).length, 2 * results[0].queries)
})

const WALKS = {
  Edin: ['Edinburgh Castle', 'Holyrood Palace'],
  Glas: ['Glasgow Central railway station', 'Buchanan Street'],
  Osak: ['Osaka Castle', 'Namba'],
  Toro: ['CN Tower', 'Royal Ontario Museum'],
  Melb: ['Flinders Street Railway Station', 'Federation Square'],
}

for (const [city, [start, end]] of Object.entries(WALKS)) {
  testWithData(`${city}: train, then recommend with alns and with ilp`, async (t) => {
    const out = temporary()
    t.is((await cli(['train', ...flags(flickr(city)), '--out', out])).code, 0)
    const scores = []
    for (const solver of [['alns'], ['ilp', '--time-limit', '3000']]) {
      const { stdout } = await cli([
        'recommend',
        '--model',
        out,
        '--start',
        start,
        '--end',
        end,
        '--budget',
        '4h',
        '--format',
        'json',
        '--solver',
        ...solver,
      ])
      const { stops, totalMinutes, score } = JSON.parse(stdout)
      t.deepEqual([stops[0].name, stops.at(-1).name], [start, end])
      t.true(
        stops.length >= 3 &&
          totalMinutes > 200 &&
          totalMinutes <= 240 &&
          stops.every(({ name }) => /^[^_%]{3,}$/.test(name)),
      )
      scores.push(score)
    }
    t.true(Math.abs(scores[0] / scores[1] - 1) < 0.02)
  })
}

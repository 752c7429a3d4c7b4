// A field's schema, check, flag and published type all come from one declaration, and must agree.

import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Ajv from 'ajv'
import test from 'ava'
import { Command } from 'commander'
import { addQueryFlags, toQuery } from '../../dist/cli/query-flags.js'
import { QUERY_SCHEMA } from '../../dist/planning/fields/query.js'
import { DAY_KEYS, QUERY_KEYS } from '../../dist/planning/keys.js'
import { trainRome } from '../helpers/cities.js'
import { ROOT } from '../helpers/files.js'

const model = await trainRome()
const fitsSchema = new Ajv({ strict: true }).compile(QUERY_SCHEMA)
const QUERY = { start: 'colosseum', budgetMinutes: 240, user: 'u5' }
const TIMED = ['bookings', 'breaks']
const LUNCH = { from: '12:00', to: '14:00', minutes: 50 }

/** For each field: values that it takes, values that it refuses, and its flag with the value that gives. */
const EXAMPLES = {
  start: {
    good: ['Pantheon', { lat: 41.9, lon: 12.48, name: 'Hotel' }, model.places[0]],
    bad: [undefined, true, { lat: 91, lon: 12 }, { lat: 41.9 }],
    flag: ['--start 41.9,12.48', { lat: 41.9, lon: 12.48 }],
  },
  end: { good: ['trevi', { lat: 41.9, lon: 12.48 }], bad: [['trevi']], flag: ['--end trevi', 'trevi'] },
  budgetMinutes: { good: [300.5], bad: [-1, '4h'], flag: ['--budget 2h30m', 150] },
  startTime: {
    good: ['2025-06-14T10:00', '2025-06-14 10:00:00+02:00'],
    bad: ['2025-06-14', 9],
    flag: ['--start-time 2025-06-14T10:00', '2025-06-14T10:00'],
  },
  timeZone: { good: ['Asia/Tokyo'], bad: [2], flag: ['--time-zone UTC', 'UTC'] },
  days: {
    good: [2, [{}, { start: 'trevi', budgetMinutes: 90 }]],
    bad: [0, 31, 1.5, [], [3], [{ budgetMinutes: -1 }]],
    flag: ['--days 2', 2],
  },
  user: { good: ['u5'], bad: [true], flag: ['--user u5', 'u5'] },
  history: { good: [[], ['trevi']], bad: ['trevi'], flag: ['--history a --history b', ['a', 'b']] },
  interests: {
    good: [['Museum', 'art'], { nature: 2, museum: -0.5 }],
    bad: [[1], 'art', { art: 2.5 }, { art: '1' }],
    flag: ['--interest Museum --interest nature=-1.5 --interest art', { Museum: 1, nature: -1.5, art: 1 }],
  },
  offbeat: { good: [0, 0.4, 1], bad: [-0.1, 2, true], flag: ['--offbeat 0.8', 0.8] },
  pace: { good: ['full', 'typical'], bad: ['slow'], flag: ['--pace typical', 'typical'] },
  stopCount: { good: [0, 2], bad: [-1, 1.5], flag: ['--stops 3', 3] },
  mustVisit: { good: [['trevi']], bad: [[null]], flag: ['--must-visit trevi', ['trevi']] },
  avoid: { good: [['trevi', 'Church']], bad: ['Church'], flag: ['--avoid Church', ['Church']] },
  maxPerCategory: {
    good: [1, { Church: 0 }],
    bad: [-1, { Church: 0.5 }, [1]],
    flag: ['--max-per-category Church=1 --max-per-category Park=2', { Church: 1, Park: 2 }],
  },
  minVisitors: { good: [0, 3], bad: [-1, 1.5], flag: ['--min-visitors 3', 3] },
  maxWalkMinutes: { good: [0, 20.5], bad: [-1, '20m'], flag: ['--max-walk 1h', 60] },
  transport: { good: ['walk', 'mixed'], bad: ['bus'], flag: ['--transport mixed', 'mixed'] },
  rideOverheadMinutes: { good: [0, 5], bad: [-1], flag: ['--ride-overhead 5m', 5] },
  rideSpeedKmh: { good: [30], bad: [0], flag: ['--ride-speed 30', 30] },
  stays: {
    good: [{ trevi: 7.5 }],
    bad: [5, { trevi: -1 }, { trevi: 2e6 }],
    flag: ['--stay a=b=1h', { 'a=b': 60 }],
  },
  speedKmh: { good: [0.1, 1000], bad: [0, 1001], flag: ['--speed 4.5', 4.5] },
  visitEndpoints: { good: [true, false], bad: ['no'], flag: ['--no-visit-endpoints', false] },
  flexibleStart: { good: [true, false], bad: [1], flag: ['--flexible-start', true] },
  keepOrder: { good: [true, false], bad: ['yes'], flag: ['--keep-order', true] },
  maxSpend: { good: [18, 40.5], bad: [-1, '40'], flag: ['--max-spend 12.5', 12.5] },
  visited: { good: [true, false, ['trevi']], bad: ['trevi'], flag: ['--visited a --visited b', ['a', 'b']] },
  bookings: {
    good: [
      [],
      [{ place: 'trevi', time: '12:00' }],
      [{ place: { lat: 41.9, lon: 12.49 }, time: '2025-06-14T12:00', minutes: 0 }],
    ],
    bad: [
      {},
      [{ place: 'trevi' }],
      [{ time: '12:00' }],
      [{ place: 'trevi', time: '2025-06-14' }],
      [{ place: 'trevi', time: '12:00', minutes: -1 }],
    ],
    flag: [
      '--booking a=b=14:30,75m --booking 41.9,12.5=2025-06-14T18:00',
      [
        { place: 'a=b', time: '14:30', minutes: 75 },
        { place: { lat: 41.9, lon: 12.5 }, time: '2025-06-14T18:00' },
      ],
    ],
  },
  breaks: {
    good: [[], [LUNCH], [{ ...LUNCH, name: 'Picnic', category: 'Park' }]],
    bad: [LUNCH, [{ ...LUNCH, to: '25:00' }], [{ ...LUNCH, minutes: 0 }], [{ from: '12:00', to: '14:00' }]],
    flag: [
      '--break 12:00-14:00,50m --break Tea=12:00-14:00,50,Cafe,Bar',
      [LUNCH, { ...LUNCH, name: 'Tea', category: 'Cafe,Bar' }],
    ],
  },
  alternatives: { good: [0, 1], bad: [21], flag: ['--alternatives 2', 2] },
  language: { good: ['en', 'pt-BR'], bad: [5], flag: ['--language en', 'en'] },
  whyNot: { good: [true, false, ['trevi']], bad: ['trevi'], flag: ['--why-not trevi', ['trevi']] },
}

function queryOf(line) {
  const command = addQueryFlags(new Command())
    .exitOverride()
    .configureOutput({ writeErr() {} })
  return toQuery(command.parse(line.split(' '), { from: 'user' }).opts(), model.places)
}

for (const key of QUERY_KEYS) {
  test(`${key}: the schema, the check and the flag agree`, (t) => {
    t.truthy(EXAMPLES[key], 'Each field needs an entry in EXAMPLES.')
    const {
      good,
      bad,
      flag: [line, parsed],
    } = EXAMPLES[key]
    for (const value of good) {
      const query = { ...QUERY, ...(TIMED.includes(key) && { startTime: '2025-06-14T10:00' }), [key]: value }
      t.true(fitsSchema(query), JSON.stringify(query))
      t.true(model.recommendSync(query).stops.length > 0)
    }
    for (const value of bad) {
      const query = { ...QUERY, ...(TIMED.includes(key) && { startTime: '2025-06-14T10:00' }), [key]: value }
      t.false(fitsSchema(query), JSON.stringify(query))
      t.throws(() => model.recommendSync(query), { code: 'INVALID_INPUT', message: new RegExp(key) })
    }
    t.deepEqual(queryOf(line)[key], parsed)
  })
}

test("a day's own value is checked under the day's name", (t) => {
  for (const key of DAY_KEYS) {
    const query = { ...QUERY, days: [{}, { [key]: EXAMPLES[key].bad.at(-1) }] }
    t.false(fitsSchema(query), key)
    t.throws(() => model.recommendSync(query), { message: new RegExp(`^days\\[1\\]\\.${key}`) })
  }
})

test('a flag for one day goes into that day', (t) => {
  const { days } = queryOf(
    '--budget 6h,4h --day-avoid 2=a --day-avoid 2=b=c --day-end 1=41.9,12.5 --day-must-visit 1=d',
  )
  t.deepEqual(days, [
    { budgetMinutes: 360, end: { lat: 41.9, lon: 12.5 }, mustVisit: ['d'] },
    { budgetMinutes: 240, avoid: ['a', 'b=c'] },
  ])
  t.is(queryOf('--visited --user u').visited, true)
  t.deepEqual(queryOf('--interest art --interest a=b').interests, ['art', 'a=b'])
  t.throws(() => queryOf('--day-avoid 2=a'), { message: /day 2, but the trip has 1/ })
  t.throws(() => queryOf('--day-avoid a'), { message: /Give DAY=VALUE/ })
})

test('several budgets make days, and a refused flag is named', (t) => {
  t.deepEqual(queryOf('--budget 6h,4h --days 2').days, [{ budgetMinutes: 360 }, { budgetMinutes: 240 }])
  t.throws(() => queryOf('--budget 6h,4h --days 3'), { message: '--budget has 2 days, but --days says 3.' })
  t.throws(() => queryOf('--stay forum'), { message: /'--stay <place=time>'.* Give PLACE=TIME\.$/ })
})

test("the published types document every field, and need no other package's types", (t) => {
  const files = new Set([join(ROOT, 'dist/index.d.ts')])
  let published = ''
  for (const file of files) {
    const source = readFileSync(file, 'utf8')
    if (file.includes('fields')) published += source
    for (const [, path] of source.matchAll(/(?:from |import\()['"]([^'"]+)['"]/g)) {
      if (path.startsWith('.')) files.add(join(dirname(file), path.replace(/\.js$/, '.d.ts')))
      else t.regex(path, /^node:/, file)
    }
  }
  for (const key of QUERY_KEYS) t.regex(published, new RegExp(`\\*/\\s+${key}: .*Field<`), key)
})

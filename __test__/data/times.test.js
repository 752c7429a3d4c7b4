import test from 'ava'
import { Dataset, createDataset } from 'triprec'
import { ROME, cli, temporary } from '../helpers/files.js'

/** 2012-04-03T18:00:00Z. */
const SECONDS = 1_333_476_000

async function read(times, options) {
  const checkins = times.map((time, user) => ({
    user,
    poi: 'a',
    lat: 45,
    lon: 9,
    ...(time.date ? time : { time }),
  }))
  return [...Dataset.open(await createDataset({ checkins, strict: true, ...options })).log.visitArrival]
}

const SPELLINGS = [
  SECONDS,
  `${SECONDS}.0`,
  `${SECONDS}000`,
  `${SECONDS}000000`,
  41_002.75,
  '2012-04-03T18:00:00Z',
  '2012-04-03T20:00:00.000+02:00',
  '2012-04-03 13:00:00-05',
  '2012-04-03 23:30 +0530',
  '2012-04-03 18:00:00 UTC',
  '2012/4/3 18:00',
  '20120403T180000Z',
  '20120403180000',
  '03.04.2012 18:00',
  '3-Apr-12 18:00',
  'April 3, 2012 6:00\u202fPM',
  'Tue Apr 03 18:00:00 +0000 2012',
  'Tue, 03 Apr 2012 18:00:00 GMT',
  'Tue Apr 03 2012 20:00:00 GMT+0200 (Central European Summer Time)',
  { date: '2012-04-03', time: '18:00' },
  { date: '2012-04-03', time: '1800' },
]

for (const time of SPELLINGS)
  test(`reads ${JSON.stringify(time)}`, async (t) => t.deepEqual(await read([time]), [SECONDS]))

test('one date with a day over 12 settles the order for the whole column', async (t) => {
  t.is((await read(['03/04/2012 18:00', '13/04/2012 18:00']))[0], SECONDS)
  t.is((await read(['4/3/12 6:00 PM', '4/13/12 12:00 AM']))[0], SECONDS)
  await t.throwsAsync(read(['13/04/2012', '04/13/2012']), { code: 'AMBIGUOUS_DATA' })
})

test('day and month are never guessed', async (t) => {
  await t.throwsAsync(read(['03/04/2012 18:00']), {
    code: 'AMBIGUOUS_DATA',
    message: /record 1, column "time".*`dateOrder`/,
  })
  t.deepEqual(await read(['03/04/2012 18:00'], { dateOrder: 'dmy' }), [SECONDS])
})

test('a two-digit year is never guessed to come first or last', async (t) => {
  await t.throwsAsync(read(['12-04-03 18:00']), { code: 'AMBIGUOUS_DATA', message: /ymd/ })
  t.deepEqual(await read(['12-04-03 18:00'], { dateOrder: 'ymd' }), [SECONDS])
})

test('wrong clocks among seconds stay seconds, and milliseconds among them are noticed', async (t) => {
  t.deepEqual(await read([SECONDS, SECONDS, -3.3e9, 7.9e10, SECONDS * 1000]), [
    SECONDS,
    SECONDS,
    -3.3e9,
    7.9e10,
    SECONDS,
  ])
})

test('impossible and rounded times are not read', async (t) => {
  for (const time of ['2012-02-30 10:00', '2012-04-03 25:00', 'soon', '1.33348E+09', '0x10'])
    await t.throwsAsync(read([time]), { code: 'BAD_DATA' })
  await t.throwsAsync(read([41_002]), { code: 'AMBIGUOUS_DATA', message: /`timeUnit`/ })
})

test('a time without an offset is read in the given zone', async (t) => {
  t.deepEqual(await read(['2012-04-03 20:00'], { timeZone: 'Europe/Rome' }), [SECONDS])
})

test("the machine's time zone and locale change nothing", async (t) => {
  const checkins = temporary('user,poi,time\na,forum,2024-03-31 01:30\na,forum,2024-03-31 03:30\n')
  const plan = async (env) => {
    const model = temporary()
    await cli(['train', '--checkins', checkins, '--pois', ROME.pois, '--stays', 'mean', '--out', model], {
      env,
    })
    return (
      await cli(
        [
          'recommend',
          '--model',
          model,
          '--start',
          'forum',
          '--budget',
          '5h',
          '--start-time',
          '2025-03-30T09:00',
        ],
        { env },
      )
    ).stdout
  }
  const plain = await plan({ TZ: 'UTC', LC_ALL: 'C' })
  t.regex(plain, /09:00 +11:00 +2 h +Roman Forum/)
  t.is(await plan({ TZ: 'Europe/Berlin', LC_ALL: 'tr_TR.UTF-8' }), plain)
})

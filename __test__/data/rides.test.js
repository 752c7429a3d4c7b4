import test from 'ava'
import { createDataset, loadDataset, train } from 'triprec'
import { cli, temporary } from '../helpers/files.js'

const pois = ['a', 'b'].map((id, index) => ({ id, lat: 41.9 + index / 100, lon: 12.5, stay: 10 }))

test('a table of rides stands beside walking times, and changes no walk', async (t) => {
  const leg = { from: 'a', to: 'b' }
  const dataset = await createDataset({
    pois,
    durations: [{ ...leg, minutes: 20 }],
    rides: [{ ...leg, seconds: 120 }],
  })
  t.false(dataset.warnings.some(({ code }) => code === 'CAR_SPEEDS'))
  const { stops } = await (await train(dataset)).recommend({ start: 'a', end: 'b', budgetMinutes: 60 })
  t.is(stops[1].travelMinutes, 20)
})

test('rides need their unit, and only one file comes from standard input', async (t) => {
  const rides = [{ from: 'a', to: 'b', metres: 900 }]
  await t.throwsAsync(createDataset({ pois, rides }), { code: 'MISSING_COLUMN', message: /rides\.seconds/ })
  await t.throwsAsync(loadDataset({ pois: '-', rides: '-' }), { message: /standard input/ })
})

test('--rides is read, with its own columns', async (t) => {
  const files = [
    '--pois',
    temporary(JSON.stringify(pois)),
    '--rides',
    temporary('from,to,bus\na,b,4\na,z,5\n'),
  ]
  const { code, stderr } = await cli([
    'train',
    ...files,
    '--column',
    'rides.minutes=bus',
    '--out',
    temporary(),
  ])
  t.is(code, 0)
  t.regex(stderr, /"z" is not in the place file/)
})

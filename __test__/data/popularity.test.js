import test from 'ava'
import { Dataset, loadDataset } from 'triprec'
import { temporary } from '../helpers/files.js'

async function popularityOf(header, cells, options) {
  const rows = cells.map((cell, id) => `${id}\t41.9\t12.5\t${cell}`)
  const pois = temporary([`id\tlat\tlon\t${header}`, ...rows].join('\n'))
  const { places } = Dataset.open(await loadDataset({ pois, strict: true, ...options }))
  return places.map(({ popularity }) => Number(popularity.toFixed(3)))
}

test('a count is kept, and a bad cell is unknown', async (t) => {
  t.deepEqual(await popularityOf('review_count', ['8', '1,234', '0', '-1', 'many', '', '1e999']), [
    8,
    1234,
    4,
    NaN,
    NaN,
    NaN,
    NaN,
  ])
  t.deepEqual(await popularityOf('visitors', ['1.234', '2,5'], { decimal: ',' }), [1234, 2.5])
  t.deepEqual(await popularityOf('fans', ['7']), [NaN])
  t.deepEqual(await popularityOf('fans', ['7'], { columns: { pois: { popularity: 'fans' } } }), [7])
})

test('a rating alone is compared with the others, within bounds', async (t) => {
  t.deepEqual(await popularityOf('stars', ['3', '5', '-1']), [0.368, 2.718, NaN])
  t.deepEqual(await popularityOf('rating', ['4.1', '4.1', '4.1', '']), [1, 1, 1, NaN])
  t.is((await popularityOf('score', ['100', ...Array(30).fill('1')]))[0], 20.086)
})

test('beside counts, a rating only nudges', async (t) => {
  const cells = ['100\t3', '10\t5', '40\t', '\t5', '\t3', '\t']
  t.deepEqual(await popularityOf('total_ratings\trating', cells), [86.071, 11.618, 40, 46.473, 34.428, NaN])
})

test('a place that comes again with another count is only a repeated row', async (t) => {
  const { stats, warnings } = await loadDataset({
    pois: temporary('id,lat,lon,visitors\na,41.9,12.5,3\na,41.9,12.5,4\n'),
  })
  t.is(stats.pois, 1)
  t.true(warnings.some(({ code }) => code === 'REPEATED_ROW'))
})

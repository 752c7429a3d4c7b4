import test from 'ava'
import { parse } from 'csv-parse/sync'
import { createDataset, evaluate, formatEvaluation, formatInspection, inspect } from 'triprec'
import { openPage, testInBrowser } from '../helpers/browser.js'
import { checkinsOf, plantedRows } from '../helpers/cities.js'

const USER = '=1+1, "x"'
const { pois, trips } = plantedRows(12)
const dataset = await createDataset({
  pois,
  checkins: checkinsOf([...trips, [USER, ['g0', 'm0', '<b>gone</b>', 'g1']]]),
})
const evaluation = await evaluate(dataset, {
  protocol: 'paper',
  methods: ['c-ilp', 'c-ilp-pop', 'c-ilp-pref', 'pop', 'mf'],
  folds: 2,
})
const inspection = await inspect(dataset)

test('the table, JSON and CSV carry the same figures', (t) => {
  const [{ f1 }] = evaluation.results
  t.regex(formatEvaluation(evaluation), new RegExp(`c-ilp .* ${f1.toFixed(3)} [^]*gives the answer away`))
  t.like(JSON.parse(formatEvaluation(evaluation, 'json')).results[0], { method: 'c-ilp', queries: 13, f1 })
  t.like(parse(formatEvaluation(evaluation, 'csv'), { columns: true, cast: true })[0], {
    method: 'c-ilp',
    f1,
  })
  t.regex(formatInspection(inspection), /Trips +13[^]*UNLISTED_PLACE \(1\)/)
})

test('a user id cannot become a formula in the per-query CSV', (t) => {
  const rows = parse(formatEvaluation(evaluation, 'queries-csv'), { columns: true })
  t.is(rows.length, 5 * 13)
  t.deepEqual(JSON.parse(rows.find(({ user }) => user === `'${USER}`).truth), ['g0', 'm0', 'g1'])
})

testInBrowser('the page draws Figures 2 to 4 offline', async (t) => {
  const { page, problems, requests } = await openPage(t, formatEvaluation(evaluation, 'html', inspection))
  t.deepEqual(
    (await page.locator('figcaption').allTextContents())
      .flatMap((text) => /Figure (\w+)/.exec(text)?.[1] ?? [])
      .sort(),
    ['2a', '2b', '3a', '3b', '4a', '4b'],
  )
  t.deepEqual(
    await page.evaluate(`Chart.getChart('figure0').data.datasets[1].data`),
    evaluation.results.map(({ f1 }) => f1),
  )
  t.is(await page.getByText('<b>gone</b>').count(), 1)
  t.deepEqual([problems, requests], [[], []])
})

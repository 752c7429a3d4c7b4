import test from 'ava'
import { solve } from 'triprec'
import { hardProblem, seededRandom } from '../helpers/cities.js'
import { selections } from '../helpers/routes.js'

function judge({ travel, stay, profit, pairProfit }, route) {
  const stops = route.slice(1, -1)
  const legs = route
    .slice(1)
    .reduce((sum, to, index) => sum + (route[index] === to ? 0 : travel[route[index]][to]), 0)
  const pairs = (stop, index) =>
    stops.slice(0, index).reduce((sum, other) => sum + pairProfit[stop][other], 0)
  return {
    cost: [...new Set(route)].reduce((sum, place) => sum + stay[place], legs),
    score: stops.reduce((sum, stop, index) => sum + profit[stop] + pairs(stop, index), 0),
  }
}

/** Asymmetric and non-metric, with blocked legs, round trips, tiny or negative profits, and a budget that one route fits exactly. */
function randomProblem(seed) {
  const random = seededRandom(seed)
  const below = (count) => Math.floor(random() * count)
  const places = Array.from({ length: 2 + below(8) }, (_, place) => place)
  const unit = [1, 1e-9][below(2)]
  const pairs = places.map(() => places.map(() => (random() - 0.3) * unit * 0.3))
  const problem = {
    travel: places.map(() => places.map(() => (random() < 0.1 ? Infinity : random() ** 2 * 30))),
    stay: places.map(() => below(6)),
    profit: places.map(() => (random() - 0.2) * unit * (random() < 0.2 ? 1e-6 : 1)),
    pairProfit: places.map((a) => places.map((b) => pairs[Math.min(a, b)][Math.max(a, b)])),
    start: 0,
    end: below(3) === 0 ? 0 : places.length - 1,
  }
  const routes = [...selections(places.filter((place) => place !== 0 && place !== problem.end))].map(
    (stops) => judge(problem, [0, ...stops, problem.end]),
  )
  const costs = routes
    .map(({ cost }) => cost)
    .filter(Number.isFinite)
    .sort((a, b) => a - b)
  const budget = costs[Math.floor(random() ** 4 * costs.length)] ?? 50
  return {
    problem: { ...problem, budget },
    unit,
    best: Math.max(...routes.filter(({ cost }) => cost <= budget + 1e-11).map(({ score }) => score)),
  }
}

test.serial('the exact solvers equal brute force, and ALNS 99 times in 100', async (t) => {
  let misses = 0
  for (let seed = 0; seed < 300; seed++) {
    const { problem, unit, best } = randomProblem(seed)
    for (const solver of ['auto', 'exact', 'ilp', 'alns']) {
      if (best === -Infinity) {
        await t.throwsAsync(solve(problem, { solver }), { code: 'UNREACHABLE' })
        continue
      }
      const { route, score, cost, optimal } = await solve(problem, { solver })
      const truth = judge(problem, route)
      t.true(
        cost <= problem.budget &&
          Math.abs(truth.cost - cost) < 1e-9 &&
          Math.abs(truth.score - score) < unit * 1e-12,
        `${solver}, seed ${seed}`,
      )
      t.is(optimal, solver !== 'alns')
      if (solver === 'alns') misses += Number(score < best - unit * 1e-10)
      else t.true(score >= best - unit * 1e-10, `${solver}, seed ${seed}`)
    }
  }
  t.true(misses <= 3)
})

const small = {
  travel: [
    [0, 5, 5],
    [5, 0, 5],
    [5, 5, 0],
  ],
  profit: [0, 1, 2],
  start: 0,
  end: 0,
  budget: 15,
}

test('side constraints hold in every solver', async (t) => {
  for (const solver of ['auto', 'exact', 'ilp', 'alns']) {
    const route = async (changes) => (await solve({ ...small, ...changes }, { solver })).route
    t.deepEqual(await route({ budget: 10, mustVisit: [1] }), [0, 1, 0])
    t.deepEqual(await route({ quotas: [{ places: [1, 2], most: 1 }] }), [0, 2, 0])
    t.deepEqual(await route({ windows: [null, [[9, 11]], null] }), [0, 2, 1, 0])
    t.deepEqual(await route({ budget: Infinity, stopCount: 1 }), [0, 2, 0])
  }
})

test('pair profits may be one triangle, but not two that disagree', async (t) => {
  t.is(
    (
      await solve({
        ...small,
        pairProfit: [
          [0, 0, 0],
          [0, 0, 4],
          [0, 0, 0],
        ],
      })
    ).score,
    7,
  )
  await t.throwsAsync(
    solve({
      ...small,
      pairProfit: [
        [0, 0, 0],
        [0, 0, 4],
        [0, 3, 0],
      ],
    }),
    { code: 'INVALID_INPUT', message: /symmetric/ },
  )
})

test('an impossible budget says the least that would do, by any path', async (t) => {
  const error = await t.throwsAsync(
    solve({
      ...small,
      travel: [
        [0, 2, 50],
        [5, 0, 3],
        [5, 5, 0],
      ],
      stay: [1, 1, 1],
      end: 2,
      budget: 7,
    }),
    { code: 'BUDGET_TOO_SMALL' },
  )
  t.is(error.details.leastBudget, 8)
})

test('wrong problems are refused by name', async (t) => {
  const wrong = [
    { travel: [] },
    { travel: [[0, 1], [1]] },
    { profit: [0, NaN, 1] },
    { profit: [0, '1', 1] },
    { stay: [0, -1, 0] },
    { start: 3 },
    { end: 0.5 },
    { budget: NaN },
    { windows: [[[2, 1]], null, null] },
  ]
  for (const changes of wrong)
    await t.throwsAsync(solve({ ...small, ...changes }), {
      code: 'INVALID_INPUT',
      message: new RegExp(Object.keys(changes)[0] + '|profit'),
    })
  await t.throwsAsync(solve({ ...small, travel: Array.from({ length: 2001 }) }), { code: 'LIMIT_EXCEEDED' })
  await t.throwsAsync(solve(small, { solver: 'magic' }), { code: 'INVALID_INPUT' })
})

test.serial('at its time limit every solver returns a route, and claims no proof', async (t) => {
  for (const solver of ['auto', 'exact', 'ilp', 'alns']) {
    for (const timeLimitMs of [0, 200]) {
      const { route, cost, optimal } = await solve(hardProblem(), { solver, timeLimitMs })
      t.true(!optimal && cost <= 450 && route.length > 20, solver)
    }
  }
})

test.serial('without a time limit, a seed gives one answer', async (t) => {
  t.deepEqual(await solve(hardProblem(), { seed: 3 }), await solve(hardProblem(), { seed: 3 }))
})

test.serial(
  'the least budget for many required places is enough, and a huge leg does not blur it',
  async (t) => {
    const leastFor = async (problem) =>
      (await t.throwsAsync(solve({ ...problem, budget: 10 }), { code: 'BUDGET_TOO_SMALL' })).details
        .leastBudget
    const tour = (size) => ({
      ...hardProblem(size),
      mustVisit: Array.from({ length: size }, (_, place) => place),
    })
    t.is((await solve({ ...tour(60), budget: await leastFor(tour(60)) })).route.length, 61)
    const blocked = (time) => ({
      ...tour(8),
      travel: tour(8).travel.map((row, from) => (from === 0 ? row.with(1, time) : row)),
    })
    t.true(Math.abs((await leastFor(blocked(1e15))) - (await leastFor(blocked(Infinity)))) < 1e-9)
  },
)

test('a huge profit does not hide the small ones', async (t) => {
  const unit = { travel: Array.from({ length: 4 }, () => [1, 1, 1, 1]), start: 0, end: 0, budget: 10 }
  const pair = (value) => unit.travel.map((row, a) => row.map((_, b) => (a === 2 && b === 3 ? value : 0)))
  const cases = [
    [{ profit: [0, 5, 7, -1e15] }, 12],
    [{ profit: [0, 1e-9, 1e-9, -1e4] }, 2e-9],
    [{ profit: [0, 5, 7, 1], pairProfit: pair(-1e15) }, 12],
    [{ profit: [0, 5, 7, 1e15] }, 1e15 + 12],
    [{ profit: [0, 5, 7, 1e90], quotas: [{ places: [3], most: 0 }] }, 12],
    [{ profit: [0, 5, 7, -1e15], mustVisit: [3] }, 12 - 1e15],
  ]
  for (const [changes, score] of cases) {
    for (const solver of ['auto', 'exact', 'ilp', 'alns']) {
      const message = `${solver}: ${JSON.stringify(changes)}`
      t.like(await solve({ ...unit, ...changes }, { solver }), { score, optimal: solver !== 'alns' }, message)
    }
  }
})

test('windows may come in any order, and overlap or touch', async (t) => {
  const visit = (windows) =>
    solve({ ...small, budget: 40, stay: [0, 6, 0], profit: [0, 1, 0], windows: [null, windows, null] })
  t.like(
    await visit([
      [20, 30],
      [8, 11],
      [11, 13],
      [12, 14],
    ]),
    { route: [0, 1, 0], cost: 19 },
  )
  await t.throwsAsync(visit([[8], [20]]), { code: 'INVALID_INPUT', message: /windows\[1\]\[0\]/ })
})

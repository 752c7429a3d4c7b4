// Several days, priced travel and limits, against a brute force that shares nothing with the product.

import test from 'ava'
import { createDataset, solve, train } from 'triprec'
import * as native from 'triprec/native'
import { readFile } from 'node:fs/promises'
import { seededRandom, trainRome } from '../helpers/cities.js'
import { temporary } from '../helpers/files.js'
import { selections } from '../helpers/routes.js'

const sum = (items, of) => items.reduce((total, item, index) => total + of(item, index), 0)
const walked = ({ stops }) => sum(stops, (stop) => stop.travelMinutes)

/** The score, the travel and the time of these days' stops; undefined if they break a constraint. */
function judge(problem, days) {
  const { travel, stay, profit, windows, start, end, budget, mustVisit = [], limits = [] } = problem
  const stops = days.flat()
  const order = stops.filter((stop) => mustVisit.includes(stop))
  if (order.length < mustVisit.length || (problem.keepOrder && order.join() !== mustVisit.join()))
    return undefined
  for (const { weights, least = 0, most = Infinity, perDay } of limits) {
    const totals = (perDay ? days : [stops]).map((part) => sum(part, (stop) => weights[stop]))
    if (totals.some((total) => total < least || total > most)) return undefined
  }
  let [legs, cost] = [0, 0]
  for (const day of days) {
    let [clock, here] = [stay[start], start]
    for (const place of [...day, end]) {
      legs += here === place ? 0 : travel[here][place]
      clock += here === place ? 0 : travel[here][place]
      here = place
      if (place === start) continue
      const [open, close] = windows[place]?.[0] ?? [0, Infinity]
      clock = Math.max(clock, open) + stay[place]
      if (clock > close) return undefined
    }
    if (clock > budget) return undefined
    cost += clock
  }
  return [sum(stops, (stop) => profit[stop]) - (problem.travelPrice ?? 0) * legs, legs, cost]
}

function* cuts(order, days) {
  if (days === 1) return yield [order]
  for (let cut = 0; cut <= order.length; cut++) {
    for (const rest of cuts(order.slice(cut), days - 1)) yield [order.slice(0, cut), ...rest]
  }
}

/** All numbers are small multiples of an eighth, so sums are exact and ties are many. */
function randomProblem(seed) {
  const random = seededRandom(seed)
  const below = (count) => Math.floor(random() * count)
  const maybe = (value) => (random() < 0.35 ? value : undefined)
  const places = Array.from({ length: 7 }, (_, place) => place)
  const window = (open) => [[open, open + 5 + below(30)]]
  return {
    travel: places.map(() => places.map(() => 1 + below(12))),
    stay: places.map(() => below(6)),
    profit: places.map(() => below(4)),
    windows: places.map((place) => (place > 1 && random() < 0.5 ? window(below(25)) : null)),
    start: 0,
    end: below(2),
    budget: 20 + below(30),
    days: 1 + below(3),
    travelPrice: maybe(0.125),
    mustVisit: maybe([5, 3]),
    keepOrder: random() < 0.5,
    limits: maybe([
      { weights: places.map(() => below(4)), least: maybe(1), most: 2 + below(5), perDay: random() < 0.5 },
    ]),
  }
}

test.serial('exact, auto and ilp equal brute force on score, travel and time', async (t) => {
  let solvable = 0
  for (let seed = 0; seed < 120; seed++) {
    const problem = randomProblem(seed)
    const free = problem.profit.map((_, place) => place).filter((place) => place > problem.end)
    const [best] = [...selections(free)]
      .flatMap((order) => [...cuts(order, problem.days)].map((days) => judge(problem, days)))
      .filter(Boolean)
      .sort((a, b) => b[0] - a[0] || a[1] - b[1] || a[2] - b[2])
    solvable += Number(best !== undefined)
    for (const solver of ['exact', 'auto', 'ilp']) {
      const found = await solve(problem, { solver }).catch((error) => error)
      if (!best) {
        t.true(found.details?.proved, `${solver}, seed ${seed}`)
        continue
      }
      const days = found.routes.map((route) => route.slice(1, -1))
      t.deepEqual(judge(problem, days), best, `${solver}, seed ${seed}`)
      t.like(found, { score: best[0], cost: best[2], optimal: true, route: found.routes.flat() })
    }
  }
  t.true(solvable > 80 && solvable < 120)
})

/** Places along one street, a given number of minutes east of a hotel. */
async function street(minutes, extra = () => ({})) {
  const lon = (east) => (east * (4000 / 60)) / 111_195
  const pois = minutes.map((east, id) => ({
    id: `p${id}`,
    lat: 0.5,
    lon: 20 + lon(east),
    stay: 60,
    ...extra(id),
  }))
  return { model: await train(await createDataset({ pois, timeZone: 'UTC' })), hotel: { lat: 0.5, lon: 20 } }
}

test('neither a wait nor an earlier day hides walking', async (t) => {
  for (const solver of ['auto', 'exact', 'ilp', 'alns']) {
    const evening = await street([30, 10, 40, 20, 50], (id) => ({ hours: id === 4 ? '18:00-19:00' : '' }))
    const mustVisit = evening.model.places.map(({ id }) => id)
    const query = { start: evening.hotel, budgetMinutes: 620, startTime: '2025-06-16T09:00', mustVisit }
    t.is(Math.round(walked(await evening.model.recommend(query, { solver }))), 50)

    const { model, hotel } = await street([5, 10, -5, -10, -15, -20])
    const days = {
      start: hotel,
      end: hotel,
      days: 2,
      budgetMinutes: 360,
      mustVisit: model.places.map(({ id }) => id),
    }
    t.is(Math.round(walked(await model.recommend(days, { solver }))), 60)
  }
})

test("a stop is rated for its own day's endpoints", async (t) => {
  const days = [
    { start: 'colosseum', end: 'colosseum' },
    { start: 'peter', end: 'peter' },
  ]
  const trip = await (await trainRome()).recommend({ start: 'colosseum', budgetMinutes: 480, days })
  const partners = trip.stops.flatMap(({ day, reasons = [] }) =>
    reasons.filter(({ place }) => place).map(({ place }) => [day, place]),
  )
  t.true(partners.length > 0 && partners.every(([day, place]) => place === days[day - 1].start))
})

const grid = Array.from({ length: 5000 }, (_, id) => ({
  id,
  lat: 45 + Math.floor(id / 70) / 2000,
  lon: 9 + (id % 70) / 1500,
  stay: id % 97 === 0 ? 2 : 30,
}))

test.serial('a fortnight in a large city has no empty day', async (t) => {
  const city = await train(await createDataset({ pois: grid }))
  const trip = await city.recommend({ start: '2485', end: '2485', days: 14, budgetMinutes: 480 })
  t.true(trip.days.every(({ totalMinutes }) => totalMinutes > 420))
})

test.serial("the least budget is the whole city's, and not the shortlist's", async (t) => {
  const city = await train(await createDataset({ pois: grid }))
  const query = { start: '2485', end: '2485', visitEndpoints: false, stopCount: 3 }
  const { details } = await t.throwsAsync(city.recommend({ ...query, budgetMinutes: 5 }), {
    code: 'BUDGET_TOO_SMALL',
  })
  const brief = city.places.filter(({ stayMinutes }) => stayMinutes === 2).map(({ id }) => id)
  const leg = (from, to) => city.travelMinutes(from, to)
  const triples = brief
    .flatMap((a) => brief.flatMap((b) => brief.map((c) => [a, b, c])))
    .filter((stops) => new Set(stops).size === 3)
  const least = triples.reduce(
    (best, [a, b, c]) => Math.min(best, leg('2485', a) + leg(a, b) + leg(b, c) + leg(c, '2485') + 6),
    Infinity,
  )
  t.like(details, { obstacle: 'budget', proved: true, leastIsProved: true })
  t.true(Math.abs(details.leastBudget - least) < 1e-9)
  t.is((await city.recommend({ ...query, budgetMinutes: least + 1e-6 })).stops.length, 5)
})

test("a plan's days, on one time line, can still be solved outside and handed back", async (t) => {
  const file = temporary()
  await (await trainRome()).save(file)
  const model = await native.decodeModel(await readFile(file))
  const plan = await model.plan({
    days: [0, 1].map(() => ({ start: 3, end: 5, budget: 240 })),
    visitEndpoints: false,
  })
  const problem = plan.problem()
  t.like(problem, { start: 0, end: 3, budget: 480, waypoints: [1, 2], days: undefined })
  t.true(Math.abs(native.checkRoute(problem, plan.solution().route).score - plan.solution().score) < 1e-9)
  const { route, score } = await native.solve(problem)
  t.true(Math.abs(plan.trip(route, false).score - score) < 1e-9 && score > 0.98 * plan.solution().score)
})

// The default planner against every order of every set of places, with every whole minute for each stay and wait.
// All cities here are simulated. A day starts at 10:30, so lunch is from its 90th minute to its 210th.

import test from 'ava'
import { createDataset, train } from 'triprec'
import { seededRandom } from '../helpers/cities.js'
import { sum, worthsOf } from '../helpers/objective.js'

const CASES = Number(process.env.TRIPREC_CASES ?? 80)
const PLACES = ['a', 'b', 'c', 'd', 'e']
const CATEGORIES = ['Monument', 'Monument', 'Museum', 'Restaurant', 'Restaurant', 'Night Club']
const HOURS = [
  ['', undefined],
  ['', undefined],
  ['11:30-13:30', [[60, 180]]],
  [
    '10:00-11:30,12:30-18:00',
    [
      [0, 60],
      [120, 450],
    ],
  ],
]
const [LUNCH, BOTH_MEALS] = [1, 3]
const METRES_A_DEGREE = 111_195.08

async function randomCase(seed) {
  const random = seededRandom(seed)
  const below = (count) => Math.floor(random() * count)
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .toSorted((a, b) => a[0] - b[0])
      .map((own) => own[1])
  const [categories, ranks, areGiven] = [shuffled(CATEGORIES), shuffled([1, 2, 3, 4, 5, 6]), seed % 2 === 0]
  const ids = [...PLACES, 's']
  const facts = ids.map((id, index) => ({
    id,
    lat: random() * 0.004,
    lon: 9,
    category: id === 's' ? 'Monument' : categories[index],
    popularity: 10 - ranks[index],
    stay: areGiven ? 10 + below(45) : undefined,
    hours: HOURS[id === 's' ? 0 : below(HOURS.length)],
  }))
  const durations = ids.flatMap((from) => ids.map((to) => ({ from, to, minutes: 1 + below(28) })))
  const pois = facts.map((place) => ({ ...place, hours: place.hours[0] }))
  const model = await train(await createDataset({ pois, durations, timeZone: 'UTC' }))
  const query = {
    start: 's',
    end: 's',
    visitEndpoints: false,
    startTime: '2025-06-16T10:30',
    days: 1 + below(2),
    budgetMinutes: 180 + below(140),
    mustVisit: random() < 0.3 ? [PLACES[below(5)]] : [],
    breaks: random() < 0.3 ? [{ from: '12:00', to: '13:30', minutes: 20 + 15 * below(2) }] : [],
  }
  const { stops } = await model.schedule({ ...query, stops: PLACES })
  const places = model.places.map((place, index) => ({
    ...place,
    rank: ranks[index],
    isGiven: areGiven,
    windows: facts[index].hours[1],
    probability: stops.find(({ id }) => id === place.id).probability,
  }))
  return {
    model,
    query,
    areGiven,
    places: new Map(places.map((own) => [own.id, own])),
    worths: worthsOf(places, query),
  }
}

/** The times at which a visit can begin and must end, each with its price and the meals that it is. */
function slotsOf({ query, places, worths }, id) {
  const [{ kind, windows }, { worth, longest }] = [places.get(id), worths.get(id)]
  const price = query.mustVisit.includes(id) ? 30 : worth + 4 * longest
  const any = { open: 0, lastBegin: Infinity, close: Infinity, price: 0, meals: 0 }
  const lastBegin = Math.min(210, query.budgetMinutes)
  const priced =
    kind === 'restaurant'
      ? [
          { open: 90, lastBegin, close: lastBegin + 90, price: 0, meals: LUNCH },
          { ...any, price, meals: BOTH_MEALS },
        ]
      : [{ ...any, price: kind === 'nightlife' && !windows ? price : 0 }]
  return priced.flatMap((slot) =>
    (windows ?? [[0, Infinity]]).map(([open, close]) => ({
      ...slot,
      open: Math.max(open, slot.open),
      close: Math.min(close, slot.close),
    })),
  )
}

/** A table has the best worth for each minute of leaving, each set of meals had, and whether the break is taken. */
function advance({ query }, table, travel, slots, stays, rests = 0) {
  const waiting = query.mustVisit.length + query.breaks.length > 0 ? 0.9 : 2
  const next = rests ? table.slice() : new Float64Array(table.length).fill(-Infinity)
  table.forEach((worth, at) => {
    const [left, had, rested] = [at >> 3, at & 3, (at >> 2) & 1]
    for (const { open, lastBegin, close, price, meals } of worth > -Infinity && rested + rests < 2
      ? slots
      : []) {
      const begin = Math.max(left + travel, open)
      const repeats = (had & meals & 1) + ((had & meals) >> 1)
      const cost =
        travel + 1.5 * Math.max(0, travel - 20) + waiting * (begin - left - travel) + price + 2000 * repeats
      for (const [stay, earned] of begin <= lastBegin ? stays : []) {
        const cell = ((begin + stay) << 3) | ((rested + rests) << 2) | had | meals
        if (begin + stay <= Math.min(close, query.budgetMinutes))
          next[cell] = Math.max(next[cell], worth + earned - cost)
      }
    }
  })
  return next
}

/** For each set of stops, as bits, the most that one day with them is worth. */
function bestDays(setting) {
  const { model, query, worths } = setting
  const [rest] = query.breaks
  const best = Array.from({ length: 1 << PLACES.length }, () => -Infinity)
  const anyTime = { open: 0, lastBegin: Infinity, close: Infinity, price: 0, meals: 0 }
  const explore = (here, set, arrived) => {
    const table = rest
      ? advance(setting, arrived, 0, [{ ...anyTime, open: 90, close: 180 }], [[rest.minutes, 0]], 1)
      : arrived
    const home = advance(
      setting,
      table,
      here === 's' ? 0 : model.travelMinutes(here, 's'),
      [anyTime],
      [[0, 0]],
    )
    best[set] = Math.max(best[set], ...home.filter((_, at) => ((at >> 2) & 1) === query.breaks.length))
    PLACES.forEach((id, index) => {
      if ((set >> index) & 1) return
      const next = advance(
        setting,
        table,
        model.travelMinutes(here, id),
        slotsOf(setting, id),
        worths.get(id).stays,
      )
      if (next.some((worth) => worth > -Infinity)) explore(id, set | (1 << index), next)
    })
  }
  const outset = new Float64Array((query.budgetMinutes + 1) << 3).fill(-Infinity)
  outset[rest?.minutes >= 30 ? LUNCH : 0] = 0
  explore('s', 0, outset)
  return best
}

/** What a trip with these stops on each day pays for crowded and thin days, and for parting neighbours. */
function dayPrices({ query, places, worths }, days) {
  const rising = (count) => (count > 0 ? (count * (count + 1)) / 2 : 0)
  const spare = query.budgetMinutes - (query.breaks[0]?.minutes ?? 0)
  const isCounted = ({ isGiven, stayMinutes }) => !isGiven || stayMinutes >= 30
  const stops = days.map((ids) => ids.map((id) => places.get(id)))
  const crowding = sum(
    stops.map((own) => 300 * rising(own.filter(isCounted).length - Math.max(4, Math.floor(spare / 30)))),
  )
  const sights = stops.map((own) => own.filter(({ kind }) => kind === 'sight' || kind === 'museum'))
  if (days.length === 1) return crowding + (sights[0].length === 0 && spare > 0 ? 125 : 0)
  const thinness = sights.map(
    ({ length }) => 8 * rising(Math.ceil(spare / 90) - length) + (length === 0 ? 250 : 0),
  )
  const parting = (a, b) =>
    Math.min(20, 0.15 * Math.min(worths.get(a.id).worth, worths.get(b.id).worth)) *
    Math.max(0, 1 - (Math.abs(a.lat - b.lat) * METRES_A_DEGREE) / 250)
  return crowding + sum(thinness) + sum(sights[0].flatMap((a) => sights[1].map((b) => parting(a, b))))
}

function bestScore(setting) {
  const { days, mustVisit } = setting.query
  const best = bestDays(setting)
  const sets = [...best.keys()]
  const trips =
    days === 1
      ? sets.map((set) => [set])
      : sets.flatMap((a) => sets.filter((b) => !(a & b)).map((b) => [a, b]))
  const scoreOf = (trip) => {
    const ids = trip.map((set) => PLACES.filter((_, index) => (set >> index) & 1))
    if (!mustVisit.every((id) => ids.flat().includes(id))) return -Infinity
    return sum(trip.map((set) => best[set])) - dayPrices(setting, ids)
  }
  return Math.max(...trips.map(scoreOf))
}

test('the default planner equals brute force, in exact, auto and ilp', async (t) => {
  let [solvable, stops] = [0, 0]
  for (let seed = 0; seed < CASES; seed++) {
    const setting = await randomCase(seed)
    const best = bestScore(setting)
    solvable += Number(best > -Infinity)
    const scores = []
    for (const solver of ['exact', 'auto', 'ilp']) {
      const trip = await setting.model.recommend(setting.query, { solver }).catch((error) => error)
      const where = `${solver}, seed ${seed}: ${trip.score ?? trip.message} for ${best}`
      t.is(trip.stops === undefined, best === -Infinity, where)
      if (!trip.stops) continue
      // The product keeps fame in single precision. It may also end a stay between two whole minutes, which gains a little.
      const slack = setting.areGiven ? 0 : 0.5 * trip.stops.length
      t.true(trip.optimal && trip.score > best - 2e-3 && trip.score < best + 2e-3 + slack, where)
      scores.push(trip.score)
      stops += trip.stops.length - 2 * setting.query.days
    }
    t.true(
      scores.every((score) => Math.abs(score - scores[0]) < 1e-5),
      `seed ${seed}`,
    )
  }
  t.true(
    solvable > 0.9 * CASES && stops > 3 * 2.5 * solvable,
    `${solvable} are solvable, with ${stops} stops`,
  )
})

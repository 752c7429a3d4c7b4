// Random mixes of bookings, breaks, money, order, visited places and each day's own places, with hours and several days.
// The brute force is written from the docs, and shares nothing with the product.

import test from 'ava'
import { createDataset, train } from 'triprec'
import { checkinsOf, seededRandom } from '../helpers/cities.js'

const CASES = Number(process.env.TRIPREC_CASES ?? 220)
const PLACES = ['a', 'b', 'c', 'd', 'f']
const DATES = ['2025-06-16', '2025-06-17']
const ALWAYS = [[0, 999]]
/** Each form with its windows on Monday and on Tuesday, in minutes from 09:00. */
const HOURS = [
  ['', ALWAYS, ALWAYS],
  ['', ALWAYS, ALWAYS],
  ['10:00-11:30', [[60, 150]], [[60, 150]]],
  [
    '09:00-09:45,10:30-13:00',
    ...DATES.map(() => [
      [0, 45],
      [90, 240],
    ]),
  ],
  ['08:00-18:00; Mo off', [], [[0, 540]]],
]

const clockTime = (minutes) => new Date((540 + minutes) * 60_000).toISOString().slice(11, 16)
const fromNine = (time) => Number(time.slice(-5, -3)) * 60 + Number(time.slice(-2)) - 540
const sum = (values) => values.reduce((total, value) => total + value, 0)

async function randomCase(seed) {
  const random = seededRandom(seed)
  const below = (count) => Math.floor(random() * count)
  const maybe = (chance, make) => (random() < chance ? make() : undefined)
  const some = (most) => [...new Set(Array.from({ length: 1 + below(most) }, () => PLACES[below(5)]))]
  const ids = ['s', 'e', ...PLACES]
  const hours = Object.fromEntries(ids.map((id, index) => [id, HOURS[index < 2 ? 0 : below(HOURS.length)]]))
  const pois = ids.map((id, index) => ({
    id,
    lat: 45,
    lon: 9 + index / 1000,
    category: `k${index % 2}`,
    stay: 5 + below(25),
    hours: hours[id][0],
    price: below(4) * 2.5,
  }))
  const durations = ids.flatMap((from) => ids.map((to) => ({ from, to, minutes: 1 + below(25) })))
  const trips = Array.from({ length: 12 }, () => ['u', [ids[below(7)], ids[below(7)], ids[below(7)]]])
  const model = await train(await createDataset({ pois, durations, checkins: checkinsOf(trips) }))
  const days = Array.from({ length: 1 + below(2) }, () => ({
    budgetMinutes: 110 + below(110),
    mustVisit: maybe(0.15, () => some(1)),
    avoid: maybe(0.2, () => (random() < 0.3 ? ['k0'] : some(2))),
  }))
  const booking = (place) => ({
    place,
    time: `${DATES[below(days.length)]}T${clockTime(35 + below(70))}`,
    minutes: maybe(0.7, () => 10 + below(25)),
  })
  const rest = (_, index) => {
    const [from, minutes] = [below(90), 5 + below(25)]
    const category = maybe(0.45, () => `k${below(2)}`)
    return {
      name: `rest ${index}`,
      from: clockTime(from),
      to: clockTime(from + minutes + below(70)),
      minutes,
      category,
    }
  }
  const query = {
    start: 's',
    end: random() < 0.3 ? 's' : 'e',
    startTime: `${DATES[0]}T09:00`,
    days,
    visitEndpoints: maybe(0.4, () => false),
    bookings: maybe(0.5, () => some(2).map(booking)),
    breaks: maybe(0.65, () => Array.from({ length: random() < 0.3 ? 2 : 1 }, rest)),
    mustVisit: maybe(0.35, () => some(3)),
    keepOrder: maybe(0.6, () => true),
    visited: maybe(0.3, () => some(2)),
    maxSpend: maybe(0.35, () => 7.5 + below(6) * 2.5),
    flexibleStart: maybe(0.4, () => true),
    maxPerCategory: maybe(0.15, () => 1 + below(2)),
    stopCount: maybe(0.1, () => 1 + below(3)),
  }
  return { model, query, hours, place: Object.fromEntries(pois.map((poi) => [poi.id, poi])) }
}

/** The breaks that a day takes: those whose span it covers, or covers with half an hour to spare. */
function breaksOf({ query }, day) {
  const budget = query.days[day].budgetMinutes
  const fits = ({ from, to, minutes }) => fromNine(to) <= budget || budget - fromNine(from) >= minutes + 30
  return (query.breaks ?? []).filter(fits)
}

/** When a step ends, if the traveller is there at `clock`. A step is a visit, or has a `booking` or a `rest`. */
function endOf({ hours, place }, day, { id, booking, rest }, clock) {
  if (booking) {
    const isOnTime = booking.time.startsWith(DATES[day]) && clock <= fromNine(booking.time) + 1e-6
    return isOnTime ? fromNine(booking.time) + (booking.minutes ?? place[id].stay) : Infinity
  }
  const [from, to] = rest ? [fromNine(rest.from), fromNine(rest.to)] : ALWAYS[0]
  const ends = (id ? hours[id][1 + day] : ALWAYS).map(([open, close]) => [
    Math.max(clock, open, from) + (rest?.minutes ?? place[id].stay),
    Math.min(close, to),
  ])
  return ends.find(([end, close]) => end <= close + 1e-6)?.[0] ?? Infinity
}

/** The stays at the day's start and at its end. */
function endpointStays({ query, place }, day) {
  const counts = day === 0 && query.visitEndpoints !== false
  return [counts ? place.s.stay : 0, counts && query.end === 'e' ? place.e.stay : 0]
}

/** Every list of steps that fits the day, takes its breaks, and uses only the `free` places. */
function* daysOf(setting, day, free, steps = [], clock = endpointStays(setting, day)[0]) {
  const { model, query, place } = setting
  const [budget, here] = [query.days[day].budgetMinutes, steps.findLast(({ id }) => id)?.id ?? 's']
  if (clock > budget) return
  const rests = breaksOf(setting, day).filter((rest) => !steps.some((step) => step.rest === rest))
  if (
    rests.length === 0 &&
    clock + model.travelMinutes(here, query.end) + endpointStays(setting, day)[1] <= budget
  )
    yield steps
  const roles = (id) => {
    const booking = query.bookings?.find((own) => own.place === id)
    const hosted = rests.filter(({ category }) => category === place[id].category)
    return booking ? [{ id, booking }] : [{ id }, ...hosted.map((rest) => ({ id, rest }))]
  }
  for (const step of [
    ...free.flatMap(roles),
    ...rests.filter(({ category }) => !category).map((rest) => ({ rest })),
  ]) {
    const end = endOf(setting, day, step, clock + (step.id ? model.travelMinutes(here, step.id) : 0))
    yield* daysOf(
      setting,
      day,
      free.filter((id) => id !== step.id),
      [...steps, step],
      end,
    )
  }
}

/** Whether the days' steps keep the rules that are not about time. */
function keepsRules({ query, place }, days) {
  const steps = days.flat().filter(({ id }) => id)
  const [ids, counted] = [steps.map(({ id }) => id), steps.filter(({ rest }) => !rest)]
  const wanted = (list = []) => list.filter((id) => !query.visited?.includes(id))
  const [ofTrip, ofDays] = [wanted(query.mustVisit), query.days.map(({ mustVisit }) => wanted(mustVisit))]
  const order = !query.keepOrder ? [] : ofTrip.length > 0 ? ofTrip : ofDays.flat()
  const paid = query.visitEndpoints === false ? ids : [...new Set([query.start, query.end]), ...ids]
  const isAvoided = (id, day) =>
    query.days[day].avoid?.some((name) => [id, place[id].category].includes(name))
  return (
    (query.bookings ?? []).every((booking) => steps.some((step) => step.booking === booking)) &&
    ofTrip.every((id) => ids.includes(id)) &&
    days.every((own, day) => ofDays[day].every((id) => own.some((step) => step.id === id))) &&
    days.every((own, day) => own.every(({ id }) => !id || !isAvoided(id, day))) &&
    counted
      .map(({ id }) => id)
      .filter((id) => order.includes(id))
      .join() === order.join() &&
    steps.every(({ id, booking }) => booking || !query.visited?.includes(id)) &&
    sum(paid.map((id) => place[id].price)) <= (query.maxSpend ?? Infinity) &&
    ['k0', 'k1'].every(
      (own) => counted.filter(({ id }) => place[id].category === own).length <= (query.maxPerCategory ?? 9),
    ) &&
    counted.length === (query.stopCount ?? counted.length)
  )
}

function* tripsOf(setting, free, days = []) {
  if (days.length === setting.query.days.length) return yield* keepsRules(setting, days) ? [days] : []
  for (const steps of daysOf(setting, days.length, free))
    yield* tripsOf(
      setting,
      free.filter((id) => !steps.some((step) => step.id === id)),
      [...days, steps],
    )
}

const keyOf = (days) =>
  JSON.stringify(days.map((own) => own.map(({ id, booking, rest }) => [id, !booking, rest?.name])))

/** The steps of a trip from the product, once its timetable is checked to add up and to keep every time. */
function stepsOf(t, setting, trip) {
  const { model, query } = setting
  return query.days.map(({ budgetMinutes }, day) => {
    const stops = trip.stops.filter((stop) => stop.day === day + 1)
    t.true(stops[0].arrivalMinutes === 0 || query.flexibleStart === true)
    let [clock, here] = [stops[0].arrivalMinutes + stops[0].stayMinutes, 's']
    const steps = stops.slice(1).map((stop) => {
      const step = {
        id: stop.id === 'break' ? undefined : stop.id,
        booking: stop.kind === 'booking' ? query.bookings.find(({ place }) => place === stop.id) : undefined,
        rest: query.breaks?.find(({ name }) => name === stop.label),
      }
      const arrival = clock + (step.id ? model.travelMinutes(here, step.id) : 0)
      clock =
        stop === stops.at(-1) ? arrival + endpointStays(setting, day)[1] : endOf(setting, day, step, arrival)
      here = step.id ?? here
      t.true(Math.abs(stop.arrivalMinutes + stop.waitMinutes + stop.stayMinutes - clock) < 1e-6)
      return step
    })
    t.true(clock <= budgetMinutes + 1e-6)
    return steps.slice(0, -1)
  })
}

test('exact, auto and ilp equal brute force; ALNS is feasible; and schedule agrees', async (t) => {
  let solvable = 0
  for (let seed = 0; seed < CASES; seed++) {
    const setting = await randomCase(seed)
    const { model, query } = setting
    // In a round trip the place e is an ordinary one.
    const feasible = [...tripsOf(setting, query.end === 's' ? ['e', ...PLACES] : PLACES)]
    const routes = new Set(
      feasible.map((days) =>
        days
          .flat()
          .flatMap(({ id }) => id ?? [])
          .sort()
          .join(' '),
      ),
    )
    const scoreOf = (route) =>
      model.score([query.start, ...route.split(' ').filter(Boolean), query.end], query)
    const [best, keys] = [Math.max(...Array.from(routes, scoreOf)), new Set(feasible.map(keyOf))]
    solvable += Number(feasible.length > 0)
    for (const solver of ['auto', 'exact', 'ilp', 'alns']) {
      const trip = await model.recommend(query, { solver, scorer: 'ctq' }).catch((error) => error)
      const where = `${solver}, seed ${seed}: ${JSON.stringify(query)} ${trip.message}`
      if (feasible.length === 0) {
        t.true(['BUDGET_TOO_SMALL', 'CLOSED', 'CONSTRAINT_CONFLICT'].includes(trip.code), where)
        t.regex(trip.message, /booking|break|mustVisit|maxSpend|stopCount|maxPerCategory/, where)
        continue
      }
      t.truthy(trip.stops, where)
      t.true(keys.has(keyOf(stepsOf(t, setting, trip))), where)
      if (solver !== 'alns') t.true(trip.optimal && Math.abs(trip.score - best) < 1e-9, where)
      if (solver !== 'auto') continue
      const again = await model.schedule({ ...query, stops: trip.stops }, { scorer: 'ctq' })
      t.deepEqual(again.problems, [], where)
    }
  }
  t.true(solvable > CASES / 3 && solvable < CASES * 0.9, `${solvable} are solvable`)
})

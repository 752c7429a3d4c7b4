// Squares, what parts a position from a street, gates, entrances and exact legs, in simulated towns.

import test from 'ava'
import { loadModel } from 'triprec'
import { seededRandom } from '../helpers/cities.js'
import { temporary } from '../helpers/files.js'
import { DEGREES_A_METRE, Town, at, line, modelOf } from '../helpers/town.js'

const metresOf = (minutes) => Math.round(minutes / 0.015)
const walk = (model) => metresOf(model.travelMinutes('A', 'B'))
const legTo = async (model, end, more) =>
  model.recommend({ start: 'A', end, stopCount: 0, stays: { A: 0 }, ...more }, { paths: true })

function townWith(...museums) {
  const town = new Town()
  museums.forEach(([east, north], index) => town.node(east, north, { name: 'AB'[index], tourism: 'museum' }))
  return town
}

async function reopened(town) {
  const path = temporary()
  await (await modelOf(town)).save(path)
  return loadModel(path)
}

test('a square is crossed straight, round what stands in it, and never outside its outline', async (t) => {
  const across = async (outline, hole) => {
    const town = townWith([0, 0], [400, 0])
    town.way(line('0 0, 100 0'))
    town.way(line('300 0, 400 0'))
    const ways = [outline, hole].filter(Boolean).map((ring) => town.way(line(ring), {}))
    town.relations.push({ id: 1, ways, tags: { type: 'multipolygon', highway: 'pedestrian' } })
    return walk(await modelOf(town))
  }
  const outline = '100 0, 100 100, 300 100, 300 0, 300 -100, 100 -100, 100 0'
  t.is(await across(outline), 400)
  t.is(
    await across(outline, '200 30, 230 0, 200 -60, 170 0, 200 30'),
    Math.round(200 + 2 * Math.hypot(100, 30)),
  )
  t.is(await across('100 0, 100 200, 300 200, 300 0, 200 75, 100 0'), 200 + 2 * 125)
})

const BETWEEN = {
  'a wall': (town) => town.way(line('-50 20, 900 20'), { barrier: 'wall' }),
  'a railway': (town) => town.way(line('-50 20, 900 20'), { railway: 'rail' }),
  'a river': (town) => town.way(line('-50 20, 900 20'), { waterway: 'river' }),
  'a lake': (town) => town.box(-50, 10, 900, 25, { natural: 'water' }),
  'another level': (town) => (town.ways[0].tags = { highway: 'residential', bridge: 'yes' }),
}

for (const [what, build] of Object.entries(BETWEEN)) {
  test(`neither a place nor a hotel joins a street across ${what}, in a saved model too`, async (t) => {
    const town = townWith([0, 100], [300, 30])
    town.way(line('0 0, 1000 0'))
    town.way(line('1000 0, 1000 100, 0 100'))
    t.is(walk(await modelOf(town)), 1000 + 100 + 700 + 30)
    build(town)
    const model = await reopened(town)
    t.deepEqual([walk(model), metresOf((await legTo(model, at(400, 30))).stops[1].travelMinutes)], [370, 470])
  })
}

test('a ship joins the bank, and an islet only its own paths', async (t) => {
  const town = townWith([0, 0], [200, 200])
  town.way(line('-3000 0, 3000 0'))
  town.way(line('200 190, 300 190'), { highway: 'footway' })
  town.box(-3000, 10, 3000, 160, { natural: 'water' })
  town.node(500, 40, { name: 'Ship', historic: 'ship' })
  const model = await reopened(town)
  t.deepEqual([walk(model), metresOf(model.travelMinutes('A', 'Ship'))], [Infinity, 540])
})

for (const tags of [
  { 'foot:conditional': 'no @ (20:00-07:00)' },
  { 'access:conditional': 'private @ (sunset-sunrise)' },
  { opening_hours: 'Mo-Su 07:00-19:30' },
]) {
  test(`a gate with ${JSON.stringify(tags)} gives a remark at night alone`, async (t) => {
    const town = townWith([0, 0], [400, 0])
    town.way([
      [0, 0],
      [200, 0, { barrier: 'gate', ...tags }],
      [400, 0],
    ])
    town.way(line('0 0, 0 300'))
    const model = await reopened(town)
    const isRemarked = async (end, time) =>
      (await legTo(model, end, { startTime: `2025-06-10T${time}` })).remarks.some(
        ({ code }) => code === 'shut-gate',
      )
    const found = [
      isRemarked(at(400, 0), '22:00'),
      isRemarked(at(400, 0), '12:00'),
      isRemarked(at(0, 300), '22:00'),
    ]
    t.deepEqual(await Promise.all(found), [true, false, false])
  })
}

test('a place is reached at its main entrance, or else at another, but never at a door for staff', async (t) => {
  const doorOf = async (doors) => {
    const town = townWith([0, 0])
    town.way(line('0 0, 900 0'))
    for (const [east, tags] of doors) town.node(east, 10, tags)
    town.way(line('100 10, 200 10, 300 10, 400 10, 400 900, 100 900, 100 10'), { tourism: 'zoo', name: 'B' })
    return Math.round(
      ((await modelOf(town)).places.find(({ name }) => name === 'B').lon - 30) / DEGREES_A_METRE,
    )
  }
  const [service, gate, other] = [
    [200, { entrance: 'service' }],
    [300, { barrier: 'gate' }],
    [400, { entrance: 'yes' }],
  ]
  t.is(await doorOf([[100, { entrance: 'main' }], service, gate, other]), 100)
  t.is(await doorOf([service, gate, other]), 400)
  t.is(await doorOf([service, gate]), 300)
})

test('every leg of a trip, and of its schedule, is as long as its path', async (t) => {
  const [town, random, side] = [new Town(), seededRandom(3), 40]
  const points = Array.from({ length: side * side }, (_, index) =>
    [index % side, Math.floor(index / side)].map((step) => Math.round(70 * step + 40 * random())),
  )
  points.forEach((point, index) => {
    if (index % 11 === 0) town.node(...point, { name: `Gallery ${index}`, tourism: 'gallery' })
    for (const next of [index % side < side - 1 && points[index + 1], points[index + side]])
      if (next && random() < 0.75) town.way([point, next])
  })
  const model = await modelOf(town)
  const lengthOf = (path) =>
    path
      .slice(1)
      .reduce((sum, [lon, lat], index) => sum + Math.hypot(lon - path[index][0], lat - path[index][1]), 0)
  for (let round = 0; round < 20; round++) {
    const [start, end] = [0, 1].map(() => at(2700 * random(), 2700 * random()))
    const query = { start, end, budgetMinutes: 240 }
    const trip = await model.recommend(query, { paths: true })
    const timed = await model.schedule({ ...query, stops: trip.stops })
    trip.stops.slice(1).forEach(({ path, travelMinutes }, index) => {
      // Both ends' ways to their streets together count for no more than the straight line.
      t.true(travelMinutes / 0.015 < lengthOf(path) / DEGREES_A_METRE + 1)
      t.is(timed.stops[index + 1].travelMinutes, travelMinutes)
    })
    t.deepEqual(timed.problems, [])
  }
})

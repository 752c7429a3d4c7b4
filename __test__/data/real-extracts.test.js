// Real cities from their extracts alone. © OpenStreetMap contributors.

import { pathToFileURL } from 'node:url'
import { gpx } from '@tmcw/togeojson'
import { DOMParser } from '@xmldom/xmldom'
import { createDataset, formatTrip, loadDataset, train } from 'triprec'
import { openPage, testInBrowser } from '../helpers/browser.js'
import { dataFile, hasData, testWithData } from '../helpers/public-data.js'
import { startOsrm, startValhalla, testWithRouters } from '../helpers/routers.js'

const CITIES = {
  monaco: {
    hotel: { lat: 43.7365, lon: 7.4205 },
    sights: [/^Palais Princier/, /^Musée Océanographique/, /^Casino de Monte/],
  },
  baltimore: { hotel: { lat: 39.283, lon: -76.601 }, sights: [/^National Aquarium/] },
}
const extractOf = (city) => dataFile(`osm/${city}.osm.pbf`)
const models = {}
const modelOf = (city) => (models[city] ??= loadDataset({ osm: extractOf(city) }).then(train))
const dayFrom = (hotel) => ({ start: hotel, end: hotel, budgetMinutes: 480, startTime: '2025-06-10T09:00' })

for (const [city, { hotel, sights }] of Object.entries(CITIES)) {
  testWithData(`${city}: days are sensible, and one from the centre has the great sights`, async (t) => {
    const model = await modelOf(city)
    const { judge } = await import(pathToFileURL(dataFile('../checks/sensible-days.mjs')))
    const { days, sound } = await judge(model)
    t.log(`${sound} of ${days} days are sound`)
    t.true(sound >= 0.95 * days)
    const { stops } = await model.recommend(dayFrom(hotel))
    for (const sight of sights)
      t.true(
        stops.some(({ name }) => sight.test(name)),
        String(sight),
      )
  })
}

/** Of each city's places, every so many are compared. */
const STRIDES = { monaco: 2, baltimore: 4, oslo: 16, porto: 12 }

for (const [city, stride] of Object.entries(STRIDES)) {
  testWithRouters(`${city}: nine walks in ten are within 15% or a minute of the routers'`, async (t) => {
    const model = await modelOf(city)
    const pois = model.places
      .filter((_, index) => index % stride === 0)
      .map(({ id, lat, lon }) => ({ id, lat, lon }))
    const models = [model]
    for (const [engine, start] of Object.entries({ osrm: startOsrm, valhalla: startValhalla })) {
      const { url, stop } = await start(extractOf(city))
      t.teardown(stop)
      models.push(await train(await createDataset({ pois, routing: { engine, url }, speedKmh: 4 })))
    }
    const pairs = pois.flatMap(({ id: from }, index) =>
      pois.slice(0, index).map(({ id: to }) => models.map((one) => one.travelMinutes(from, to))),
    )
    // Baltimore's extract is in two pieces, and neither router has a way between them.
    const routable = pairs.filter(([, osrm]) => osrm < Infinity)
    t.true(pairs.every(([own, osrm, valhalla]) => own === Infinity || Math.min(osrm, valhalla) < Infinity))
    const agree = (first, second) => (pair) =>
      Math.abs(pair[first] - pair[second]) <= Math.max(1, 0.15 * pair[second])
    const share = (some, holds) => some.filter(holds).length / some.length
    const shares = [agree(0, 1), agree(0, 2), agree(1, 2)].map((holds) => share(routable, holds))
    t.log(
      `${routable.length} walks. With OSRM, with Valhalla, and between them: ${shares.map((own) => own.toFixed(3))}`,
    )
    t.true(shares[0] >= 0.9)
    // In Porto the two routers disagree on a sixth of the walks.
    t.true(share(routable.filter(agree(1, 2)), agree(0, 2)) >= 0.9)
  })
}

testWithData("a leg's path is as long as its time says, and GPX has it as a track", async (t) => {
  const trip = await (await modelOf('baltimore')).recommend(dayFrom(CITIES.baltimore.hotel), { paths: true })
  const metres = ([lon, lat], [toLon, toLat]) =>
    111_195 * Math.hypot(toLat - lat, (toLon - lon) * Math.cos((lat * Math.PI) / 180))
  for (const { path, travelMinutes } of trip.stops.slice(1)) {
    const length = path.slice(1).reduce((sum, point, index) => sum + metres(path[index], point), 0)
    t.true(Math.abs(length * 0.015 - travelMinutes) < 0.5)
  }
  const { features } = gpx(new DOMParser().parseFromString(formatTrip(trip, 'gpx'), 'text/xml'))
  const track = features.find(({ properties }) => properties._gpxType === 'trk').geometry.coordinates
  t.is(track.length, 1 + trip.stops.slice(1).reduce((sum, { path }) => sum + path.length - 1, 0))
})

const testWithBoth = hasData ? testInBrowser : testWithData

testWithBoth('the page draws water, parks and streets, credits them, and fetches nothing', async (t) => {
  const trip = await (await modelOf('monaco')).recommend(dayFrom(CITIES.monaco.hotel), { paths: true })
  const { page, problems, requests } = await openPage(t, formatTrip(trip, 'html'))
  await page.waitForFunction(() => {
    const canvas = document.querySelector('.leaflet-streets-pane canvas')
    const colours = new Set(
      new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer),
    )
    return [0xffdfd3aa, 0xffbde5cd, 0xffffffff].every((colour) => colours.has(colour))
  })
  t.is(
    await page.getAttribute('.leaflet-control-attribution a', 'href'),
    'https://www.openstreetmap.org/copyright',
  )
  t.deepEqual([problems, requests], [[], []])
})

testWithData('two short days from the palace see more than one, and reach the casino', async (t) => {
  const model = await modelOf('monaco')
  const query = { start: 'Palais Princier de Monaco', budgetMinutes: 240, startTime: '2026-12-22T09:30' }
  const [one, two] = [await model.recommend(query), await model.recommend({ ...query, days: 2 })]
  t.true(
    two.stops.length > one.stops.length + 2 &&
      two.stops.some(({ name }) => name.startsWith('Casino de Monte')),
  )
})

testWithData('a fort, its park and its visitor centre are one place', async (t) => {
  const { places } = await modelOf('baltimore')
  t.deepEqual(
    places.flatMap(({ name }) => (/McHenry(?! Channel)/.test(name) ? name : [])),
    ['Fort McHenry'],
  )
})

testWithData('a place across the harbour is left out for want of a way', async (t) => {
  const query = { ...dayFrom(CITIES.baltimore.hotel), whyNot: ['Fort McHenry'] }
  t.like((await (await modelOf('baltimore')).recommend(query)).leftOut, [
    { text: 'no way on foot leads there' },
  ])
})

const TOWNS = {
  square: 400,
  'square-with-fountain': 400,
  canal: 370,
  viaduct: 328,
  island: Infinity,
  'zoo-with-one-gate': 225,
  'dead-ends': 2810,
  'cycleway-with-pavement': 400,
  'climbing-path': 3200,
}

testWithData('each of the simulated towns has its right walk', async (t) => {
  for (const [town, metres] of Object.entries(TOWNS)) {
    const model = await train(await loadDataset({ osm: dataFile(`../cases/towns/${town}.osm.pbf`) }))
    t.is(Math.round(model.travelMinutes('A', 'B') / 0.015), metres, town)
  }
})

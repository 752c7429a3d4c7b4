import { readFileSync } from 'node:fs'
import { inspect, loadDataset, train } from 'triprec'
import { temporary } from '../helpers/files.js'
import { dataFile, flickr, testWithData } from '../helpers/public-data.js'

const COUNTS = {
  Edin: [1454, 33_944, 8616, 5028, 634, 29, 28],
  Glas: [601, 11_434, 2822, 2227, 112, 29, 27],
  Osak: [450, 7747, 1419, 1115, 47, 28, 27],
  Toro: [1395, 39_419, 7894, 6057, 335, 30, 29],
  Melb: [911, 17_087, 6144, 3975, 403, 242, 212],
}

for (const [city, [users, checkins, visits, trips, testTrips, pois, visitedPois]] of Object.entries(COUNTS)) {
  testWithData(`${city} has its published counts, by trip column and by gaps`, async (t) => {
    const dataset = await loadDataset({ ...flickr(city), strict: true })
    t.deepEqual(dataset.stats, { users, pois, checkins, visits, trips })
    t.like(await inspect(dataset), { testTrips, visitedPois })
    const withoutTrips = temporary(readFileSync(flickr(city).checkins, 'utf8').replace('seqID', 'ignored'))
    t.is((await loadDataset({ ...flickr(city), checkins: withoutTrips })).stats.trips, trips)
  })
}

const layout = (folder, checkins, pois) => ({
  checkins: dataFile(`${folder}/${checkins}.csv`),
  pois: dataFile(`${folder}/${pois}.csv`),
})
const SETS = {
  Edinburgh: [flickr('Edin'), { WRONG_CLOCK: 91, DISTANCE_GAP: 28 }],
  Osaka: [flickr('Osak'), { FAR_OFF_PLACE: 1 }],
  'Osaka by visits': [
    layout('flickr-trajectories', 'traj-Osak', 'poi-Osak'),
    { FAR_OFF_PLACE: 1 },
    { trips: 1115 },
  ],
  'Melbourne by visits': [layout('flickr-trajectories', 'traj-Melb', 'poi-Melb'), {}, { checkins: 7246 }],
  Tokyo: [layout('foursquare', 'traj-TKY', 'poi-TKY'), {}, { pois: 3680, checkins: 13_367, trips: 4999 }],
  'New York': [
    layout('foursquare', 'Q60_NewYorkCity_trails_weather', 'POIS_INFO_Q60_NewYorkCity_lvl1_categories'),
    { UNKNOWN_POSITION: 117, INFERRED_STAYS: 1 },
    { pois: 1461, checkins: 4849, trips: 3186 },
  ],
}

for (const [name, [files, warnings, stats]] of Object.entries(SETS)) {
  testWithData(`${name} loads with no options, warns, trains and recommends`, async (t) => {
    const dataset = await loadDataset(files)
    for (const [code, count] of Object.entries(warnings))
      t.like(
        dataset.warnings.find((warning) => warning.code === code),
        { count },
      )
    if (stats) t.like(dataset.stats, stats)
    const model = await train(dataset)
    const start = model.rankPlaces().find(({ lat }) => !Number.isNaN(lat)).id
    const trip = await model.recommend({ start, end: start, budgetMinutes: 300 })
    t.true(trip.stops.length > 2 && trip.totalMinutes <= 300)
    t.true(model.places.every(({ stayMinutes }) => stayMinutes >= 10))
  })
}

testWithData('travel follows the distance table at 4 km/h, and names are decoded', async (t) => {
  const model = await train(await loadDataset(flickr('Toro')), { epochs: 1 })
  t.true(Math.abs(model.travelMinutes('Air Canada Centre', 'BMO Field') - 3387.517 * 0.015) < 1e-4)
  const edinburgh = await train(await loadDataset(flickr('Edin')), { epochs: 1 })
  t.true(edinburgh.places.some(({ name }) => name === "Arthur's Seat"))
})

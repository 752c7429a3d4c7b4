// Days in real cities, held against their feeds by a reader of the tests' own.

import { loadDataset, train } from 'triprec'
import { seededRandom } from '../../dist/evaluation/statistics.js'
import { Published, faultsOf } from '../helpers/gtfs.js'
import { dataFile, testWithData } from '../helpers/public-data.js'

const DAYS = 200
const CITIES = {
  Monaco: {
    places: { osm: dataFile('osm/monaco.osm.pbf') },
    feeds: ['monaco'],
    dates: ['2026-01-13', '2026-01-18', '2026-01-27', '2025-12-31'],
  },
  'Porto Alegre': {
    places: { osm: dataFile('osm/porto-alegre.osm.pbf') },
    feeds: ['porto-alegre-bus', 'porto-alegre-rail'],
    dates: ['2019-05-14', '2019-05-18', '2019-05-19', '2019-06-20'],
  },
  'New York': {
    places: {
      checkins: dataFile('foursquare/NYC_test.csv'),
      columns: { checkins: { category: 'POI_catname', time: 'UTC_time' } },
    },
    feeds: ['new-york-subway', 'new-york-bus'],
    dates: ['2026-10-06', '2026-10-10', '2026-10-11', '2026-09-07'],
  },
}

function queryIn(places, dates, random) {
  const pick = (list) => list[Math.floor(random() * list.length)]
  const [{ lat, lon }, date, hour] = [pick(places), pick(dates), pick([8, 9, 10, 13, 17, 19])]
  const hotel = { lat: lat + 0.001, lon: lon + 0.001 }
  const extra = pick([
    {},
    { flexibleStart: true, speedKmh: 3 },
    { days: 2 },
    { mustVisit: [pick(places).id] },
    { bookings: [{ place: pick(places).id, time: `${date}T${hour + 3}:00`, minutes: 45 }] },
    { breaks: [{ from: `${hour + 2}:00`, to: `${hour + 4}:00`, minutes: 40 }] },
  ])
  const startTime = `${date}T${String(hour).padStart(2, '0')}:${pick(['00', '07', '30'])}`
  const [budgetMinutes, maxWalkMinutes] = [pick([300, 420, 540]), pick([10, 15, 20, undefined])]
  return {
    start: hotel,
    end: pick([hotel, hotel, undefined]),
    startTime,
    budgetMinutes,
    maxWalkMinutes,
    transport: 'transit',
    ...extra,
  }
}

for (const [city, { places, feeds, dates }] of Object.entries(CITIES)) {
  testWithData(`${DAYS} days in ${city} have only rides of its feeds, and miss none`, async (t) => {
    const gtfs = feeds.map((name) => dataFile(`gtfs/${name}.zip`))
    const [model, published] = [
      await train(await loadDataset({ ...places, gtfs })),
      gtfs.map((path) => new Published(path)),
    ]
    const [popular, random] = [model.rankPlaces({}, { limit: 50 }), seededRandom(22)]
    const count = { days: 0, refused: 0, rides: 0, changes: 0 }
    while (count.days < DAYS) {
      const query = queryIn(popular, dates, random)
      const trip = await model.recommend(query).catch((error) => error)
      if (trip.code) {
        t.true(Boolean(query.mustVisit || query.bookings) && trip.code !== 'INTERNAL', trip.message)
        count.refused++
        continue
      }
      t.deepEqual(faultsOf(trip, query, published), [], JSON.stringify(query))
      for (const { kind, arrivalTime } of trip.stops)
        if (kind === 'booking') t.true(arrivalTime.slice(0, 19) <= `${query.bookings[0].time}:00`)
      count.days++
      count.rides += trip.stops.filter(({ rides }) => rides).length
      count.changes += trip.stops.filter(({ rides }) => rides?.length > 1).length
    }
    t.log(count)
    t.true(count.rides > DAYS / 2 && count.changes > 0 && count.refused < DAYS / 10)
  })
}

testWithData('the real feeds give their dates, and only the warnings that they deserve', async (t) => {
  const read = async (name, lat, lon) => {
    const pois = (async function* () {
      yield Buffer.from(`id,lat,lon\ncentre,${lat},${lon}\n`)
    })()
    const { summary, warnings } = await loadDataset({ pois, gtfs: dataFile(`gtfs/${name}.zip`) })
    return [summary.feeds[0].dates, warnings.map(({ code }) => code).filter((code) => code.includes('FEED'))]
  }
  t.deepEqual(await read('monaco', 43.73, 7.42), [[['2025-12-20', '2026-02-13']], []])
  t.deepEqual(await read('bydgoszcz', 53.12, 18), [[['2020-04-16', '2020-10-25']], []])
  t.deepEqual(await read('sao-paulo', -23.55, -46.63), [[['2008-01-01', '2020-05-01']], []])
  t.deepEqual(await read('porto-alegre-bus', -30.03, -51.23), [
    [['2019-04-15', '2019-07-15']],
    ['BAD_FEED_VALUE'],
  ])
})

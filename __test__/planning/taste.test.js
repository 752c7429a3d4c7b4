// All cities here are simulated. Their sights and museums are the famous places, and their parks are little known.

import { join } from 'node:path'
import test from 'ava'
import { createDataset, loadModel, train } from 'triprec'
import { seededRandom } from '../helpers/cities.js'
import { ROOT } from '../helpers/files.js'

const HOTEL = { lat: 45.01, lon: 9.01 }
const DAYS = { start: HOTEL, end: HOTEL, budgetMinutes: 480, days: 2 }
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** Thirty places of each category, without check-ins. Ids are `a0` and so on, from the best known down. */
async function cityOf([sight, church, museum, park], seed) {
  const random = seededRandom(seed)
  const pois = Object.entries({ a: sight, c: church, m: museum, p: park }).flatMap(([letter, category]) =>
    many(30, (index) => ({
      id: letter + index,
      category,
      lat: 45 + 0.02 * random(),
      lon: 9 + 0.02 * random(),
      popularity: { a: 9000, c: 3000, m: 5000, p: 200 }[letter] / (1 + index),
    })),
  )
  return train(await createDataset({ pois }))
}

const home = await cityOf(['Monument', 'Church', 'Art Museum', 'Park'], 1)
const abroad = await cityOf(['castle', 'place_of_worship', 'gallery', 'garden'], 2)
const PARKS = many(8, (index) => `p${20 + index}`)

const visits = (model, fields) =>
  model.recommendSync({ ...DAYS, ...fields }).stops.filter(({ stayMinutes }) => stayMinutes > 0)
const minutes = (stops) => stops.reduce((total, { stayMinutes }) => total + stayMinutes, 0)
const codes = ({ reasons }) => reasons.map(({ code }) => code)

/** Of the time at places, the share at those whose ids begin with the letter. */
function share(letter, fields, model = home) {
  const stops = visits(model, fields)
  return minutes(stops.filter(({ id }) => id[0] === letter)) / minutes(stops)
}

test("an interest shapes the days, and the city's best sight keeps its place", (t) => {
  const interests = ['nature']
  t.true(share('p', {}) < 0.15 && share('p', { interests }) > 0.35)
  t.true(visits(home, { interests }).some(({ id }) => id === 'a0'))
})

test('a weight says how much, and one below zero asks for less', (t) => {
  const parks = [0, 0.5, 2].map((nature) => share('p', { interests: { nature } }))
  t.true(parks[0] < parks[1] && parks[1] < parks[2], String(parks))
  const museums = [-2, -0.5, 0].map((museum) => share('m', { interests: { museum } }))
  t.true(museums[0] <= museums[1] && museums[1] < museums[2] && museums[0] < 0.1, String(museums))
  t.deepEqual(visits(home, { interests: { nature: 0 } }), visits(home, {}))
  t.deepEqual(visits(home, { interests: { nature: 1 } }), visits(home, { interests: ['nature'] }))
})

test('a theme, a kind and a category name the same places, in any case or number', (t) => {
  const expected = visits(home, { interests: ['nature'] })
  for (const name of ['park', 'Parks', 'NATURE']) t.deepEqual(visits(home, { interests: [name] }), expected)
  t.true(share('c', { interests: ['religion'] }, abroad) > share('c', {}, abroad) + 0.15)
})

test('a theme that the city lacks is a remark, and an unknown word is an error', (t) => {
  const trip = home.recommendSync({ ...DAYS, interests: ['food', 'art'] })
  const remarks = trip.remarks.filter(({ code }) => code === 'missing-theme')
  t.is(remarks.length, 1)
  t.regex(remarks[0].text, /"food"/)
  t.deepEqual([home.themes.includes('food'), home.themes.includes('art')], [false, true])
  const error = t.throws(() => visits(home, { interests: ['natuer'] }), { code: 'UNKNOWN_CATEGORY' })
  t.regex(error.message, /Try "nature"/)
  for (const name of ['constructor', '__proto__'])
    t.throws(() => visits(home, { interests: JSON.parse(`{"${name}":1}`) }), { code: 'UNKNOWN_CATEGORY' })
})

test('a name tells what a museum is about', async (t) => {
  const names = { art: 'Kunsthalle', history: 'Musée d’Archéologie', science: 'Teknisk Museum' }
  const pois = Object.entries(names).map(([id, name]) => ({ id, name, category: 'museum', ...HOTEL }))
  const model = await train(await createDataset({ pois }))
  for (const theme of Object.keys(names)) t.is(model.rankPlaces({ interests: [theme] })[0].id, theme)
})

test('themes work in a model of format 1, which has no kinds', async (t) => {
  const old = await loadModel(join(ROOT, '__test__/fixtures/format-1.triprec'))
  const count = (interests) =>
    old
      .recommendSync({ start: 'colosseum', budgetMinutes: 300, interests })
      .stops.filter(({ category }) => category === 'Church').length
  t.true(count({ religion: 2 }) > count({ religion: -2 }))
})

test('a marked history leads to new places of its sort, as far as the evidence goes', (t) => {
  const after = (history) => share('p', { history, avoid: history })
  t.true(after(PARKS) > 0.3)
  t.true(after(PARKS.slice(0, 1)) < 0.15)
  t.true(after(['a20', 'a21', 'c20', 'c21', 'm20', 'm21', 'p20', 'p21']) < 0.15)
  t.true(share('p', { history: PARKS, interests: { nature: -1 } }) < 0.1, 'what is stated outranks it')
})

test('a taste travels to a city with other categories', (t) => {
  const taste = home.tasteOf({ history: PARKS })
  t.deepEqual(Object.keys(taste).sort(), ['nature', 'park'])
  t.true(taste.nature > home.tasteOf({ history: PARKS.slice(0, 4) }).nature && taste.nature <= 2)
  const interests = JSON.parse(JSON.stringify(taste))
  t.true(share('p', { interests }, abroad) > share('p', {}, abroad) + 0.2)
})

test('no past, or an ordinary one, shows no taste', (t) => {
  for (const past of [{}, { user: 'nobody' }, { history: ['a0', 'a1', 'm0', 'c0', 'p0'] }])
    t.deepEqual(home.tasteOf(past), {})
  t.throws(() => home.tasteOf({ history: ['nowhere'] }), { code: 'UNKNOWN_PLACE' })
})

test('the more offbeat a trip is, the fewer of the famous places it has', (t) => {
  const famous = new Set(
    home.places
      .toSorted((a, b) => b.popularity - a.popularity)
      .slice(0, 10)
      .map(({ id }) => id),
  )
  const trips = [0, 0.5, 1].map((offbeat) => visits(home, { offbeat }))
  const counts = trips.map((stops) => stops.filter(({ id }) => famous.has(id)).length)
  t.true(counts[0] > counts[1] && counts[1] >= counts[2] && counts[2] <= 1, String(counts))
  t.true(minutes(trips[2]) > 0.9 * minutes(trips[0]), 'and its days are as full')
  t.deepEqual(trips[0], visits(home, {}))
})

test("a stop's reasons name what the traveller asked for, and nothing else of theirs", (t) => {
  const personal = ['matches-interests', 'matches-history', 'offbeat']
  const told = (stop) => codes(stop).filter((code) => personal.includes(code))
  for (const stop of visits(home, {})) t.deepEqual(told(stop), [])
  for (const stop of visits(home, { interests: { nature: 1, museum: -0.2 } }))
    t.deepEqual(told(stop), stop.id[0] === 'p' ? ['matches-interests'] : [], stop.id)
  for (const stop of visits(home, { history: PARKS }))
    t.deepEqual(told(stop), stop.id[0] === 'p' ? ['matches-history'] : [], stop.id)
  const offbeat = visits(home, { offbeat: 1 }).filter((stop) => codes(stop).includes('offbeat'))
  t.true(offbeat.length > 3 && offbeat.every((stop) => !codes(stop).includes('popular')))
})

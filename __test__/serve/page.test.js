// Drives the page of `triprec serve` in Chromium, in a town whose names would be markup if they were not escaped.

import { readFileSync } from 'node:fs'
import { text } from 'node:stream/consumers'
import { gpx } from '@tmcw/togeojson'
import { DOMParser } from '@xmldom/xmldom'
import ICAL from 'ical.js'
import { createDataset, train } from 'triprec'
import { openAddress, testInBrowser } from '../helpers/browser.js'
import { temporary } from '../helpers/files.js'
import { startService, until } from '../helpers/service.js'
import { townFolder } from '../helpers/towns.js'

const HOSTILE = '<img src=x onerror="window.hacked=1">'
const [KEEP, GALLERY, GARDEN, TOWER, CHAPEL, DINER, FORT, CRYPT] = [
  `Keep ${HOSTILE}`,
  'Gallery </script><script>window.hacked=1</script>',
  `Garden "&amp;' \${x} {0}`,
  `Tower ${'w'.repeat(90)}`,
  'Chapel <b>כנסייה</b>',
  'Diner <svg onload=window.hacked=1>',
  'Fort &lt;far&gt;',
  'Crypt <!--',
]
const place = (name, category, north, east, popularity, more) => ({
  id: `${name.split(' ')[0].toLowerCase()}&id=#,"<i>`,
  name,
  category,
  lat: 46 + north / 1000,
  lon: 14.5 + east / 1000,
  popularity,
  stay: 40,
  opening_hours: '08:00-22:00',
  ...more,
})
const pois = [
  place(KEEP, 'Castle', 0, 0, 900),
  place(GALLERY, 'Museum', 3, 1, 800),
  place(GARDEN, `Park ${HOSTILE}`, 5, 6, 100),
  place(TOWER, 'Tower', 2, 9, 600),
  place(CHAPEL, 'Church', -3, 5, 500),
  place(DINER, 'Restaurant', 1, 4, 10),
  place(FORT, 'Fort', 60, 0, 700),
  place(CRYPT, 'Tomb', -4, -4, 400, { opening_hours: 'Su 10:00-11:00' }),
]
const file = temporary()
await (await train(await createDataset({ pois }))).save(file)

async function open(t, options) {
  const { url, child } = await startService(t, ['serve', '--model', file])
  const { page, problems, requests } = await openAddress(t, `${url}/?time=2025-06-10T09:30`, options)
  const settled = () => page.locator('#result[aria-busy=false]').waitFor()
  const stops = () => settled().then(() => page.locator('#plan ol b').allTextContents())
  const press = (name) => settled().then(() => page.getByRole('button', { name, exact: true }).click())
  const search = async (label, words) => {
    await page.getByRole('combobox', { name: label }).fill(words)
    await page.getByRole('option', { name: words }).first().click()
  }
  const isClean = async () => {
    t.deepEqual([problems, requests, await page.evaluate('window.hacked')], [[], [], undefined])
    t.is(await page.locator('img, i, main script').count(), 0)
  }
  await settled()
  return { page, child, stops, press, search, isClean, settled }
}

testInBrowser('a start is searched for or clicked, and the trip follows the slider', async (t) => {
  const { page, stops, search, isClean } = await open(t)
  t.is((await stops())[0], KEEP)
  await search('Start', 'chapel')
  const long = await stops()
  t.is(long[0], CHAPEL)
  t.deepEqual(
    await page.locator('.leaflet-marker-icon').evaluateAll((all) => all.map(({ title }) => title)),
    long,
  )

  const { x, y, width, height } = await page.locator('#minutes').boundingBox()
  await page.mouse.move(x + width * 0.45, y + height / 2)
  await page.mouse.down()
  await page.mouse.move(x + width * 0.1, y + height / 2, { steps: 8 })
  t.true((await stops()).length < long.length, 'it replans before the slider is let go')
  await page.mouse.up()

  await page.locator('#map').click({ position: { x: 200, y: 30 } })
  t.is((await stops())[0], 'Start')
  t.regex(await page.locator('#start').inputValue(), /^46\.\d+, 14\.\d+$/)
  await isClean()
})

testInBrowser('days, interests, lunch, rides and the way back change the trip', async (t) => {
  const { page, stops, isClean } = await open(t)
  await page.getByLabel('Lunch').check()
  t.true((await stops()).includes(DINER))
  t.regex(await page.locator('#plan .fixed').textContent(), /for Lunch/)
  await page.getByLabel('Lunch').uncheck()

  t.false((await stops()).includes(FORT))
  await page.getByLabel('Rides').check()
  t.true((await stops()).includes(FORT))
  t.regex(await page.locator('#plan').textContent(), /min ride/)

  await page.getByLabel('Back to the start').check()
  await page.getByLabel('Days').selectOption('2')
  t.is((await stops()).filter((name) => name === KEEP).length, 2)
  t.deepEqual(await page.locator('.days button').allTextContents(), ['Day 1, Tue 10', 'Day 2, Wed 11'])
  await page.getByLabel('Days').selectOption('1')

  await page.getByText('Interests').click()
  await page.locator('#interests').getByLabel(`Park ${HOSTILE}`).check()
  t.true((await stops()).includes(GARDEN))
  t.regex(await page.locator('#plan').textContent(), /matches your interests/)
  await isClean()
})

testInBrowser(
  'themes and dislikes change the trip, offbeat is asked for, and the address holds them',
  async (t) => {
    const { page, stops, isClean } = await open(t)
    const box = (list, name) => page.locator(list).getByLabel(name, { exact: true })
    await page.locator('#minutes').fill('165')
    t.false((await stops()).includes(GARDEN))
    await page.getByText('Interests').click()
    await page.getByText('Less of').click()
    await box('#interests', 'nature').check()
    t.true((await stops()).includes(GARDEN))
    await box('#dislikes', 'nature').check()
    t.false(await box('#interests', 'nature').isChecked())
    t.false((await stops()).includes(GARDEN))
    const asked = page.waitForRequest((request) => request.postDataJSON()?.offbeat === 1)
    await page.locator('#offbeat').fill('1')
    await asked
    const offbeat = await stops()

    await until(() => page.url().includes('offbeat=1'))
    await page.reload()
    t.deepEqual(await stops(), offbeat)
    t.is(await page.locator('#dislikes summary').textContent(), 'Less of: nature')
    await isClean()
  },
)

testInBrowser('stops are pinned, dropped and reordered, and the address holds it all', async (t) => {
  const { page, stops, press, isClean } = await open(t)
  await press(`Pin ${CHAPEL}`)
  await press(`Drop ${GALLERY}`)
  t.false((await stops()).includes(GALLERY))
  await page.locator('#minutes').fill('105')
  t.deepEqual(await stops(), [KEEP, CHAPEL])
  await page.locator('#minutes').fill('360')
  await press(`Allow ${GALLERY}`)

  const [start, first, second, ...rest] = await stops()
  await press(`Move ${second} earlier`)
  t.deepEqual(await stops(), [start, second, first, ...rest])
  await press(`Drop ${first}`)
  await page.locator('#minutes').fill('60')
  t.deepEqual(await stops(), [start, second, ...rest])
  t.regex(await page.locator('p.problem').first().textContent(), /budget/)

  await until(() => page.url().includes('minutes=60&'))
  const before = await page.locator('#plan').textContent()
  await page.reload()
  t.deepEqual([await stops(), await page.locator('#plan').textContent()], [[start, second, ...rest], before])

  await page.locator('#minutes').fill('600')
  await press(`Allow ${first}`)
  await press('Fill the gaps')
  const filled = await stops()
  t.deepEqual(
    [filled.includes(first), filled.filter((name) => name !== first)],
    [true, [start, second, ...rest]],
  )
  await page.getByLabel('Days').selectOption('2')
  t.deepEqual(
    (await stops()).filter((name) => [second, ...rest].includes(name)),
    [second, ...rest],
  )
  await press('Plan afresh')
  await stops()
  t.regex(await page.locator('#summary').textContent(), /proved optimal|best found/)
  await isClean()
})

testInBrowser(
  'one day is shown at a time, in the list and on the map, and a moved stop is followed',
  async (t) => {
    const { page, stops, press, isClean } = await open(t)
    const pins = () =>
      page.locator('.leaflet-marker-icon').evaluateAll((all) => all.map(({ title }) => title))
    await page.locator('#minutes').fill('150')
    await page.getByLabel('Days').selectOption('2')
    const first = await stops()
    t.deepEqual(await pins(), first)
    await press('Day 2, Wed 11')
    const second = await stops()
    t.deepEqual([await pins(), second.filter((name) => first.includes(name))], [second, [KEEP]])
    await until(() => page.url().includes('day=2'))
    await page.reload()
    t.deepEqual(await stops(), second)
    await press(`Move ${second[1]} earlier`)
    t.deepEqual(await stops(), [...first, second[1]])
    await isClean()
  },
)

testInBrowser('another city is chosen with the same time, and one city needs no choice', async (t) => {
  t.false(await (await open(t)).page.getByLabel('City').isVisible())
  const { url } = await startService(t, ['serve', '--model', await townFolder()])
  const { page, problems } = await openAddress(t, `${url}/?city=bern&minutes=195&pin=3`)
  await page.getByText('bern sight 3').first().waitFor()
  await page.getByLabel('City').selectOption('São Luís')
  await page.getByText('são-luís sight 1').first().waitFor()
  t.deepEqual([await page.locator('#minutes').inputValue(), page.url().includes('pin=')], ['195', false])
  await page.goBack()
  await page.getByText('bern sight 3').first().waitFor()
  t.deepEqual([await page.getByLabel('City').inputValue(), problems], ['bern', []])
})

testInBrowser('it says why a place is left out, and why there is no trip', async (t) => {
  const { page, child, stops, press, search, settled } = await open(t)
  t.regex(await page.getByRole('list', { name: 'Left out' }).textContent(), /Crypt <!--it is not open/)
  await search('Add a place', 'crypt')
  await settled()
  t.regex(await page.locator('#card').textContent(), /^Crypt <!--.*Left out: it is not open/)
  await press('Add it')
  await settled()
  t.regex(await page.getByRole('alert').textContent(), /Crypt <!--/)
  await press(`Unpin ${CRYPT}`)
  t.is((await stops())[0], KEEP)
  t.false(await page.locator('#error').isVisible())

  await page.getByTitle(GALLERY).click()
  await page.locator('#card', { hasText: 'In the trip' }).waitFor()
  child.kill('SIGKILL')
  await press('Start here')
  await settled()
  t.regex(await page.getByRole('alert').textContent(), /cannot be reached/)
})

testInBrowser('the calendar and the GPX file have the stops that are shown', async (t) => {
  const { page, stops, press, isClean } = await open(t)
  await press(`Move ${(await stops())[1]} later`)
  const shown = await stops()
  const fetched = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), press(name)])
    return [download.suggestedFilename(), await text(await download.createReadStream())]
  }
  const [calendarName, calendar] = await fetched('Download calendar')
  const events = new ICAL.Component(ICAL.parse(calendar)).getAllSubcomponents('vevent')
  t.deepEqual(
    [calendarName, events.map((event) => event.getFirstPropertyValue('summary'))],
    ['trip.ics', shown],
  )
  const [routeName, route] = await fetched('Download GPX')
  const { features } = gpx(new DOMParser().parseFromString(route, 'text/xml'))
  const points = features.filter(({ geometry }) => geometry.type === 'Point')
  t.deepEqual([routeName, points.map(({ properties }) => properties.name)], ['trip.gpx', shown])
  await isClean()
})

testInBrowser('the keyboard alone plans and edits a trip', async (t) => {
  const { page, stops, isClean } = await open(t)
  const { keyboard } = page
  const focused = () => page.evaluate('document.activeElement.ariaLabel ?? document.activeElement.id')
  const tabTo = async (name) => {
    for (let steps = 0; (await focused()) !== name; steps++) {
      if (steps === 80) throw new Error(`The keyboard does not reach ${name}.`)
      await keyboard.press('Tab')
    }
  }
  await tabTo('start')
  await keyboard.type('ga')
  await until(async () => (await page.getByRole('option', { name: /Ga/ }).count()) === 2)
  await keyboard.press('ArrowDown')
  await keyboard.press('Enter')
  await page.locator('#plan b').first().filter({ hasText: 'Garden' }).waitFor()
  await tabTo('minutes')
  await keyboard.press('ArrowRight')
  t.is(await page.locator('#length').textContent(), '6 h 15 min')

  const [, first, second, third] = await stops()
  await tabTo(`Move ${first} later`)
  for (const expected of [
    [second, first, third],
    [second, third, first],
  ]) {
    await keyboard.press('Enter')
    t.deepEqual((await stops()).slice(1, 4), expected)
  }
  t.is(await focused(), `Move ${first} later`)
  t.is(await page.locator('#map path:not([tabindex="-1"]).leaflet-interactive').count(), 0)
  await page.locator('#map').press('Enter')
  t.is((await stops())[0], 'Start')
  await isClean()
})

testInBrowser('on a phone nothing is wider than the screen, and the map stays in sight', async (t) => {
  const phone = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true }
  const { page, stops, isClean } = await open(t, phone)
  const last = (await stops()).at(-1)
  await page.getByRole('button', { name: `Drop ${last}` }).tap()
  t.false((await stops()).includes(last))
  t.deepEqual(await page.evaluate('[document.documentElement.scrollWidth, innerWidth, scrollY > 0]'), [
    360,
    360,
    true,
  ])
  t.is((await page.locator('#map').boundingBox()).y, 0)
  await page.locator('#map').tap({ position: { x: 330, y: 20 } })
  await page.locator('#plan b').first().filter({ hasText: 'Start' }).waitFor()
  await isClean()
})

testInBrowser(
  'an open page goes on when the service takes up a model without some of its places',
  async (t) => {
    const own = temporary(readFileSync(file))
    const { url, call } = await startService(t, ['serve', '--model', own])
    const { page } = await openAddress(t, url)
    await page.locator('#result[aria-busy=false]').waitFor()
    await (await train(await createDataset({ pois: pois.slice(0, 2) }))).save(own)
    await until(async () => (await call('/health')).body.places === 2)
    await page.locator('#minutes').fill('300')
    await until(async () => (await page.locator('#plan ol b').count()) === 2)
    t.false(await page.locator('#error').isVisible())
  },
)

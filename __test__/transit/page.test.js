import { openAddress, testInBrowser } from '../helpers/browser.js'
import { startService } from '../helpers/service.js'

testInBrowser("the demo's page plans by its timetable, and shows each line in its colour", async (t) => {
  const { url } = await startService(t, ['demo', '--serve'])
  const address = `${url}/?time=2027-03-02T09:30&minutes=360&start=vatican&pin=colosseum&back=1`
  const { page, problems } = await openAddress(t, address)
  await page.getByLabel('Public transport').check()
  const line = page.locator('#plan .line', { hasText: 'Subway A' }).first()
  await line.waitFor()
  t.is(await line.evaluate((own) => own.style.backgroundColor), 'rgb(232, 115, 26)')
  t.true((await page.locator('#map path[stroke="#e8731a"]').count()) > 0)
  t.regex(
    await page.locator('#plan').innerText(),
    /towards .*: \d\d:\d\d from [^]*Timetable: Simulated Rome Transit/,
  )
  t.deepEqual(problems, [])
})

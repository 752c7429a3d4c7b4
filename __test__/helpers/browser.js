import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import test from 'ava'
import { chromium } from 'playwright-core'
import { temporary } from './files.js'

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
)
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync)
if (!executablePath && process.env.CI) throw new Error('Chromium is required in CI.')

export const testInBrowser = executablePath ? test.serial : test.serial.skip

/** Opens the page from a file. Every other request is recorded and blocked. */
export async function openPage(t, html) {
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
  t.teardown(() => browser.close())
  const page = await browser.newPage({ viewport: { width: 1200, height: 700 } })
  const [problems, requests] = [[], []]
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
  await page.route(/^https?:/, (route) => {
    requests.push(route.request().url())
    return route.abort()
  })
  await page.goto(pathToFileURL(temporary(html, 'page.html')).href)
  return { page, problems, requests }
}

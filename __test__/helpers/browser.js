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

/** Opens an address on loopback or of a file. Every request to elsewhere is recorded and blocked. */
export async function openAddress(t, address, options) {
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
  t.teardown(() => browser.close())
  const page = await browser.newPage({ viewport: { width: 1200, height: 700 }, ...options })
  const [problems, requests] = [[], []]
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
  const isElsewhere = ({ protocol, origin }) =>
    protocol.startsWith('http') && origin !== new URL(address).origin
  await page.route(isElsewhere, (route) => {
    requests.push(route.request().url())
    return route.abort()
  })
  await page.goto(address)
  return { page, problems, requests }
}

export function openPage(t, html) {
  return openAddress(t, pathToFileURL(temporary(html, 'page.html')).href)
}

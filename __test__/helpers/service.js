import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { request } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { createService } from 'triprec/serve'
import { CLI } from './files.js'

/** Runs a command that serves, on a free port of loopback, for the length of a test. */
export async function startService(t, args) {
  const child = spawn(process.execPath, [CLI, ...args, '--port', '0'])
  const exit = once(child, 'close')
  t.teardown(() => child.kill('SIGKILL'))
  let log = ''
  child.stderr.on('data', (chunk) => (log += chunk))
  const [line] = await Promise.race([
    once(child.stdout, 'data'),
    exit.then(() => Promise.reject(new Error(log))),
  ])
  const [url] = /http:\S+/.exec(line)

  /** A body that is not text is sent as JSON. */
  const call = (path, body, options = {}) =>
    new Promise((resolve, reject) => {
      const outgoing = request(url + path, {
        method: body === undefined ? 'GET' : 'POST',
        agent: false,
        ...options,
      })
      outgoing.on('error', reject).on('response', async (response) => {
        const { statusCode: status, headers } = response
        const bytes = await buffer(response)
        const isJson = /json/.test(headers['content-type']) && !headers['content-encoding']
        resolve({
          status,
          headers,
          bytes,
          body: isJson ? JSON.parse(bytes) : String(bytes),
        })
      })
      outgoing.end(typeof body === 'object' ? JSON.stringify(body) : body)
    })
  return { url, call, child, exit, log: () => log }
}

/** As `call` above, for a service in this process. */
export async function mount(t, options) {
  const { fetch, close } = await createService(options)
  t.teardown(close)
  return async (path, query, more) => {
    const sent = query && { method: 'POST', body: JSON.stringify(query) }
    const response = await fetch(new Request(`http://service.test${path}`, { ...sent, ...more }))
    const { status, headers } = response
    const isJson = headers.get('content-type') === 'application/json'
    return { status, headers, body: await (isJson ? response.json() : response.text()) }
  }
}

/** Rejects if `condition` has not held within a generous time. */
export async function until(condition) {
  for (let tries = 0; !(await condition()); tries++) {
    if (tries === 1500) throw new Error(`It never held that ${condition}`)
    await setTimeout(20)
  }
}

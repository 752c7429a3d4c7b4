import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'

/** A JSON server on loopback for the length of a test. `answer` gives `[status, body]`, or nothing to hang. */
export async function serve(t, answer) {
  const server = createServer(async (request, response) => {
    const reply = await answer(request.url, await text(request))
    if (!reply) return
    const [status, body, headers] = reply
    response.writeHead(status, headers).end(Buffer.isBuffer(body) ? body : JSON.stringify(body))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

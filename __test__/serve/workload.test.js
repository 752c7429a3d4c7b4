import test from 'ava'
import { threadCount } from 'triprec/native'
import { Workload } from '../../dist/hosting/workload.js'

const endless = (signal) =>
  new Promise((_, reject) => {
    if (signal.aborted) reject(new Error('stopped'))
    signal.addEventListener('abort', () => reject(new Error('stopped')))
  })

test('work is stopped when its client leaves, or has left', async (t) => {
  const [workload, client] = [new Workload(1, 1e6), new AbortController()]
  const work = workload.run(client.signal, endless)
  client.abort()
  await t.throwsAsync(work, { message: 'stopped' })
  await t.throwsAsync(workload.run(client.signal, endless), {
    message: 'stopped',
  })
  t.is(workload.running, 0)
})

test('a request that is late behind others is told to come again', async (t) => {
  const workload = new Workload(1000, 1)
  const codes = Array.from({ length: threadCount() + 1 }, () =>
    workload.run(new AbortController().signal, endless).catch(({ code }) => code),
  )
  t.is((await Promise.all(codes)).at(-1), 'OVERLOADED')
})

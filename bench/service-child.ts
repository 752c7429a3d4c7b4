// The example service on loopback. Each message from the parent is answered with its memory and event-loop delay.

import { monitorEventLoopDelay } from 'node:perf_hooks'
import { createService } from '../examples/service/app.js'

export type Vitals = Record<'rss' | 'slowDelayMs' | 'worstDelayMs', number>

const app = await createService(process.argv[2])
const delay = monitorEventLoopDelay({ resolution: 1 })
process.send?.(await app.listen({ host: '127.0.0.1', port: 0 }))
delay.enable()
process.on('message', () =>
  process.send?.({
    rss: process.memoryUsage.rss(),
    slowDelayMs: delay.percentile(99) / 1e6,
    worstDelayMs: delay.max / 1e6,
  }),
)
process.on('disconnect', () => process.exit())

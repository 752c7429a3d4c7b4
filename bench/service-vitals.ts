// Loaded into the service before it starts. Each message from the parent is answered with its memory and event-loop delay.

import { monitorEventLoopDelay } from 'node:perf_hooks'

export type Vitals = Record<'rss' | 'slowDelayMs' | 'worstDelayMs', number>

const delay = monitorEventLoopDelay({ resolution: 1 })
process.on('message', () => {
  // From the first message on, so that starting up does not count.
  delay.enable()
  process.send?.({
    rss: process.memoryUsage.rss(),
    slowDelayMs: delay.percentile(99) / 1e6,
    worstDelayMs: delay.max / 1e6,
  })
})
process.channel?.unref()
process.on('disconnect', () => process.exit())

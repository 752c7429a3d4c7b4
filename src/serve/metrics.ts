// Counts requests, and writes the figures in Prometheus's text format.

import type { Cities } from '../hosting/cities.js'
import type { City } from '../hosting/city.js'
import type { RequestRecord } from './options.js'

/** The upper ends of the histogram's buckets, in seconds. */
const BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, Infinity]

type Sample = [suffixAndLabels: string, value: number]

function labels(values: Record<string, string | number>): string {
  const quoted = (value: string | number): string =>
    String(value).replaceAll(/["\\]/g, '\\$&').replaceAll('\n', '\\n')
  return `{${Object.entries(values)
    .map(([name, value]) => `${name}="${quoted(value)}"`)
    .join()}}`
}

function family(name: string, type: string, help: string, samples: number | Iterable<Sample>): string {
  const lines = typeof samples === 'number' ? [['', samples]] : [...samples]
  return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.map(([own, value]) => `${name}${own} ${value}\n`).join('')}`
}

export class Metrics {
  /** By their labels. */
  readonly #requests = new Map<string, number>()
  /** By route. A request counts in every bucket that it fits. */
  readonly #times = new Map<string, { counts: number[]; sum: number }>()

  /** `route` is one of a fixed few, so that no client can make the figures grow. */
  count(route: string, { city = '', status, ms }: RequestRecord): void {
    const key = labels({ route, city, status })
    this.#requests.set(key, (this.#requests.get(key) ?? 0) + 1)
    const times = this.#times.get(route) ?? { counts: BUCKETS.map(() => 0), sum: 0 }
    this.#times.set(route, times)
    times.sum += ms / 1000
    BUCKETS.forEach((end, bucket) => (times.counts[bucket] += Number(ms / 1000 <= end)))
  }

  text({ all, memory, workload }: Cities): string {
    const times = [...this.#times].flatMap(([route, { counts, sum }]): Sample[] => [
      ...BUCKETS.map((end, bucket): Sample => [
        `_bucket${labels({ route, le: end < Infinity ? end : '+Inf' })}`,
        counts[bucket],
      ]),
      [`_sum${labels({ route })}`, sum],
      [`_count${labels({ route })}`, counts[BUCKETS.length - 1]],
    ])
    const byCity = (value: (city: City) => number | boolean): Sample[] =>
      all.map((city) => [labels({ city: city.name }), Number(value(city))])
    const { user, system } = process.cpuUsage()
    const busyMs = performance.eventLoopUtilization().active
    return [
      family('triprec_requests_total', 'counter', 'Requests answered.', this.#requests),
      family('triprec_request_duration_seconds', 'histogram', 'Time to answer.', times),
      family('triprec_requests_running', 'gauge', 'Requests being worked on.', workload.running),
      family(
        'triprec_model_in_memory',
        'gauge',
        '1 if the model is in memory.',
        byCity(({ guide }) => !!guide),
      ),
      family(
        'triprec_model_stale',
        'gauge',
        '1 if its file does not open.',
        byCity(({ isStale }) => isStale),
      ),
      family(
        'triprec_model_loads_total',
        'counter',
        'Times that it was loaded.',
        byCity(({ loads }) => loads),
      ),
      family('triprec_models_bytes', 'gauge', 'Estimated memory of the models.', memory.usedBytes),
      family('triprec_models_limit_bytes', 'gauge', 'The limit on that.', memory.limitBytes),
      family(
        'triprec_event_loop_busy_seconds_total',
        'counter',
        'Time that the event loop worked.',
        busyMs / 1000,
      ),
      family('process_cpu_seconds_total', 'counter', 'CPU time of the process.', (user + system) / 1e6),
      family('process_resident_memory_bytes', 'gauge', 'Memory of the process.', process.memoryUsage.rss()),
    ].join('')
  }
}

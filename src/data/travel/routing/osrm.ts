// OSRM's table service.

import { type Engine, type Site, type Snapped, checkedSeconds, endpoint, fields } from './engine.js'
import { request } from './http.js'

const FOOT_PROFILE_KMH = 5

function snapped(sites: Site[], waypoints: unknown): Snapped[] {
  return sites.map((site, index) => {
    const metres = Array.isArray(waypoints) ? Number(waypoints[index]?.distance) : NaN
    return { site, metres: metres > 0 ? metres : 0 }
  })
}

export const osrm: Engine = {
  maxPairs: 10_000,
  defaultSpeedKmh: FOOT_PROFILE_KMH,
  servedSpeedKmh: () => FOOT_PROFILE_KMH,
  async ask(server, sources, targets) {
    const sites = [...sources, ...targets]
    const coordinates = sites.map(({ lat, lon }) => `${lon.toFixed(6)},${lat.toFixed(6)}`).join(';')
    const indices = (side: Site[], first: number): string => side.map((_, index) => first + index).join(';')
    const query = [
      `sources=${indices(sources, 0)}`,
      `destinations=${indices(targets, sources.length)}`,
      'annotations=duration',
      // Under any radius, the server's default included, one stray place would fail the whole request.
      `radiuses=${sites.map(() => 'unlimited').join(';')}`,
    ].join('&')
    const reply = await request(
      endpoint(server.url, `table/v1/foot/${coordinates}`, query),
      undefined,
      server,
    )
    const body = fields(reply)
    const block = {
      seconds: checkedSeconds(server, reply, body.durations, sources, targets),
      sources: snapped(sources, body.sources),
      targets: snapped(targets, body.destinations),
    }
    const strays = [...block.sources, ...block.targets].filter(({ metres }) => metres > server.snapMetres)
    return { blocks: [block], offStreet: strays.map(({ site }) => site), tooFar: [] }
  },
}

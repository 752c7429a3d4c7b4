import * as check from '../check.js'
import {
  HOSTING_KEYS,
  type HostingOptions,
  type HostingSettings,
  checkHostingOptions,
} from '../hosting/options.js'

/** One answered request. It has neither the query nor the address's parameters, which tell where a traveller is. */
export interface RequestRecord {
  /** When the answer was ready, in ISO 8601. */
  time: string
  /** This and the path are empty if the request's head could not be read. */
  method: string
  path: string
  /** 499 if the client had left. */
  status: number
  ms: number
  /** Of the body, as it was sent. */
  bytes?: number
  city?: string
  /** Of an error. */
  code?: string
  /** From the header `X-Request-Id`. */
  requestId?: string
}

export interface ServiceOptions extends HostingOptions {
  /** The path under which requests arrive, such as `/planner`. Leave it out if your framework cuts that off. */
  basePath?: string
  /** The origins whose pages may call the service, such as `https://app.example`; or `*` for all. */
  cors?: string | readonly string[]
  /** If given, a request's `Host` must be one of these names, or loopback. */
  allowedHosts?: readonly string[]
  /** Whether large answers are compressed for clients that take that. Default true. */
  compress?: boolean
  onRequest?: (record: RequestRecord) => void
}

export interface ServiceSettings extends HostingSettings, Pick<ServiceOptions, 'onRequest'> {
  basePath: string
  origins: string[]
  /** Undefined allows any. */
  hosts: string[] | undefined
  compress: boolean
}

const KEYS = [...HOSTING_KEYS, 'basePath', 'cors', 'allowedHosts', 'compress', 'onRequest']

/** As a browser writes it. An app's own scheme, such as capacitor://localhost, will do too. */
function readOrigin(name: string, value: unknown): string {
  const text = check.text(name, value).trim()
  if (text === '*') return text
  if (!/^[a-z][\w+.-]*:\/\/[^/?#*,\s]+\/?$/i.test(text) || !URL.canParse(text))
    throw check.invalid(name, 'an origin such as https://app.example, with no path; or *', value)
  const { protocol, host } = new URL(text)
  return `${protocol}//${host}`
}

export function checkServiceOptions(options: ServiceOptions): ServiceSettings {
  const { basePath, cors, allowedHosts, compress, onRequest } = check.object('The options', options, KEYS)
  if (!/^(\/[\w.~-]+)*\/?$/.test(check.text('basePath', basePath ?? '')))
    throw check.invalid('basePath', 'a path such as /planner', basePath)
  const hosts = check.optional(check.list<string>, 'allowedHosts', allowedHosts, check.text)
  return {
    ...checkHostingOptions(options),
    basePath: basePath?.replace(/\/$/, '') ?? '',
    origins: [cors ?? []].flat().map((origin) => readOrigin('cors', origin)),
    hosts: hosts?.map((name) => name.toLowerCase().replace(/(?<=^[^:]*|\]):\d+$/, '')),
    compress: check.flag('compress', compress ?? true),
    onRequest: check.optional(check.callback, 'onRequest', onRequest),
  }
}

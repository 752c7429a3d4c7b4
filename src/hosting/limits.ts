/** What one request may take of the service. `docs/service.md` lists them. */
export const SERVICE_LIMITS = {
  bodyBytes: 64 * 1024,
  /** For the whole of a request to arrive. */
  receiveMs: 10_000,
  /** The defaults of --timeout and --max-requests. */
  timeoutMs: 5_000,
  requests: 256,
  longestTimeoutMs: 3_600_000,
  /** The default of --keep-alive. A balancer must give up an idle connection first, and most do after 60 s. */
  keepAliveSeconds: 75,
  /** `exact` and `ilp` would otherwise search for as long as they are let. */
  proofMs: 1_000,
  timeLimitMs: 2_000,
  /** In a larger city, `whyNot` must name its places. */
  placesToAccountFor: 2_000,
  foundPlaces: 500,
  searchText: 200,
} as const

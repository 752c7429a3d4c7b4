// A trip service, as a user of triprec would write it.

import Fastify, { type FastifyError, type FastifyInstance } from 'fastify'
import { type ErrorCode, type Query, type Solver, TriprecError, loadModel } from 'triprec'

const STATUS: Partial<Record<ErrorCode, number>> = {
  INVALID_INPUT: 400,
  LIMIT_EXCEEDED: 400,
  UNKNOWN_PLACE: 404,
  UNKNOWN_CATEGORY: 404,
  BUDGET_TOO_SMALL: 422,
  UNREACHABLE: 422,
  CLOSED: 422,
  CONSTRAINT_CONFLICT: 422,
  NO_ROUTE_FOUND: 422,
  ABORTED: 499,
  OVERLOADED: 503,
}

/** The exact solvers can run for as long as they are let. */
const PROOF_LIMIT_MS = 1000

// triprec checks the query in full; the schema adds this service's own policy.
const schema = {
  querystring: { type: 'object', properties: { solver: { enum: ['auto', 'alns', 'exact', 'ilp'] } } },
  body: {
    type: 'object',
    required: ['start', 'budgetMinutes'],
    properties: {
      budgetMinutes: { type: 'number', maximum: 1440 },
      alternatives: { type: 'integer', maximum: 3 },
    },
  },
}

export async function createService(modelPath: string): Promise<FastifyInstance> {
  let model = await loadModel(modelPath)
  let reloading: Promise<unknown> = Promise.resolve()
  const app = Fastify({ bodyLimit: 64 * 1024, ajv: { customOptions: { coerceTypes: false } } })

  app.post<{ Body: Query; Querystring: { solver?: Solver } }>(
    '/trips',
    { schema },
    async (request, reply) => {
      const client = new AbortController()
      reply.raw.once('close', () => reply.raw.writableEnded || client.abort())
      const { solver } = request.query
      const timeLimitMs = solver === 'exact' || solver === 'ilp' ? PROOF_LIMIT_MS : undefined
      return model.recommend(request.body, { solver, timeLimitMs, signal: client.signal })
    },
  )

  // Queries under way finish on the model that they began with. If the file is bad, the old model stays.
  // Reloads take turns, so that an older file cannot overtake a newer one. Keep this route private.
  app.post('/model/reload', async () => {
    const reload = reloading.then(async () => (model = await loadModel(modelPath)))
    reloading = reload.catch(() => {})
    return { places: (await reload).places.length }
  })

  app.get('/health', async () => ({ places: model.places.length }))

  app.setErrorHandler((error: FastifyError | TriprecError, _request, reply) => {
    if (!(error instanceof TriprecError))
      return reply.code(error.statusCode ?? 500).send({ code: error.code, message: error.message })
    if (error.code === 'OVERLOADED') reply.header('retry-after', 1)
    return reply.code(STATUS[error.code] ?? 500).send(error.toJSON())
  })
  return app
}

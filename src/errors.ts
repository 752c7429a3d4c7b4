import { types } from 'node:util'

/** Every code that a {@link TriprecError} can have. `docs/errors.md` describes each. */
export const ERROR_CODES = [
  'INVALID_INPUT',
  'LIMIT_EXCEEDED',
  'FILE_ERROR',
  'BAD_FORMAT',
  'MISSING_COLUMN',
  'AMBIGUOUS_DATA',
  'BAD_DATA',
  'ROUTING_FAILED',
  'DIVERGED',
  'MODEL_CORRUPT',
  'MODEL_TOO_NEW',
  'UNKNOWN_PLACE',
  'UNKNOWN_CATEGORY',
  'BUDGET_TOO_SMALL',
  'UNREACHABLE',
  'CLOSED',
  'CONSTRAINT_CONFLICT',
  'NO_ROUTE_FOUND',
  'ABORTED',
  'OVERLOADED',
  'INTERNAL',
] as const

export type ErrorCode = (typeof ERROR_CODES)[number]

/** What a program may want to act on, beside the code. */
export interface ErrorDetails {
  /** With `BUDGET_TOO_SMALL`: a budget that would do, in the budget's own unit. */
  leastBudget?: number
  /** Whether it is proved that no smaller budget than `leastBudget` would do. */
  leastIsProved?: boolean
  /** Where there is no trip: what stands in the way. */
  obstacle?:
    | 'budget'
    | 'closed'
    | 'no-way'
    | 'no-position'
    | 'avoided'
    | 'limit'
    | 'required'
    | 'order'
    | 'booking'
    | 'break'
    | 'timetable'
    | 'unknown'
  /** The places at fault: ids for a query, and indices for `solve`. */
  places?: (string | number)[]
  /** The bookings at fault, by their index in the query. */
  bookings?: number[]
  /** The day at fault, from 1. */
  day?: number
  /** Whether it is proved that there is no trip. */
  proved?: boolean
  /** With `UNKNOWN_PLACE` and `UNKNOWN_CATEGORY`: near names. */
  suggestions?: string[]
  /** Where in the input the cause lies. */
  file?: string
  line?: number
  column?: string
}

/** The one error that triprec throws. Its `code` is stable; its message says what to change. */
export class TriprecError extends Error {
  override readonly name = 'TriprecError'
  readonly code: ErrorCode
  readonly details: ErrorDetails

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}, cause?: unknown) {
    super(message, cause === undefined ? undefined : { cause })
    this.code = code
    this.details = details
  }

  toJSON(): { code: ErrorCode; message: string } & ErrorDetails {
    return { code: this.code, message: this.message, ...this.details }
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error || types.isNativeError(error) ? error.message : String(error)
}

function abortError(signal: AbortSignal): TriprecError {
  return new TriprecError('ABORTED', 'The work was aborted by its signal.', {}, signal.reason)
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal)
}

/** Settles as `work` does, or rejects as soon as the signal fires. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(abortError(signal))
    signal.addEventListener('abort', abort)
    work.finally(() => signal.removeEventListener('abort', abort)).then(resolve, reject)
  })
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
}

export function fileError(action: 'read' | 'write', file: string, cause: unknown): TriprecError {
  if (cause instanceof TriprecError) return cause
  const problem = FILE_PROBLEMS[(cause as { code?: string }).code ?? ''] ?? messageOf(cause)
  return new TriprecError('FILE_ERROR', `Cannot ${action} ${file}: ${problem}.`, { file }, cause)
}

type RefusalCode =
  | 'FORBIDDEN'
  | 'NOT_FOUND'
  | 'METHOD_NOT_ALLOWED'
  | 'TOO_SLOW'
  | 'BODY_TOO_LARGE'
  | 'HEADERS_TOO_LARGE'
  | 'TIMED_OUT'
  | 'UNKNOWN_CITY'
  | 'UNAVAILABLE'

/** An error that the library never gives, and only a service does. */
export class Refusal extends Error {
  readonly code: RefusalCode
  readonly #suggestions: string[] | undefined

  constructor(code: RefusalCode, message: string, suggestions?: string[]) {
    super(message)
    this.code = code
    this.#suggestions = suggestions
  }

  toJSON(): { code: RefusalCode; message: string; suggestions?: string[] } {
    return { code: this.code, message: this.message, suggestions: this.#suggestions }
  }
}

// CBC in a child process. It cannot be interrupted, and ends its process on some internal errors;
// here a deadline or an abort can stop it, and a crash costs only the one proof.

import { type ChildProcess, fork } from 'node:child_process'
import { native } from '../addon.js'
import { childEnvironment } from '../child.js'
import { messageOf } from '../errors.js'
import type { CbcJob, CbcReply } from './cbc-child.js'

const IDLE_MS = 30_000

export class CbcProcess {
  readonly #child: ChildProcess
  /** Resolves when the child can take a job, or has failed. */
  readonly ready: Promise<unknown>
  #job = 0
  #answer: (solution?: native.Solution) => void = () => {}
  #idleTimer: NodeJS.Timeout | undefined
  isAlive = true

  constructor() {
    this.#child = fork(new URL('cbc-child.js', import.meta.url), {
      execArgv: [],
      env: childEnvironment(),
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    })
    // A worker thread that is ended runs no more JavaScript, so the addon sees to its child.
    const { pid } = this.#child
    if (pid !== undefined) {
      native.adoptChild(pid)
      this.#child.on('exit', () => native.releaseChild(pid))
    }
    this.#child.on('message', (reply: CbcReply | null) => {
      if (reply?.cbcJob === this.#job) this.#answer(reply.solution)
    })
    this.#child.on('error', (error) => this.#fail(messageOf(error)))
    this.#child.on('exit', (code, signal) =>
      this.#fail(signal === 'SIGINT' ? undefined : `it ended with ${signal ?? code}`),
    )
    // The caller's deadline timer keeps the host alive during a solve; nothing here does.
    this.#child.unref()
    this.#child.channel?.unref()
    this.ready = this.#nextReply()
  }

  async solve(job: CbcJob): Promise<native.Solution | undefined> {
    if (!this.isAlive) return undefined
    clearTimeout(this.#idleTimer)
    const answer = this.#nextReply()
    this.#child.send({ ...job, cbcJob: ++this.#job })
    const solution = await answer
    this.#idleTimer = setTimeout(() => this.kill(), IDLE_MS).unref()
    return solution
  }

  kill(): void {
    this.#fail(undefined)
    this.#child.kill('SIGKILL')
  }

  #nextReply(): Promise<native.Solution | undefined> {
    return new Promise((resolve) => (this.#answer = resolve))
  }

  #fail(problem: string | undefined): void {
    if (this.isAlive && problem)
      process.emitWarning(`The CBC process failed (${problem}); the ALNS route is returned.`, {
        code: 'TRIPREC_CBC',
      })
    this.isAlive = false
    this.#answer()
  }
}

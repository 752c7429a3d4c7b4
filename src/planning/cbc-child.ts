// The program that CBC runs in. See cbc-process.ts.

import { native } from '../addon.js'

export interface CbcJob {
  /** Bytes are a plan's. */
  problem: native.Problem | Uint8Array
  options: native.IlpOptions
}

/** Node itself may send messages on the same channel, so each of ours says which job it answers. */
export interface CbcReply {
  /** Job 0 is starting up. */
  cbcJob: number
  /** Left out if CBC has nothing better to offer. */
  solution?: native.Solution
}

function send(reply: CbcReply): void {
  process.send?.(reply)
}

process.on('message', ({ cbcJob, problem, options }: CbcJob & { cbcJob: number }) => {
  const solving =
    problem instanceof Uint8Array
      ? native.solveEncodedIlp(problem, options)
      : native.solveIlp(problem, options)
  solving.then(
    (solution) => send({ cbcJob, solution }),
    () => send({ cbcJob }),
  )
})
// Without its parent there is nobody to answer, and CBC stops for nothing less.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
send({ cbcJob: 0 })

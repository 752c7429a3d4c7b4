// The program that CBC runs in. See cbc-process.ts.

import { native } from '../addon.js'

export interface CbcJob {
  problem: native.Problem
  options: native.IlpOptions
}

/** A null solution means that CBC has nothing better to offer. */
export type CbcMessage = 'ready' | { solution: native.Solution | null }

function send(message: CbcMessage): void {
  process.send?.(message)
}

process.on('message', ({ problem, options }: CbcJob) => {
  native.solveIlp(problem, options).then(
    (solution) => send({ solution }),
    () => send({ solution: null }),
  )
})
// Without its parent there is nobody to answer, and CBC stops for nothing less.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
send('ready')

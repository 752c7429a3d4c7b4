// The model that the service answers with. It follows a file that is replaced.

import { stat } from 'node:fs/promises'
import { messageOf } from '../errors.js'
import { type Model, loadModel } from '../model.js'

const POLL_MS = 250

/** Differs whenever the path leads to other content, by a rename, a write or a changed link. */
async function stampOf(path: string): Promise<string> {
  const found = await stat(path, { bigint: true }).catch(() => undefined)
  return found ? `${found.ino} ${found.size} ${found.mtimeNs} ${found.ctimeNs}` : 'absent'
}

export class ServedModel {
  /** A request takes it once, and so ends on the model that it began with. */
  current: Model
  loadedAt = new Date()
  /** The file has changed, but what it holds now cannot be opened. */
  isStale = false
  #timer: NodeJS.Timeout | undefined
  #isClosed = false

  constructor(model: Model) {
    this.current = model
  }

  static async watching(path: string, log: (line: string) => void): Promise<ServedModel> {
    const stamp = await stampOf(path)
    const served = new ServedModel(await loadModel(path))
    served.#watch(path, stamp, log)
    return served
  }

  close(): void {
    this.#isClosed = true
    clearTimeout(this.#timer)
  }

  /** Polls, since notices of changes miss links, network disks and the volumes of containers. */
  #watch(path: string, known: string, log: (line: string) => void): void {
    const poll = async (): Promise<void> => {
      const stamp = await stampOf(path)
      try {
        if (stamp !== known) {
          this.current = await loadModel(path)
          this.loadedAt = new Date()
          this.isStale = false
          log(`Took up the new ${path}, with ${this.current.places.length} places.`)
        }
      } catch (error) {
        this.isStale = true
        log(`warning: ${messageOf(error)} The model from before stays in use.`)
      }
      if (!this.#isClosed) this.#watch(path, stamp, log)
    }
    this.#timer = setTimeout(() => void poll(), POLL_MS).unref()
  }
}

// Time zones that remember their offsets. Asking `Intl` for one costs as much as a step of a search.

import { IANAZone, Info, type Zone } from 'luxon'

const DAY_MS = 86_400_000
const MOST_DAYS = 1_000
const MOST_ZONES = 100

class RememberingZone extends IANAZone {
  /** The offset at the start of each day of UTC. */
  readonly #offsets = new Map<number, number>()

  /** An offset never changes twice in a day, so one that a day starts and ends with holds throughout. */
  override offset(instant: number): number {
    const day = Math.floor(instant / DAY_MS)
    const offset = this.#onDay(day)
    return offset === this.#onDay(day + 1) ? offset : super.offset(instant)
  }

  #onDay(day: number): number {
    if (this.#offsets.size > MOST_DAYS) this.#offsets.clear()
    if (!this.#offsets.has(day)) this.#offsets.set(day, super.offset(day * DAY_MS))
    return this.#offsets.get(day) as number
  }
}

const zones = new Map<string, Zone>()

export function zoneNamed(name: string): Zone {
  if (zones.size > MOST_ZONES) zones.clear()
  if (!zones.has(name)) {
    const zone = Info.normalizeZone(name)
    zones.set(name, zone instanceof IANAZone ? new RememberingZone(name) : zone)
  }
  return zones.get(name) as Zone
}

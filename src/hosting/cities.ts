// The cities that a service answers for. It follows files that are replaced, and folders whose files come and go.

import { fold } from '../data/names.js'
import { TriprecError, messageOf, untilAborted } from '../errors.js'
import { City, type Opened, prepare } from './city.js'
import type { Guide } from './guide.js'
import { Memory } from './memory.js'
import type { HostingSettings } from './options.js'
import { Refusal } from './refusal.js'
import { type Source, type Sources, modelsIn, readSources, stampOf } from './sources.js'
import { Workload } from './workload.js'

/** The pause between two looks at the files, and what each file adds to it. */
const POLL_MS = { least: 250, each: 5 }

export class Cities {
  /** In the order given, and a folder's by name. */
  all: readonly City[] = []
  readonly memory: Memory
  readonly workload: Workload
  readonly #sources: Sources
  readonly #log: (line: string) => void
  /** For each source with a file, the state in which it was last tried. */
  readonly #stamps = new Map<string, string>()
  readonly #loading = new Map<City, Promise<Guide>>()
  #timer: NodeJS.Timeout | undefined
  #isClosed = false

  private constructor(sources: Sources, { maxBytes, maxRequests, timeoutMs, log }: HostingSettings) {
    this.memory = new Memory(maxBytes, () => this.all)
    this.workload = new Workload(maxRequests, timeoutMs)
    this.#sources = sources
    this.#log = log
  }

  /** Every model is opened once. A bad one in a folder is passed over with a warning, and any other is an error. */
  static async open(settings: HostingSettings): Promise<Cities> {
    const sources = await readSources(settings.models)
    const cities = new Cities(sources, settings)
    for (const source of sources.named) await cities.#add(source)
    for (const source of (await Promise.all(sources.folders.map(modelsIn))).flat())
      await cities.#add(source).catch((error: unknown) => cities.#warn(error))
    if (cities.all.length === 0)
      throw new TriprecError(
        'INVALID_INPUT',
        `There is no model to serve.${sources.folders.map((folder) => ` ${folder} has no file NAME.triprec that opens.`).join('')}`,
      )
    if (cities.#stamps.size + sources.folders.length > 0) cities.#watch()
    return cities
  }

  /** Does some work on a city's model, within the bounds on time and on requests. `left` fires when the caller has gone. */
  use<T>(city: City, left: AbortSignal, work: (guide: Guide, signal: AbortSignal) => Promise<T>): Promise<T> {
    const withModel = async (signal: AbortSignal): Promise<T> =>
      city.track(work(city.guide ?? (await untilAborted(this.#reload(city), signal)), signal))
    return this.workload.run(left, withModel, !city.guide)
  }

  close(): void {
    this.#isClosed = true
    clearTimeout(this.#timer)
  }

  #warn(error: unknown, outcome = 'It is passed over.'): void {
    this.#log(`warning: ${messageOf(error)} ${outcome}`)
  }

  async #add({ name, model }: Source): Promise<void> {
    const file = typeof model === 'string' ? model : undefined
    if (file) this.#stamps.set(keyOf(name, file), await stampOf(file))
    if (this.all.some((city) => fold(city.name) === fold(name)))
      throw new TriprecError(
        'INVALID_INPUT',
        `Two cities are called "${name}". Rename ${file ?? 'one'}, or name it: --model NAME=FILE, or models: { NAME: model }.`,
      )
    const add = (opened: Opened): void => void (this.all = [...this.all, new City(name, file, opened)])
    if (typeof model === 'string') await this.memory.load(model, undefined, add)
    else add(await prepare(model))
  }

  /** Requests that come meanwhile wait for the same load. */
  #reload(city: City): Promise<Guide> {
    const load = async (): Promise<Guide> => {
      try {
        return await this.#loadAgain(city)
      } catch (error) {
        if (!city.isStale) this.#warn(error, `${city.name} cannot be served until that is mended.`)
        city.isStale = true
        throw new Refusal(
          'UNAVAILABLE',
          `The model of ${city.name} cannot be opened now. The log has the cause.`,
        )
      } finally {
        this.#loading.delete(city)
      }
    }
    if (!this.#loading.has(city)) this.#loading.set(city, load())
    return this.#loading.get(city) as Promise<Guide>
  }

  #loadAgain(city: City): Promise<Guide> {
    return this.memory.load(city.file as string, city, (opened) => {
      city.take(opened)
      return opened.guide
    })
  }

  /** Polls, since notices of changes miss links, network disks and the volumes of containers. */
  #watch(): void {
    const poll = async (): Promise<void> => {
      // A folder that cannot be listed keeps its cities.
      const listed = await Promise.all(this.#sources.folders.map(modelsIn)).catch(() => undefined)
      const present = [...this.#sources.named, ...(listed ?? []).flat()]
      if (listed) this.#dropAllBut(present)
      for (const { name, model } of present) if (typeof model === 'string') await this.#follow(name, model)
      if (!this.#isClosed) this.#watch()
    }
    this.#timer = setTimeout(() => void poll(), POLL_MS.least + POLL_MS.each * this.#stamps.size).unref()
  }

  #dropAllBut(present: Source[]): void {
    const kept = new Set(
      present.flatMap(({ name, model }) => (typeof model === 'string' ? keyOf(name, model) : [])),
    )
    for (const key of this.#stamps.keys()) if (!kept.has(key)) this.#stamps.delete(key)
    for (const city of this.all.filter(({ name, file }) => file && !kept.has(keyOf(name, file)))) {
      this.all = this.all.filter((other) => other !== city)
      void city.unload()
      this.#log(`Dropped ${city.name}, because ${city.file} is gone.`)
    }
  }

  async #follow(name: string, file: string): Promise<void> {
    const stamp = await stampOf(file)
    if (this.#isClosed || stamp === this.#stamps.get(keyOf(name, file))) return
    this.#stamps.set(keyOf(name, file), stamp)
    const city = this.all.find((own) => own.name === name && own.file === file)
    try {
      if (city) await this.#loadAgain(city)
      else await this.#add({ name, model: file })
      this.#log(`Took up the new ${file}, with ${(city ?? this.all.at(-1))?.overview.places} places.`)
    } catch (error) {
      if (city) city.isStale = true
      this.#warn(error, city?.guide && 'The model from before stays in use.')
    }
  }
}

function keyOf(name: string, file: string): string {
  return `${name}\0${file}`
}

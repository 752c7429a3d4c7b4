// The cities that a service answers for. It follows files that are replaced, and folders whose files come and go.

import { fold } from '../data/names.js'
import { TriprecError, messageOf, untilAborted } from '../errors.js'
import { City, type Opened, prepare } from './city.js'
import type { Guide } from './guide.js'
import { Memory } from './memory.js'
import { type ModelFile, ModelFolder, hasChanged } from './model-files.js'
import type { HostingSettings } from './options.js'
import { Refusal } from './refusal.js'
import { type Sources, readSources } from './sources.js'
import { Workload } from './workload.js'

/** The pause between two looks at the files, and what each file adds to it. */
const POLL_MS = { least: 250, each: 5 }

export class Cities {
  /** In the order given, and a folder's by name. */
  all: readonly City[] = []
  readonly memory: Memory
  readonly workload: Workload
  /** It was given one model and no folder, so a request has no city to choose. */
  readonly isSingle: boolean
  readonly #log: (line: string) => void
  readonly #namedFiles: ModelFile[] = []
  readonly #folders: ModelFolder[]
  readonly #byFile = new Map<ModelFile, City>()
  readonly #loading = new Map<City, Promise<Guide>>()
  #timer: NodeJS.Timeout | undefined
  #isClosed = false

  private constructor(
    { named, folders }: Sources,
    { maxBytes, maxRequests, timeoutMs, log }: HostingSettings,
  ) {
    this.memory = new Memory(maxBytes, () => this.all)
    this.workload = new Workload(maxRequests, timeoutMs)
    this.isSingle = named.length === 1 && folders.length === 0
    this.#folders = folders.map((path) => new ModelFolder(path))
    this.#log = log
  }

  /** Every model is opened once. A bad one in a folder is passed over with a warning, and any other is an error. */
  static async open(settings: HostingSettings): Promise<Cities> {
    const sources = await readSources(settings.models)
    const cities = new Cities(sources, settings)
    for (const { name, model } of sources.named) {
      if (typeof model === 'string') {
        const own = { name, file: model }
        cities.#namedFiles.push(own)
        await hasChanged(own)
        await cities.#takeUp(own)
      } else cities.#add(name, undefined, await prepare(model))
    }
    for (const folder of cities.#folders) await folder.list()
    await cities.#follow(false)
    if (cities.all.length === 0)
      throw new TriprecError(
        'INVALID_INPUT',
        `There is no model to serve.${sources.folders.map((folder) => ` ${folder} has no file NAME.triprec that opens.`).join('')}`,
      )
    if (cities.#namedFiles.length + cities.#folders.length > 0) cities.#watch()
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

  get #files(): ModelFile[] {
    return [...this.#namedFiles, ...this.#folders.flatMap(({ files }) => files)]
  }

  #warn(error: unknown, outcome: string): void {
    this.#log(`warning: ${messageOf(error)} ${outcome}`)
  }

  #add(name: string, file: string | undefined, opened: Opened): City {
    if (this.all.some((city) => fold(city.name) === fold(name)))
      throw new TriprecError(
        'INVALID_INPUT',
        `Two cities are called "${name}". Rename ${file ?? 'one'}, or name it: --model NAME=FILE, or models: { NAME: model }.`,
      )
    const city = new City(name, file, opened)
    this.all = [...this.all, city]
    return city
  }

  /** Opens a file that is new, or has changed. */
  #takeUp(own: ModelFile): Promise<void> {
    const city = this.#byFile.get(own)
    return this.memory.load(own.file, city, (opened) => {
      if (!city) return void this.#byFile.set(own, this.#add(own.name, own.file, opened))
      city.take(opened)
      city.loadedAt = new Date()
    })
  }

  /** Brings a city back into memory. Requests that come meanwhile wait for the same load. */
  #reload(city: City): Promise<Guide> {
    const load = async (): Promise<Guide> => {
      try {
        return await this.memory.load(city.file as string, city, (opened) => {
          city.take(opened)
          return opened.guide
        })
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

  /** Polls, since notices of changes miss links, network disks and the volumes of containers. */
  #watch(): void {
    const poll = async (): Promise<void> => {
      for (const folder of this.#folders) await this.#list(folder)
      await this.#follow(true)
      if (!this.#isClosed) this.#watch()
    }
    this.#timer = setTimeout(() => void poll(), POLL_MS.least + POLL_MS.each * this.#files.length).unref()
  }

  async #list(folder: ModelFolder): Promise<void> {
    try {
      for (const gone of await folder.list()) this.#drop(gone)
      folder.isListable = true
    } catch (error) {
      if (folder.isListable) this.#warn(error, 'Its cities stay.')
      folder.isListable = false
    }
  }

  #drop(gone: ModelFile): void {
    const city = this.#byFile.get(gone)
    if (!city) return
    this.#byFile.delete(gone)
    this.all = this.all.filter((other) => other !== city)
    void city.unload()
    this.#log(`Dropped ${city.name}, because ${city.file} is gone.`)
    // A file that was passed over for having this name may now have it.
    for (const own of this.#files) if (fold(own.name) === fold(city.name)) own.stamp = undefined
  }

  async #follow(announces: boolean): Promise<void> {
    for (const own of this.#files) {
      if (this.#isClosed || !(await hasChanged(own))) continue
      try {
        await this.#takeUp(own)
        if (announces)
          this.#log(`Took up the new ${own.file}, with ${this.#byFile.get(own)?.overview.places} places.`)
      } catch (error) {
        const city = this.#byFile.get(own)
        if (city) city.isStale = true
        this.#warn(error, city?.guide ? 'The model from before stays in use.' : 'It is passed over.')
      }
    }
  }
}

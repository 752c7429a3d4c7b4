import { callNative, native } from './addon.js'
import * as check from './check.js'
import type { FeedSummary } from './data/travel/feeds.js'
import type { BoundingBox } from './data/options.js'
import { checkBoundingBox } from './data/osm/extract.js'
import { type TriprecError, throwIfAborted } from './errors.js'
import { keyed } from './keys.js'
import { LIMITS } from './limits.js'
import { type Language, checkLanguage, inLanguage } from './model/language.js'
import type { Catalog, Place } from './model/catalog.js'
import { readModel, toPath, writeModel } from './model/file.js'
import { LIKEABLE_KINDS, THEMES } from './model/themes.js'
import { CONSTRAINT_FIELDS } from './planning/fields/constraints.js'
import { Draft } from './planning/fields/draft.js'
import { EXTRA_FIELDS } from './planning/fields/extras.js'
import { type FieldList, listOf } from './planning/fields/query.js'
import { PAST_FIELDS, type Past, TRAVELLER_FIELDS } from './planning/fields/traveller.js'
import { PLANNING_HOMES, QUERY_KEYS, RECOMMEND_KEYS, TRAVELLER_KEYS } from './planning/keys.js'
import { Planner } from './planning/planner.js'
import { encodeFields } from './planning/request.js'
import { type Search, toSearch } from './planning/search-options.js'
import { type StreetMap, type EncodedMap, boundsAround, encodeMap, mapWithin } from './planning/street-map.js'
import type {
  Query,
  RecommendOptions,
  Schedule,
  ScheduleOptions,
  ScheduleQuery,
  Traveller,
  Trip,
} from './planning/types.js'
import { isoDates } from './units.js'

export interface RankedPlace extends Place {
  score: number
}

export interface RankOptions {
  /** How many places to return. Default 10. */
  limit?: number
}

const SCORERS = native.scorerNames()
const SCORE_FIELDS = listOf(TRAVELLER_FIELDS)
const TASTE_FIELDS = listOf(PAST_FIELDS)
const RANK_FIELDS = listOf({
  ...TRAVELLER_FIELDS,
  avoid: CONSTRAINT_FIELDS.avoid,
  language: EXTRA_FIELDS.language,
})
const RANK_KEYS = RANK_FIELDS.map(({ key }) => key)

function toScorerAndSearch(
  options: RecommendOptions | undefined,
  query?: Query,
): [string | undefined, Search] {
  const search = toSearch(options ?? {}, RECOMMEND_KEYS, query)
  search.paths = check.optional(check.flag, 'paths', options?.paths)
  return [check.optional(check.oneOf, 'scorer', options?.scorer, SCORERS), search]
}

function toLimit(options: RankOptions | undefined, traveller?: Traveller): number {
  return check.whole(
    'limit',
    keyed('The options', options ?? {}, ['limit'], PLANNING_HOMES, traveller).limit ?? 10,
  )
}

/** A trained model. It never changes, so any number of queries may use it at once. */
export class Model {
  readonly #planner: Planner

  /**
   * Where it was loaded from.
   * @internal
   */
  readonly file: string | undefined

  /** @internal */
  constructor(model: native.Model, file?: string) {
    this.#planner = new Planner(model)
    this.file = file
  }

  /**
   * About how much memory it takes in a service, with the indices that queries build. The factors were fitted to real cities.
   * @internal
   */
  get bytes(): number {
    const { bytes, metadata } = this.#planner.summary
    return Math.round(1.1 * bytes + 8 * metadata.length + 2000 * this.places.length)
  }

  /**
   * Frees the addon's part now, and not at some later collection. Nothing may use the model afterwards.
   * @internal
   */
  release(): Promise<void> {
    return this.#planner.model.release()
  }

  /** @internal */
  get catalog(): Catalog {
    return this.#planner.catalog
  }

  /** In the order of their ids. An index here is the place's index in `triprec/native`. */
  get places(): readonly Place[] {
    return this.#planner.catalog.places
  }

  /** A category that is an item of lists, as in "Museums, Galleries", is here once by itself. */
  get categories(): string[] {
    return this.#planner.catalog.categories.slice()
  }

  /** The themes that some place here belongs to. A query may name any theme. */
  get themes(): string[] {
    return THEMES.filter((theme) => this.#planner.catalog.themes.membersOf(theme).some(Boolean))
  }

  /** The IANA zone in which `startTime` and opening hours are read. Among several cities, that of the largest. */
  get timeZone(): string {
    return this.#planner.catalog.timeZone
  }

  /** Whether it was made with an OpenStreetMap extract, and so has streets and a map. */
  get hasStreets(): boolean {
    return this.#planner.summary.hasStreets
  }

  /** For each GTFS feed of its timetable: who is credited, and the first and the last date of each span that it covers. */
  get timetables(): Pick<FeedSummary, 'credit' | 'dates'>[] {
    return this.#planner.summary.feeds.map(({ credit, dates }) => ({ credit, dates: isoDates(dates) }))
  }

  /** The streets, water and parks around a trip or within a box, as GeoJSON. It has no features without streets. */
  map(where: Trip | BoundingBox, options?: Pick<Query, 'language'>): StreetMap {
    const bounds = Array.isArray(where)
      ? checkBoundingBox('The box', where)
      : check.formatted('The trip', 'the awaited result of recommend', () => boundsAround(where as Trip))
    return mapWithin(
      this.#planner.model,
      bounds,
      check.optional(checkLanguage, 'language', options?.language),
    )
  }

  /** @internal */
  encodeMap(
    box: Readonly<BoundingBox>,
    language: string | undefined,
    signal: AbortSignal,
  ): Promise<EncodedMap> {
    const reader = check.optional(checkLanguage, 'language', language)
    return encodeMap(this.#planner.model, checkBoundingBox('The box', box), reader, signal)
  }

  hasUser(user: string): boolean {
    return this.#planner.model.hasUser(check.id('user', user))
  }

  /** The best trip that fits the query. The search runs off the event loop. */
  async recommend(query: Query, options?: RecommendOptions): Promise<Trip> {
    return this.#planner.plan(query, ...toScorerAndSearch(options, query))
  }

  /** As {@link recommend}, but blocks until it is done: for scripts. Every solver but `ilp`. */
  recommendSync(query: Query, options?: RecommendOptions): Trip {
    const [scorer, search] = toScorerAndSearch(options, query)
    if (search.solver === 'ilp')
      throw check.invalid('The solver of recommendSync', 'auto, alns or exact', 'ilp')
    throwIfAborted(search.signal)
    return this.#planner.planSync(query, scorer, search)
  }

  /** Times the query's `stops` in their order. What is wrong with them is listed in `problems`, and not thrown. */
  async schedule(query: ScheduleQuery, options?: ScheduleOptions): Promise<Schedule> {
    return this.#planner.schedule(query, ...toScorerAndSearch(options, query))
  }

  /** Answers queries on every core, in their order. A query that fails gives its error in place of a trip. */
  async recommendMany(
    queries: readonly Query[],
    options?: RecommendOptions,
  ): Promise<(Trip | TriprecError)[]> {
    return this.#planner.planMany(
      check.list('queries', queries, (_, query) => query as Query, LIMITS.batch),
      ...toScorerAndSearch(options),
    )
  }

  /** The CTQ score (Eq. 19) of a route, given as places from the start to the end. */
  score(route: readonly string[], traveller?: Traveller): number {
    const places = check.list('route', route, this.#planner.catalog.place)
    // A whole query stands for its traveller: nothing else in it bears on a route's score.
    const keys = check.isRecord(traveller) && 'start' in traveller ? QUERY_KEYS : TRAVELLER_KEYS
    return this.#ask((model) => model.ctqScore(this.#encode(traveller, SCORE_FIELDS, keys).traveller, places))
  }

  /** The places that a traveller is likeliest to visit, but for those to avoid and those visited. The scores of all places sum to 1. */
  rankPlaces(
    traveller?: Traveller & Pick<Query, 'avoid' | 'language'>,
    options?: RankOptions,
  ): RankedPlace[] {
    const draft = this.#encode(traveller, RANK_FIELDS, RANK_KEYS, options)
    const limit = toLimit(options, traveller)
    return this.#ranked(
      this.#ask((model) => model.rankPlaces(draft.traveller, limit, draft.constraints)),
      draft.language,
    )
  }

  /**
   * What a traveller's past here shows of their taste, as weights of themes and kinds, the strongest first. Any
   * model takes them as `interests`. An ordinary past shows nothing, and gives an empty object.
   */
  tasteOf(traveller: Past): Record<string, number> {
    const { themes } = this.#planner.catalog
    const past = this.#encode(traveller, TASTE_FIELDS, TRAVELLER_KEYS).traveller
    const names = [...THEMES, ...LIKEABLE_KINDS]
    const sets = names.map((name) => themes.membersOf(name)[0] ?? {})
    const weights = this.#ask((model) => model.tasteFor(past, sets))
    const entries = names.map((name, index) => [name, Math.round(100 * weights[index]) / 100] as const)
    return Object.fromEntries(entries.filter(([, weight]) => weight > 0).sort((a, b) => b[1] - a[1]))
  }

  /** The places most like this one, with scores of at most 1. */
  similar(place: string, options?: RankOptions): RankedPlace[] {
    return this.#ranked(
      this.#ask((model) => model.similar(this.#planner.catalog.place('place', place), toLimit(options))),
    )
  }

  /** The time of the direct leg; `Infinity` if there is no way. */
  travelMinutes(from: string, to: string): number {
    const { place } = this.#planner.catalog
    return this.#ask((model) => model.travelMinutes(place('from', from), place('to', to)))
  }

  /** Writes one self-contained file. If that fails or is killed, a model already at the path stays whole. */
  async save(path: string | URL): Promise<void> {
    return writeModel(this.#planner.model, path)
  }

  #encode(
    traveller: Traveller | undefined,
    fields: FieldList,
    keys: readonly string[],
    options?: object,
  ): Draft {
    const given = keyed('The traveller', traveller ?? {}, keys, PLANNING_HOMES, options)
    return encodeFields(fields, given, new Draft(this.#planner.catalog))
  }

  #ask<T>(question: (model: native.Model) => T): T {
    return callNative(() => question(this.#planner.model), this.#planner.catalog.naming)
  }

  #ranked({ places, scores }: native.Ranking, language?: Language): RankedPlace[] {
    return Array.from(places, (place, index) => ({
      ...inLanguage(this.places[place], language),
      score: scores[index],
    }))
  }
}

/** Opens a file written by {@link Model.save}. */
export async function loadModel(path: string | URL): Promise<Model> {
  return new Model(await readModel(path), toPath(path))
}

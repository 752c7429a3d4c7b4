// Reads a table that changes, hides or adds places. It is streamed, and only its rows about these places are kept.

import * as check from '../../check.js'
import { LIMITS } from '../../limits.js'
import { tally } from '../names.js'
import type { OverrideField } from '../options.js'
import { type About, type GivenPlace, VISITS, toArticle, toWebsite } from '../place.js'
import { isOnGlobe } from '../positions.js'
import type { Schema } from '../read/columns.js'
import { parseCount } from '../read/numbers.js'
import { readPosition } from '../read/position.js'
import { BadRow, type Row } from '../read/row.js'
import { type Reading, type Source, readTable } from '../read/table.js'
import { PLACE_SCHEMA } from './columns.js'
import { hoursIn, usableHours, whereHoursAre } from './hours.js'
import { type Acclaim, onScaleOf, popularities, readAcclaim } from './popularity.js'
import { hasFeeIn, readPrice } from './prices.js'
import { StayColumn } from './stays.js'
import { categoryIn, givenKind } from './table.js'

const SCHEMA: Schema<OverrideField> = {
  ...PLACE_SCHEMA,
  role: 'overrides',
  names: {
    ...PLACE_SCHEMA.names,
    id: PLACE_SCHEMA.names.id.replace(/ name$/, ' osm'),
    wikidata: 'wikidata wikidataid entity qid item',
    views: 'qrank pageviews',
    hide: 'hide hidden',
    visit: 'visit',
    website: 'website url',
    wikipedia: 'wikipedia',
  },
  amend: undefined,
  gather: PLACE_SCHEMA.gather as Schema<OverrideField>['gather'],
  required: [['id', 'wikidata', 'name']],
}

/** A place that is passed becomes a stop if the table raises it among so many best-known places. */
const LEADING = 25
const ELEMENT = /^(?:https?:\/\/[\w.]+\/)?(?:(n)(?:ode)?|(w)(?:ay)?|r(?:elation)?)[/ ]?(\d+)$/i

/** `w123` and the address of a way or an item are ids too. */
function usualForm(id: string): string {
  const [, node, way, number] = ELEMENT.exec(id) ?? []
  if (number) return `${node ? 'node' : way ? 'way' : 'relation'}/${number}`
  return /(?:^|\/)q\d+$/i.exec(id)?.[0].replace('/', '').toUpperCase() ?? id
}

/** Without the apostrophe that keeps a spreadsheet from running it. */
function unescaped(text: string): string {
  return text.replace(/^'(?=\s*[=+\-@])/, '')
}

function isHidden(row: Row<OverrideField>): boolean {
  const text = row.text('hide')
  if (!/^(|no|n|false|0|yes|y|true|1|x)$/i.test(text)) throw row.unreadable('hide', 'is neither yes nor no')
  return /^[ytx1]/i.test(text)
}

/** Without the keys that have no value, so that spreading it changes only what is stated. */
function stated<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value || value === 0)) as Partial<T>
}

function stopAt({ about }: GivenPlace): void {
  if (about?.visit === 'pass') about.visit = 'look'
}

class Overrides {
  readonly #reading: Reading
  readonly #places: GivenPlace[]
  readonly #byKey = new Map<string, GivenPlace[]>()
  readonly #hidden = new Set<GivenPlace>()
  readonly #stays: StayColumn
  /** For each row in `#stays`, its places. */
  readonly #staying: GivenPlace[][] = []
  readonly #acclaims = new Map<GivenPlace, Acclaim>()
  /** Whoever adds a place thinks it worth a visit. */
  readonly #addedPopularity: number
  readonly #views = new Map<GivenPlace, number>()

  constructor(places: GivenPlace[], reading: Reading) {
    this.#reading = reading
    this.#places = [...places]
    this.#stays = new StayColumn(reading)
    for (const place of places)
      for (const key of [
        place.about?.wikidata ?? [],
        place.about?.aliases?.filter((own) => ELEMENT.test(own)) ?? [],
      ].flat())
        this.#byKey.set(key, [...(this.#byKey.get(key) ?? []), place])
    const bearers = tally(places.map(({ name }) => name))
    for (const place of places) if (bearers.get(place.name) === 1) this.#byKey.set(place.name, [place])
    for (const place of places) this.#byKey.set(place.id, [place])
    const known = places.map(({ popularity }) => popularity).filter((own) => own >= 0)
    this.#addedPopularity = known.sort((a, b) => b - a)[Math.min(LEADING, known.length >> 1)] ?? NaN
  }

  readonly use = (row: Row<OverrideField>): void => {
    const field = row.value('id') === undefined && row.has('wikidata') ? 'wikidata' : 'id'
    const id = unescaped(row.optionalId(field) ?? row.text('name'))
    // Nearly every row of a table for the whole world is about something else.
    if (row.has('views') && id.startsWith('Q') && !this.#byKey.has(id) && !row.has('lat')) return
    const [hides, visit] = [isHidden(row), row.text('visit').toLowerCase()]
    if (visit && !VISITS.some((known) => known === visit))
      throw row.unreadable('visit', `is none of ${VISITS.join(', ')}`)
    const hasPosition = (['lat', 'lon', 'position'] as const).some((own) => row.content(own) !== undefined)
    if (hasPosition && !isOnGlobe(readPosition(row)))
      throw row.unreadable(row.has('lat') ? 'lat' : 'position', 'is not part of a position')
    const places =
      this.#byKey.get(id) ?? this.#byKey.get(usualForm(id)) ?? (hides ? undefined : this.#added(id, row))
    if (!places)
      throw new BadRow(
        'UNLISTED_PLACE',
        field,
        `no place has the id ${check.show(id)}; to add one, give its position`,
      )
    this.#stays.push(this.#stays.parse(row), row)
    this.#staying.push(places)
    for (const place of places) {
      if (hides) this.#hidden.add(place)
      this.#change(place, row, visit as About['visit'])
    }
  }

  #added(id: string, row: Row<OverrideField>): GivenPlace[] | undefined {
    const position = readPosition(row)
    if (!id || !isOnGlobe(position)) return undefined
    const place = {
      id,
      name: id,
      ...position,
      category: '',
      hours: '',
      stay: NaN,
      popularity: this.#addedPopularity,
      price: NaN,
    }
    check.atMost('places', this.#places.push(place), LIMITS.places)
    return this.#byKey.set(id, [place]).get(id)
  }

  #change(place: GivenPlace, row: Row<OverrideField>, visit: About['visit']): void {
    const reading = this.#reading
    const [position, name, category] = [
      readPosition(row),
      unescaped(row.text('name')),
      unescaped(categoryIn(row)),
    ]
    const hours = usableHours(hoursIn(row), () => whereHoursAre(row), reading)
    const [price, kind] = [readPrice(row, reading), givenKind(row, reading)]
    // The kind and the usual stay followed from the category.
    if (category && category !== place.category)
      Object.assign(place, { kind: undefined, expectedStay: undefined })
    const links = { website: toWebsite(row.text('website')), wikipedia: toArticle(row.text('wikipedia')) }
    const about = { ...place.about, ...stated({ ...links, visit, hasFee: hasFeeIn(row) }) }
    if (price >= 0) delete about.hasFee
    if (name && name !== place.name && !place.isNameless && place.name !== place.id)
      about.aliases = [...(about.aliases ?? []), place.name]
    Object.assign(
      place,
      isOnGlobe(position) && position,
      name && { isNameless: false },
      stated({ name, category, hours, price, kind }),
      { about },
    )
    const decimal = row.decimalMark(reading.options.decimal)
    const [acclaim, views] = [readAcclaim(row, decimal), parseCount(row.value('views'), decimal)]
    if (acclaim.count >= 0 || acclaim.rating >= 0) this.#acclaims.set(place, acclaim)
    if (views >= 0 && views < Infinity) this.#views.set(place, views)
  }

  finish(): GivenPlace[] {
    const places = this.#places.filter((place) => !this.#hidden.has(place))
    const before = places.map(({ popularity }) => popularity)
    onScaleOf(
      before,
      places.map((place) => this.#views.get(place) ?? NaN),
    ).forEach((own, at) => (places[at].popularity = own))
    const rated = Array.from(this.#acclaims, ([place, { count, rating }]) => ({
      count: count >= 0 ? count : place.popularity,
      rating,
    }))
    const stating = [...this.#acclaims.keys()]
    popularities(rated).forEach((own, at) => (stating[at].popularity = rated[at].count === 0 ? 0 : own))
    const falling = places.map(({ popularity }) => popularity || 0).sort((a, b) => b - a)
    places.forEach((place, at) => {
      const isRaised = (this.#acclaims.has(place) || this.#views.has(place)) && place.popularity > before[at]
      if (isRaised && place.popularity >= (falling[LEADING - 1] ?? 0)) stopAt(place)
    })
    this.#stays.finish().forEach((stay, at) => {
      for (const place of stay > 0 ? this.#staying[at] : []) stopAt(Object.assign(place, { stay }))
    })
    return places
  }

  get matchesNothing(): boolean {
    return this.#staying.length === 0
  }
}

/** The places as the table leaves them. An empty cell changes nothing. */
export async function withOverrides(
  places: GivenPlace[],
  source: Source | undefined,
  reading: Reading,
): Promise<GivenPlace[]> {
  if (!source) return places
  const overrides = new Overrides(places, reading)
  await readTable(source, SCHEMA, reading, overrides.use)
  if (overrides.matchesNothing) reading.warnings.add('UNUSED_OVERRIDES')
  return overrides.finish()
}

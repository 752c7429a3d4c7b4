// Wholes and their parts, by their outlines. A visitor goes to a town hall or to its tower, and not to each.

import { fold } from '../names.js'
import type { SortName } from './sorts.js'
import { nameOf } from './tags.js'
import type { Element, Thing } from './things.js'

/** What lies within one of these is seen on the same visit, as is what lies within a building. */
const ENCLOSED: readonly Element['sort'][] = ['zoo', 'castle', 'museum', 'site'] satisfies SortName[]
/** A fortress of more square metres is a small town, whose museums and cathedral are visits of their own. */
const LARGEST_CASTLE = 30_000
/** One of these that holds a museum is seen on the way to that. */
const DISTRICTS: readonly Element['sort'][] = ['attraction', 'quarter'] satisfies SortName[]

export interface Wholes {
  /** In the order given. Each has taken in its parts. */
  kept: Thing[]
  /** Each with the best-known museum that it holds. */
  districts: Map<Thing, Thing>
  /** Those that lie in a better-known park or square. */
  surrounded: Set<Thing>
}

function isBuilding({ tags }: Element): boolean {
  return Boolean(tags.building) && tags.building !== 'no'
}

function isOneVisit(outline: Element, whole: Thing, part: Thing, wholeLeads: boolean): boolean {
  const [{ sort }, inner] = [whole.elements[0], part.elements[0].sort]
  const isDestination = inner === 'museum' || inner === 'zoo' || inner === 'cathedral'
  if (!ENCLOSED.includes(sort)) return isBuilding(outline) && !(wholeLeads && isDestination)
  if (isBuilding(outline) || fold(nameOf(part.tags)).includes(fold(nameOf(whole.tags)))) return true
  const isRoomy =
    Boolean(outline.tags.leisure) || (sort === 'castle' && outline.squareMetres > LARGEST_CASTLE)
  return ENCLOSED.includes(outline.sort) && !(isDestination && isRoomy)
}

/** `sights` come best known first. Of a whole and its part, the better known takes in the other. */
export function withoutParts(sights: Thing[]): Wholes {
  const ranks = new Map(sights.map((sight, rank) => [sight, rank]))
  const outlines = new Map(
    sights.flatMap((sight) => sight.elements.map((own) => [own.index, [own, sight] as const])),
  )
  const [takers, districts, surrounded] = [new Map<Thing, Thing>(), new Map<Thing, Thing>(), new Set<Thing>()]
  const rankOf = (thing: Thing): number => ranks.get(thing) ?? 0
  const takerOf = (thing: Thing): Thing => {
    for (let next = takers.get(thing); next; next = takers.get(thing)) thing = next
    return thing
  }
  for (const part of sights) {
    for (const [outline, whole] of (part.elements[0].within ?? []).map(
      (index) => outlines.get(index) ?? [],
    )) {
      if (!outline || !whole || whole === part) continue
      const [outer, inner] = [takerOf(whole), takerOf(part)]
      const wholeLeads = rankOf(outer) < rankOf(inner)
      if (outer !== inner && isOneVisit(outline, whole, part, wholeLeads))
        takers.set(wholeLeads ? inner : outer, wholeLeads ? outer : inner)
      else if (
        DISTRICTS.includes(whole.elements[0].sort) &&
        !isBuilding(outline) &&
        part.elements[0].sort === 'museum'
      )
        districts.set(whole, districts.get(whole) ?? inner)
      else if (wholeLeads && ['park', 'square'].includes(outline.sort)) surrounded.add(part)
    }
  }
  for (const part of takers.keys()) takerOf(part).parts.push(part)
  return { kept: sights.filter((sight) => !takers.has(sight)), districts, surrounded }
}

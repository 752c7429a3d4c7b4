// Finds the places that a travel table cuts off from the rest of the city.

import type { native } from '../../../addon.js'
import { Pacer } from '../../../pacing.js'

/**
 * Places that can be walked between, there and back, form a group. A group is cut off if the table says that there
 * is no way between it and a larger one. A pair that the table lacks shows nothing.
 */
export async function unconnectedPlaces(
  { starts, to, minutes }: native.TravelTable,
  signal: AbortSignal | undefined,
): Promise<number[]> {
  if (!minutes.includes(Infinity)) return []
  const places = Array.from({ length: starts.length - 1 }, (_, place) => place)
  const parents = Uint32Array.from(places)
  const groupOf = (place: number): number => {
    while (parents[place] !== place) {
      parents[place] = parents[parents[place]]
      place = parents[place]
    }
    return place
  }
  const pacer = new Pacer(signal)
  const forEachPair = async (
    visit: (group: number, other: number, hasWay: boolean) => void,
  ): Promise<void> => {
    // Rows are sorted and hold both directions, so a row's next unread entry is always the leg back.
    const unread = starts.slice()
    for (const place of places) {
      for (let leg = starts[place]; leg < starts[place + 1]; leg++) {
        const back = unread[to[leg]]++
        visit(groupOf(place), groupOf(to[leg]), minutes[leg] + minutes[back] < Infinity)
      }
      if (pacer.isDue(starts[place + 1] - starts[place] + 1)) await pacer.rest()
    }
  }

  await forEachPair((group, other, hasWay) => {
    if (hasWay) parents[Math.max(group, other)] = Math.min(group, other)
  })
  const sizes = new Uint32Array(places.length)
  for (const place of places) sizes[groupOf(place)]++
  const cutOff = new Set<number>()
  await forEachPair((group, other) => {
    if ((sizes[other] - sizes[group] || group - other) > 0) cutOff.add(group)
  })
  return places.filter((place) => cutOff.has(groupOf(place)))
}

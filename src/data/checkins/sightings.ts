// Gathers places from the check-ins' own columns, in a way that does not depend on the order of the rows.

import { median } from '../growable.js'
import { detached } from '../ids.js'
import type { CheckinField } from '../options.js'
import type { GivenPlace } from '../place.js'
import { tidyCategory } from '../places/categories.js'
import { isNamedById, naming } from '../places/table.js'
import { readPosition } from '../read/position.js'
import type { Row } from '../read/row.js'

interface Seen {
  lats: number[]
  lons: number[]
  placeholder: number
  name: string
  category: string
  idIsName: boolean
}

export class Sightings {
  readonly #seen: Seen[] = []

  /** Places are numbered from 0, in the order in which they first come. */
  add(place: number, row: Row<CheckinField>): void {
    const seen = (this.#seen[place] ??= {
      lats: [],
      lons: [],
      placeholder: NaN,
      name: '',
      category: '',
      idIsName: isNamedById(row, 'poi'),
    })
    const { lat, lon } = readPosition(row)
    // 0, 0 and -1, -1 stand for an unknown position, and must not outvote a known one.
    if (lat === lon && (lat === 0 || lat === -1)) seen.placeholder = lat
    else if (!Number.isNaN(lat + lon)) {
      seen.lats.push(lat)
      seen.lons.push(lon)
    }
    seen.name = earlierText(seen.name, row, 'name')
    seen.category = earlierText(seen.category, row, 'category')
  }

  places(ids: string[]): GivenPlace[] {
    return this.#seen.map(({ lats, lons, placeholder, name, category: given, idIsName }, place) => {
      const [lat, lon] = lats.length > 0 ? [median(lats), median(lons)] : [placeholder, placeholder]
      const [id, category] = [ids[place], tidyCategory(given)]
      return {
        id,
        ...(idIsName && !name ? { name: id } : naming(id, name, category)),
        lat,
        lon,
        category,
        hours: '',
        stay: NaN,
        popularity: NaN,
        price: NaN,
      }
    })
  }
}

/** Of the text so far and the row's, the first in the alphabet. */
function earlierText(known: string, row: Row<CheckinField>, field: CheckinField): string {
  const value = row.value(field)
  if (value === undefined || value === known) return known
  const text = row.text(field)
  return text && (!known || text < known) ? detached(text) : known
}

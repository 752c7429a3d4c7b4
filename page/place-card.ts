// What is known of one place, and why the trip leaves it out.

import type { Place } from '../src/model/catalog.js'
import type { Trip } from '../src/planning/types.js'
import { clockTimes } from '../src/report/timetable.js'
import { duration } from '../src/units.js'
import { button, element } from './dom.js'
import { drop, pin, startAt } from './edits.js'
import { localNameAndLinks } from './links.js'
import { categoryText } from './search.js'
import type { Actions } from './timetable.js'
import type { Wishes } from './wishes.js'
import { reasonFor } from './wording.js'

function standing(id: string, trip: Trip | undefined, { order, fill }: Wishes): string {
  const stop = trip?.stops.find((own) => own.id === id)
  if (stop) return `In the trip, on day ${stop.day} at ${clockTimes(stop)[0]}.`
  const absence = trip?.leftOut?.find((own) => own.id === id)
  return absence
    ? `Left out: ${reasonFor(absence)}.`
    : order && !fill
      ? 'It is not among your own stops.'
      : ''
}

export function placeCard(
  place: Place,
  trip: Trip | undefined,
  wishes: Wishes,
  { edit }: Actions,
  close: () => void,
): (HTMLElement | false)[] {
  const { id, name, category, openingHours, stayMinutes } = place
  const isInTrip = trip?.stops.some((stop) => stop.id === id)
  const facts = [categoryText(category), `about ${duration(stayMinutes)}`, openingHours].filter(Boolean)
  const isStart = wishes.start === id
  return [
    element('h2', {}, name),
    localNameAndLinks(place),
    element('p', { class: 'note' }, facts.join('; ')),
    element('p', { role: 'status' }, standing(id, trip, wishes)),
    element(
      'p',
      { class: 'buttons' },
      !isStart &&
        (isInTrip
          ? button('Drop it', () => edit((now) => drop(now, id)))
          : button('Add it', () => edit((now) => pin(now, id)))),
      !isStart && button('Start here', () => edit((now) => startAt(now, id))),
      button('Close', close),
    ),
  ]
}

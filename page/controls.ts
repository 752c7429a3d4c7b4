// The form: shows the wishes, and reports changes to them.

import type { CityOverview } from '../src/hosting/guide.js'
import { duration } from '../src/units.js'
import { byId, element } from './dom.js'
import { type Change, spreadOver, startAt } from './edits.js'
import { searchField } from './search.js'
import { knownPlaces } from './service.js'
import { setUpTaste } from './taste.js'
import { MOST_DAYS, type Wishes } from './wishes.js'

const SWITCHES = ['lunch', 'rides', 'back'] as const

const input = (id: string): HTMLInputElement => byId(id)

function startText({ start }: Wishes): string {
  return typeof start === 'string' ? (knownPlaces.get(start)?.name ?? start) : `${start.lat}, ${start.lon}`
}

/** Returns the function that brings the form up to date. */
export function setUpControls(
  city: CityOverview,
  current: () => Wishes,
  change: (change: Change) => void,
): () => void {
  const [start, minutes, time, days] = ['start', 'minutes', 'time', 'days'].map(input)
  days.append(...Array.from({ length: MOST_DAYS }, (_, day) => element('option', {}, String(day + 1))))
  if (city.timetables.length > 0) byId('rides-label').textContent = 'Public transport'
  const showTaste = setUpTaste(city, current, change)

  byId('controls').addEventListener('submit', (event) => event.preventDefault())
  searchField(start, ({ id, name }) => {
    start.value = name
    change(startAt(current(), id))
  })
  start.addEventListener('blur', () => (start.value = startText(current())))
  minutes.addEventListener('input', () => change({ minutes: minutes.valueAsNumber }))
  time.addEventListener('change', () => time.value >= '1970' && change({ time: time.value.slice(0, 16) }))
  days.addEventListener('change', () => change(spreadOver(current(), Number(days.value))))
  for (const name of SWITCHES)
    input(name).addEventListener('change', () => change({ [name]: input(name).checked }))

  return () => {
    const wishes = current()
    // What is being typed stays.
    if (document.activeElement !== start) start.value = startText(wishes)
    if (document.activeElement !== time) time.value = wishes.time
    minutes.value = String(wishes.minutes)
    byId('length').textContent = duration(wishes.minutes)
    minutes.setAttribute('aria-valuetext', duration(wishes.minutes))
    days.value = String(wishes.days)
    for (const name of SWITCHES) input(name).checked = wishes[name]
    showTaste()
  }
}

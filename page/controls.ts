// The form: shows the wishes, and reports changes to them.

import type { CityOverview } from '../src/serve/answers.js'
import { duration } from '../src/units.js'
import { byId, element } from './dom.js'
import { type Change, spreadOver, startAt } from './edits.js'
import { categoryText, searchField } from './search.js'
import { knownPlaces } from './service.js'
import { MOST_DAYS, type Wishes } from './wishes.js'

const SHOWN_INTERESTS = 24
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
  const categories = [...new Set([...city.categories.slice(0, SHOWN_INTERESTS), ...current().interests])]
  const boxes = categories.map((value) => element('input', { type: 'checkbox', value }))
  const interests = byId('interests')
  interests.hidden = boxes.length === 0
  interests.lastElementChild?.append(
    ...boxes.map((box) => element('label', {}, box, ' ', categoryText(box.value))),
  )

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
  interests.addEventListener('change', () =>
    change({ interests: boxes.filter(({ checked }) => checked).map(({ value }) => value) }),
  )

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
    for (const box of boxes) box.checked = wishes.interests.includes(box.value)
    const chosen = wishes.interests.map(categoryText).join(', ')
    interests.firstElementChild?.replaceChildren(chosen ? `Interests: ${chosen}` : 'Interests')
  }
}

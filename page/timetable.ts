// The trip as a list of stops with their buttons, and the places that are left out.

import type { Stop, Trip } from '../src/planning/types.js'
import { creditsIn } from '../src/credits.js'
import { byDay, colourOf, isPause, isRide } from '../src/report/legs.js'
import { keyOf, numberOf } from '../src/report/map-data.js'
import { coloursOf, lineName, rideSteps } from '../src/report/rides.js'
import { clockTimes, notesOf, passing, problemsAt, remarks } from '../src/report/timetable.js'
import { duration } from '../src/units.js'
import { button, element } from './dom.js'
import { type Change, allow, drop, move, orderOf, pin, unpin } from './edits.js'
import { localNameAndLinks } from './links.js'
import { knownPlaces } from './service.js'
import type { Wishes } from './wishes.js'
import { inPlainWords, reasonFor } from './wording.js'

const SHOWN_LEFT_OUT = 5
/** Nearly every stop has one of these. */
const ROUTINE_REASONS = ['on-the-way', 'fits-the-time', 'popular']

export interface Actions {
  /** Takes the wishes as they are by then, which may be ahead of the trip that is shown. */
  edit(change: (wishes: Wishes) => Change | undefined): void
  showDay(day: number): void
  focus(key: string): void
  download(format: 'ics' | 'gpx'): void
}

function stopButtons({ id, name }: Stop, trip: Trip, wishes: Wishes, { edit }: Actions): HTMLElement {
  const [isPinned, shown] = [wishes.pinned.includes(id), orderOf(trip, wishes)]
  const mover = (text: string, way: string, step: -1 | 1): HTMLElement =>
    button(text, () => edit((now) => move(now.order && !now.fill ? now.order : shown, id, step)), {
      label: `Move ${name} ${way}`,
      key: `${way} ${id}`,
      isOff: !move(shown, id, step),
    })
  return element(
    'span',
    { class: 'buttons' },
    button('Pin', () => edit((now) => (isPinned ? unpin : pin)(now, id)), {
      label: `Pin ${name}`,
      key: `pin ${id}`,
      pressed: isPinned,
    }),
    button('Drop', () => edit((now) => drop(now, id)), { label: `Drop ${name}`, key: `drop ${id}` }),
    mover('↑', 'earlier', -1),
    mover('↓', 'later', 1),
  )
}

function rideList(stop: Stop): HTMLElement | false {
  const steps = rideSteps(stop).map(({ ride, before, after }) => {
    const line = element('span', { class: 'line' }, lineName(ride))
    ;[line.style.background, line.style.color] = coloursOf(ride)
    return element('small', {}, `${before} `, line, ` ${after}`)
  })
  return steps.length > 0 && element('span', { class: 'rides' }, ...steps)
}

function stopItem(day: Stop[], index: number, trip: Trip, wishes: Wishes, actions: Actions): HTMLElement {
  const stop = day[index]
  const isEndpoint = index === 0 || (wishes.back && index === day.length - 1)
  const number = element(
    'span',
    { class: isPause(stop) ? 'gap' : 'pin' },
    !isPause(stop) && numberOf(day, index),
  )
  if (!isPause(stop)) number.style.background = colourOf(stop)
  const name = element('b', {}, stop.name)
  name.addEventListener('click', () => actions.focus(keyOf(day, index)))
  const leg =
    index > 0 && !isPause(stop) && `${duration(stop.travelMinutes)} ${isRide(stop) ? 'ride' : 'walk'}`
  const reasons = stop.reasons?.filter(({ code }) => !ROUTINE_REASONS.includes(code))
  const isAtFault = problemsAt(stop, trip).length > 0
  return element(
    'li',
    { class: isAtFault ? 'problem' : stop.kind && 'fixed' },
    rideList(stop),
    number,
    element('span', { class: 'name' }, name, element('time', {}, [...new Set(clockTimes(stop))].join('–'))),
    element(
      'small',
      {},
      [leg, remarks({ ...stop, reasons, probability: undefined }, trip)].filter(Boolean).join('; '),
    ),
    element(
      'span',
      { class: 'text' },
      localNameAndLinks(stop),
      passing(stop) !== '' && element('small', {}, passing(stop)),
    ),
    !isEndpoint && !isPause(stop) && stopButtons(stop, trip, wishes, actions),
  )
}

function placeList(heading: string, items: HTMLElement[]): HTMLElement | false {
  const list = element('ul', { 'aria-label': heading }, ...items)
  return items.length > 0 && element('section', {}, element('h2', {}, heading), list)
}

function placeItem(name: string, remark: string, action: HTMLElement): HTMLElement {
  return element(
    'li',
    {},
    element('span', { class: 'text' }, element('b', {}, name), element('small', {}, remark)),
    action,
  )
}

/** The wishes that no stop's own buttons can take back. They show even where there is no trip. */
export function choices(trip: Trip | undefined, wishes: Wishes, { edit }: Actions): (HTMLElement | false)[] {
  const undo = (text: string, change: typeof allow) => (id: string) => {
    const name = knownPlaces.get(id)?.name ?? id
    return placeItem(
      name,
      '',
      button(text, () => edit((now) => change(now, id)), { label: `${text} ${name}`, key: `${text} ${id}` }),
    )
  }
  const unseen = wishes.pinned.filter((id) => !trip?.stops.some((stop) => stop.id === id))
  return [
    placeList('Pinned', unseen.map(undo('Unpin', unpin))),
    placeList('Dropped', wishes.dropped.map(undo('Allow', allow))),
  ]
}

export function ownOrder({ order, fill }: Wishes, { edit }: Actions): HTMLElement | undefined {
  return (
    order &&
    element(
      'p',
      { class: 'own' },
      'The stops keep your order. ',
      button('Fill the gaps', () => edit(() => ({ fill: !fill })), { pressed: fill }),
      button('Plan afresh', () => edit(() => ({ order: undefined, fill: false }))),
    )
  )
}

/** A day that has a problem is marked, since its stops are out of sight. */
function dayButtons(trip: Trip, shown: number, { showDay }: Actions): HTMLElement {
  const buttons = byDay(trip).map(([{ day, arrivalTime = '' }]) => {
    const date = new Date(`${arrivalTime.slice(0, 10)}T12:00`)
    const text = `Day ${day}, ${date.toLocaleDateString('en-GB', { weekday: 'short', day: 'numeric' })}`
    const made = button(text, () => showDay(day), { key: `day ${day}`, pressed: day === shown })
    if (trip.problems?.some((problem) => problem.day === day)) made.append(' ⚠')
    return made
  })
  return element('p', { class: 'days', role: 'group', 'aria-label': 'Day to show' }, ...buttons)
}

export function timetable(trip: Trip, wishes: Wishes, actions: Actions): (HTMLElement | false)[] {
  const days = byDay(trip)
  const stops = days[wishes.day - 1]
  const leftOut = (trip.leftOut ?? [])
    .filter(({ id }) => !wishes.dropped.includes(id))
    .slice(0, SHOWN_LEFT_OUT)
  const add = (id: string, name: string): HTMLElement =>
    button('Add', () => actions.edit((now) => pin(now, id)), { label: `Add ${name}`, key: `add ${id}` })
  const [, credit] = creditsIn(trip.attribution)
  const problems = trip.problems?.length ?? 0
  const notes = notesOf(inPlainWords(trip)).map((note, index) =>
    element('p', { class: index < problems ? 'problem' : 'note' }, note),
  )
  return [
    ...notes.slice(0, problems),
    days.length > 1 && dayButtons(trip, wishes.day, actions),
    element('ol', {}, ...stops.map((_, index) => stopItem(stops, index, trip, wishes, actions))),
    element(
      'p',
      { class: 'downloads' },
      button('Download calendar', () => actions.download('ics')),
      button('Download GPX', () => actions.download('gpx')),
    ),
    ...notes.slice(problems),
    credit !== '' && element('p', { class: 'note' }, credit),
    placeList(
      'Left out',
      leftOut.map((place) => placeItem(place.name, reasonFor(place), add(place.id, place.name))),
    ),
  ]
}

// What is wrong with a traveller's own stops, in words.

import type { native } from '../addon.js'
import { duration, money } from '../units.js'
import type { Request } from './request.js'
import type { ScheduleProblem, Stop } from './types.js'

/** Rounded up, so that a little too late is not called nothing. */
function excess(minutes: number): string {
  return duration(Math.ceil(minutes))
}

export function readProblem(fault: native.Fault, stops: readonly Stop[], request: Request): ScheduleProblem {
  const { code, amount, index = 0 } = fault
  const { catalog, bookings, breaks, days } = request
  const stop = fault.stop === undefined ? undefined : stops[fault.stop]
  const booking = code === 'missed-booking' ? bookings[index] : undefined
  const wanted = code === 'missing' ? index : booking?.place
  const { id, name } =
    stop ??
    (typeof wanted === 'object'
      ? { id: `${wanted.lat},${wanted.lon}`, name: wanted.name ?? `${wanted.lat},${wanted.lon}` }
      : (catalog.places[wanted ?? -1] ?? {}))
  const day = fault.day === undefined ? undefined : fault.day + 1
  const subject = day && days.length > 1 ? `Day ${day}` : 'The trip'
  const time = booking?.time.slice(11, 16)
  const texts: Record<ScheduleProblem['code'], () => string> = {
    closed: () => `${name} is closed when you get there, or closes during your visit.`,
    'no-way': () => `There is no known way to ${name}, so that leg is not timed.`,
    'missed-booking': () =>
      stop
        ? `You reach ${name} ${excess(amount)} too late for the booking at ${time}.`
        : `${subject} does not stop at ${name}, which is booked for ${time}.`,
    'missed-break': () => `${subject} has no room, or no open place, for ${breaks[index].description}.`,
    'over-budget': () => `${subject} runs ${excess(amount)} over its budget.`,
    missing: () => `${subject} does not stop at ${name}, which is in mustVisit.`,
    avoided: () => `You asked to avoid ${name}.`,
    visited: () => `You have been to ${name} already.`,
    repeated: () => `${name} comes twice.`,
    'out-of-order': () => `${name} comes later than its place in mustVisit allows.`,
    'category-cap': () => `${name} is beyond the cap of ${amount} on ${stop?.category}.`,
    'over-spend': () => `The trip costs ${money(amount)} more than maxSpend.`,
    'stop-count': () =>
      `The trip has ${amount} stop${amount === 1 ? '' : 's'}, and stopCount asks for ${request.native.constraints?.stopCount}.`,
  }
  return {
    code,
    ...(id !== undefined && { place: id }),
    ...(day && { day }),
    ...(stop && { stop: fault.stop }),
    text: texts[code](),
  }
}

// What the traveller has asked for: as the page's address holds it, and as a query.

import type { Query, ScheduleQuery } from '../src/planning/types.js'
import type { CityOverview } from '../src/hosting/guide.js'

export const MOST_DAYS = 7
const MINUTES = { least: 60, most: 720, usual: 360 }
const LUNCH = { name: 'Lunch', from: '12:00', to: '14:30', minutes: 50 }

export interface Wishes {
  city: string
  /** A place's id, or a position. */
  start: string | { lat: number; lon: number }
  minutes: number
  /** Local, such as 2025-06-14T09:30. */
  time: string
  days: number
  /** The one that is shown, from 1. */
  day: number
  lunch: boolean
  rides: boolean
  back: boolean
  interests: string[]
  dislikes: string[]
  offbeat: number
  pinned: string[]
  dropped: string[]
  /** The traveller's own stops for each day. With these the trip is only timed, and not planned. */
  order: string[][] | undefined
  /** The planner may add stops between those of `order`. */
  fill: boolean
}

const SWITCHES = ['lunch', 'rides', 'back', 'fill'] as const
const LISTS = { interests: 'interest', dislikes: 'dislike', pinned: 'pin', dropped: 'drop' } as const

function tomorrowMorning(timeZone: string): string {
  // Swedish dates are written as in ISO 8601.
  return `${new Date(Date.now() + 86_400_000).toLocaleDateString('sv', { timeZone })}T09:30`
}

/** Whatever is missing or makes no sense takes its default. */
export function fromAddress(search: string, city: CityOverview): Wishes {
  const given = new URLSearchParams(search)
  const within = (name: string, least: number, most: number, usual: number): number =>
    Math.min(most, Math.max(least, Math.round(Number(given.get(name)) || usual)))
  const [lat, lon] = (given.get('at') ?? '').split(',').map(Number)
  const [days, time] = [within('days', 1, MOST_DAYS, 1), given.get('time') ?? '']
  const stopsOn = (_: unknown, day: number): string[] => given.getAll(`day${day + 1}`)
  return {
    city: city.name,
    start: Number.isFinite(lat + lon) ? { lat, lon } : (given.get('start') ?? city.start.id),
    minutes: within('minutes', MINUTES.least, MINUTES.most, MINUTES.usual),
    time: /^\d{4}-\d\d-\d\dT\d\d:\d\d$/.test(time) ? time : tomorrowMorning(city.timeZone),
    days,
    day: within('day', 1, days, 1),
    lunch: given.has('lunch'),
    rides: given.has('rides'),
    back: given.has('back'),
    fill: given.has('fill'),
    interests: given.getAll(LISTS.interests),
    dislikes: given.getAll(LISTS.dislikes),
    offbeat: Math.min(1, Math.max(0, Number(given.get('offbeat')) || 0)),
    pinned: given.getAll(LISTS.pinned),
    dropped: given.getAll(LISTS.dropped),
    order: given.has('own') ? Array.from({ length: days }, stopsOn) : undefined,
  }
}

export function toAddress(wishes: Wishes): string {
  const { city, start, minutes, time, days, day: shown, offbeat, order } = wishes
  const pairs = [
    ['city', city],
    typeof start === 'string' ? ['start', start] : ['at', `${start.lat},${start.lon}`],
    ['minutes', String(minutes)],
    ['time', time],
    ...(days > 1 ? [['days', String(days)]] : []),
    ...(shown > 1 ? [['day', String(shown)]] : []),
    ...(offbeat > 0 ? [['offbeat', String(offbeat)]] : []),
    ...SWITCHES.filter((name) => wishes[name]).map((name) => [name, '1']),
    ...Object.entries(LISTS).flatMap(([list, name]) =>
      wishes[list as keyof typeof LISTS].map((item) => [name, item]),
    ),
    ...(order
      ? [['own', '1'], ...order.flatMap((stops, day) => stops.map((id) => [`day${day + 1}`, id]))]
      : []),
  ]
  return `?${new URLSearchParams(pairs)}`
}

/** The address of another city, with the wishes that name no place. */
export function addressIn(city: string, wishes: Wishes): string {
  const none = { interests: [], dislikes: [], pinned: [], dropped: [], order: undefined, fill: false }
  const address = new URLSearchParams(toAddress({ ...wishes, ...none, city, day: 1, start: '' }))
  address.delete('start')
  return `?${address}`
}

export type Question = { path: 'trips'; query: Query } | { path: 'schedule'; query: ScheduleQuery }

/** `whyNot` are the places to account for. */
export function toQuestion(wishes: Wishes, city: CityOverview, whyNot: string[]): Question {
  const { start, days, order, pinned } = wishes
  const query: Query = {
    start,
    end: wishes.back ? start : undefined,
    budgetMinutes: wishes.minutes,
    startTime: wishes.time,
    flexibleStart: true,
    days: days > 1 ? days : undefined,
    interests: Object.fromEntries([
      ...wishes.dislikes.map((name) => [name, -1]),
      ...wishes.interests.map((name) => [name, 1]),
    ]),
    offbeat: wishes.offbeat,
    transport: wishes.rides ? (city.timetables.length > 0 ? 'transit' : 'mixed') : 'walk',
    breaks: wishes.lunch
      ? [{ ...LUNCH, category: city.hasRestaurants ? 'restaurant' : undefined }]
      : undefined,
    avoid: wishes.dropped,
    whyNot,
  }
  if (!order) return { path: 'trips', query: { ...query, mustVisit: pinned.filter((id) => id !== start) } }
  if (!wishes.fill) return { path: 'schedule', query: { ...query, stops: order } }
  return {
    path: 'trips',
    query: { ...query, keepOrder: true, days: order.map((mustVisit) => ({ mustVisit })) },
  }
}

// The field for breaks, and which days take each.

import type { native } from '../../addon.js'
import * as check from '../../check.js'
import { LIMITS } from '../../limits.js'
import type { Catalog } from '../../model/catalog.js'
import { CLOCK_TIME_PATTERN, type DayClock, parseClockTime } from '../clock.js'
import type { Remark } from '../remark.js'
import type { Draft, DraftBreak } from './draft.js'
import { dayField } from './field.js'
import * as parse from './parse.js'
import * as schema from './schema.js'

export interface Break {
  /** The span of the local clock in which the whole break must fit, such as `12:00` to `14:00`. */
  from: string
  to: string
  minutes: number
  /** What the timetable calls it. Default `Break`. */
  name?: string
  /** A category, or else a kind such as `restaurant`. Without one, the break is taken where the traveller is. */
  category?: string
}

const KEYS = ['from', 'to', 'minutes', 'name', 'category']
const CLOCK_TIME = { ...schema.text, pattern: CLOCK_TIME_PATTERN.source }
const DAY_MINUTES = 1440
/** A day that covers only part of a span takes the break if it has this much of it to spare, to get there and away. */
const ELBOW_ROOM = 30
/** As far as breaks go, a day without a budget lasts this long. */
const OPEN_DAY_MINUTES = 720

export const BREAK_FIELDS = {
  /** Meals or rests within a span of the clock, as `{ from, to, minutes, name, category }`. The category `restaurant` finds one. They need a `startTime`. */
  breaks: dayField<readonly Break[]>({
    schema: schema.list(
      schema.object(
        {
          from: CLOCK_TIME,
          to: CLOCK_TIME,
          minutes: schema.number(1, DAY_MINUTES),
          name: schema.text,
          category: schema.text,
        },
        ['from', 'to', 'minutes'],
      ),
      LIMITS.breaks,
    ),
    flag: {
      usage: '--break <[name=]from-to,length[,category]>',
      help: 'such as Lunch=12:00-14:00,50m,Restaurant; repeatable',
      parse(text, earlier = []) {
        const [, name, from, to, rest] = /^(?:(.*?)=)?(\d\d?:\d\d)-(\d\d?:\d\d),(.+)$/s.exec(text) ?? []
        if (!rest) throw parse.expected('FROM-TO,LENGTH, such as 12:00-14:00,50m')
        const [length, category] = parse.pair(rest)
        return [
          ...earlier,
          { from, to, minutes: parse.minutes(length), ...(name && { name }), ...(category && { category }) },
        ]
      },
    },
    day: {
      inheritedBy: 'every day',
      encode(name, value, day, { catalog }) {
        day.breaks = check.list(
          name,
          value,
          (itemName, item) => readBreak(itemName, item, catalog),
          LIMITS.breaks,
        )
      },
    },
  }),
}

function readBreak(name: string, value: unknown, catalog: Catalog): DraftBreak {
  const given = check.object(name, value, KEYS) as Record<string, unknown>
  const from = parseClockTime(`${name}.from`, given.from) % DAY_MINUTES
  const span = (parseClockTime(`${name}.to`, given.to) - from + DAY_MINUTES) % DAY_MINUTES || DAY_MINUTES
  // A span may pass midnight, but one that passes most of a day too has its ends the wrong way round.
  if (from + span > DAY_MINUTES && span > DAY_MINUTES / 2)
    throw check.invalid(`${name}.to`, `later than ${given.from}`, given.to)
  const label = check.optional(check.text, `${name}.name`, given.name) || 'Break'
  return {
    name,
    label,
    description: `the break ${given.name ? `${check.show(label)} ` : ''}between ${given.from} and ${given.to}`,
    from,
    to: from + span,
    minutes: check.number(`${name}.minutes`, given.minutes, 1, span),
    categories: check.optional(catalog.categoryOrKind, `${name}.category`, given.category),
  }
}

interface Span {
  from: number
  to: number
  /** A break is `optional` if the day begins within its span, and may have time for it. */
  room: 'enough' | 'optional' | 'none'
}

/** The break's spans that the day touches, cut to its start. */
function spansOn({ from, to, minutes }: DraftBreak, clock: DayClock, budget: number): Span[] {
  const spans: Span[] = []
  for (let date = -DAY_MINUTES; clock.minutesAt(date + from) < budget; date += DAY_MINUTES) {
    const [opens, closes] = [clock.minutesAt(date + from), clock.minutesAt(date + to)]
    const spare = Math.min(closes, budget) - Math.max(opens, 0) - minutes
    const hasRoom = spare >= (opens >= 0 && closes <= budget ? 0 : ELBOW_ROOM)
    const room = hasRoom ? 'enough' : spare >= 0 && opens <= 0 ? 'optional' : 'none'
    if (spare > -minutes) spans.push({ from: Math.max(opens, 0), to: closes, room })
  }
  return spans
}

/** @internal */
export function missedBreak({ description }: DraftBreak, day: number, days: number): Remark {
  const subject = days > 1 ? `Day ${day + 1}` : 'The trip'
  const text = `${subject} goes without ${description}, because too little of that time lies within it.`
  return { code: 'no-break', text, day: day + 1 }
}

/**
 * Gives each day its breaks, once the days have their clocks. Days that inherit a break share it.
 * @internal
 */
export function placeBreaks(draft: Draft): void {
  const placed = new Map<string, native.BreakSpan[]>()
  draft.days.forEach(({ breaks = [], clock, budget }, day) => {
    for (const wanted of breaks) {
      if (!clock) throw check.invalid('startTime', 'breaks need to know when the day begins', undefined)
      const spans = spansOn(wanted, clock, budget === Infinity ? OPEN_DAY_MINUTES : budget)
      const possible = spans.filter(({ room }) => room !== 'none')
      if (spans.length > 0 && possible.length === 0)
        draft.remarks.push(missedBreak(wanted, day, draft.days.length))
      for (const [turn, { from, to, room }] of possible.entries()) {
        const key = `${wanted.name} ${turn} ${room}`
        if (!placed.has(key)) {
          const own: native.BreakSpan[] = []
          placed.set(key, own)
          draft.breaks.push(wanted)
          const { minutes, categories } = wanted
          draft.constraints.breaks = [
            ...(draft.constraints.breaks ?? []),
            { minutes, categories, spans: own, optional: room === 'optional' },
          ]
        }
        placed.get(key)?.push({ day, from, to })
      }
    }
  })
}

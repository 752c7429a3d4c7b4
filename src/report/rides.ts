// Rides by the timetable, in words.

import type { Ride, Stop } from '../planning/types.js'
import { duration } from '../units.js'

/** Such as `Tram 4`. A line whose name says what it is stands alone. */
export function lineName({ vehicle, line }: Ride): string {
  const word = vehicle === 'other' ? 'line' : vehicle
  return line.toLowerCase().startsWith(`${word} `) ? line : `${word[0].toUpperCase()}${word.slice(1)} ${line}`
}

/** Its seconds are cut and not rounded, so that nobody comes too late. */
function shown(time: string, { approximate }: Ride): string {
  return `${approximate ? 'about ' : ''}${time.slice(11, 16)}`
}

function walk(minutes: number): string[] {
  return minutes >= 0.5 ? [`Walk ${duration(minutes)}.`] : []
}

/** What follows the line's name. */
export function rideDetails(ride: Ride): string {
  const { headsign, from, to, stopCount, everyMinutes } = ride
  const every = everyMinutes ? ` (every ${duration(Math.ceil(everyMinutes))})` : ''
  const stops = `${stopCount} stop${stopCount === 1 ? '' : 's'}`
  return `towards ${headsign}: ${shown(ride.departureTime, ride)}${every} from ${from.name}, ${stops} to ${to.name}, ${shown(ride.arrivalTime, ride)}.`
}

function lastWalk({ rides = [], arrivalTime = '' }: Stop): number {
  return (Date.parse(arrivalTime) - Date.parse(rides[rides.length - 1].arrivalTime)) / 60_000
}

/** The minutes on foot of the leg that reaches a stop. */
export function minutesOnFoot(stop: Stop): number {
  if (stop.mode !== 'ride') return stop.travelMinutes
  return stop.rides?.reduce((sum, { walkMinutes }) => sum + walkMinutes, lastWalk(stop)) ?? 0
}

export interface RideStep {
  ride: Ride
  /** The walk to it; and all that follows the line's name, with any walk to the door. */
  before: string
  after: string
}

/** One for each vehicle on the leg that reaches a stop. */
export function rideSteps(stop: Stop): RideStep[] {
  const { rides = [] } = stop
  return rides.map((ride, index) => {
    const rest = index + 1 === rides.length ? lastWalk(stop) : 0
    return {
      ride,
      before: walk(ride.walkMinutes).join(),
      after: [rideDetails(ride), ...walk(rest)].join(' '),
    }
  })
}

export function rideLines(stop: Stop): string[] {
  return rideSteps(stop).map(({ ride, before, after }) => `${before} ${lineName(ride)} ${after}`.trim())
}

/** A trip may come from anywhere, so nothing else is taken for a colour. */
function isColour(text: string | undefined): text is string {
  return /^#[\da-f]{6}$/i.test(text ?? '')
}

/** As WCAG has it, nearly, with its allowance for glare. */
function brightness(colour: string): number {
  const linear = (at: number): number => (Number.parseInt(colour.slice(at, at + 2), 16) / 255) ** 2.2
  return 0.05 + 0.2126 * linear(1) + 0.7152 * linear(3) + 0.0722 * linear(5)
}

/** The line's own colours. Where its text would be hard to read, that is black or white instead. */
export function coloursOf({ colour, textColour }: Ride): [fill: string, text: string] {
  const fill = isColour(colour) ? colour : '#46505a'
  const isLegible = (text: string): boolean =>
    Math.abs(Math.log(brightness(text) / brightness(fill))) >= Math.log(4.5)
  return [fill, [textColour, '#ffffff'].filter(isColour).find(isLegible) ?? '#000000']
}

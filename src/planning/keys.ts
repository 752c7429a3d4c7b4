// The keys of queries, options and problems.

import { homesOf } from '../keys.js'
import { TRAVELLER_KEYS } from '../model/traveller.js'

export const DAY_KEYS = ['start', 'end', 'budgetMinutes', 'startTime']
export const CONSTRAINT_KEYS = [
  'stopCount',
  'mustVisit',
  'avoid',
  'maxPerCategory',
  'stays',
  'speedKmh',
  'whyNot',
] as const
export const QUERY_KEYS = [
  ...DAY_KEYS,
  ...TRAVELLER_KEYS,
  ...CONSTRAINT_KEYS,
  'visitEndpoints',
  'pace',
  'timeZone',
  'days',
  'alternatives',
]
export const SEARCH_KEYS = ['solver', 'seed', 'timeLimitMs', 'effort', 'preset', 'signal']
export const RECOMMEND_KEYS = [...SEARCH_KEYS, 'scorer']
export const PROBLEM_KEYS = [
  'travel',
  'stay',
  'profit',
  'pairProfit',
  'start',
  'end',
  'budget',
  'mustVisit',
  'windows',
  'quotas',
  'stopCount',
]

export const PLANNING_HOMES = homesOf({
  'the query of recommend': QUERY_KEYS,
  'the options of recommend or solve': SEARCH_KEYS,
  'the options of recommend': RECOMMEND_KEYS,
  'the problem of solve': PROBLEM_KEYS.filter((key) => key !== 'budget' && key !== 'stay'),
  'the options of rankPlaces or similar': ['limit'],
  'a problem of triprec/native': ['legProfit', 'required', 'waypoints', 'minStops', 'maxStops'],
})

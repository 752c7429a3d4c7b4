// The keys of queries, options and problems.

import { homesOf } from '../keys.js'
import { OF_A_DAY, QUERY_FIELDS } from './fields/query.js'
import { TRAVELLER_FIELDS } from './fields/traveller.js'

export const QUERY_KEYS = QUERY_FIELDS.map(({ key }) => key)
export const SCHEDULE_KEYS = [...QUERY_KEYS, 'stops']
export const DAY_KEYS = OF_A_DAY.map(({ key }) => key)
export const TRAVELLER_KEYS = Object.keys(TRAVELLER_FIELDS)
export const SEARCH_KEYS = ['solver', 'seed', 'timeLimitMs', 'effort', 'preset', 'signal']
export const RECOMMEND_KEYS = [...SEARCH_KEYS, 'scorer', 'paths']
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
  'days',
  'travelPrice',
  'keepOrder',
  'limits',
]

export const PLANNING_HOMES = homesOf({
  'the query of recommend, at its top level': QUERY_KEYS,
  'the options of recommend or solve': SEARCH_KEYS,
  'the options of recommend': RECOMMEND_KEYS,
  'the problem of solve': PROBLEM_KEYS.filter((key) => !['budget', 'stay', 'limits'].includes(key)),
  'the options of rankPlaces or similar': ['limit'],
  'a problem of triprec/native': ['legProfit', 'required', 'waypoints', 'minStops', 'maxStops'],
})

// The tools that plan a trip, and that check a given one.

import { chooseCity, cluesIn } from '../hosting/choice.js'
import { checkQuery, described, remarksOnUnknownKeys } from '../hosting/queries.js'
import type { Model } from '../model.js'
import { QUERY_SCHEMA, SCHEDULE_SCHEMA } from '../planning/fields/query.js'
import type { Schema } from '../planning/fields/schema.js'
import { addRemarks } from '../planning/remarks.js'
import type { ScheduleQuery, Trip } from '../planning/types.js'
import { briefTrip } from './brief.js'
import { CITY, type Tool } from './tool.js'

function onQuery(
  schema: Schema,
  plan: (model: Model, query: ScheduleQuery, signal: AbortSignal) => Promise<Trip>,
): Pick<Tool, 'input' | 'call'> {
  const { properties, ...rest } = described(schema)
  return {
    input: { ...rest, properties: { city: CITY, ...properties } },
    call({ city: name, ...query }, cities, left) {
      const city = chooseCity(cities, name, cluesIn(query))
      return cities.use(city, left, async ({ model }, signal) => {
        const trip = await plan(model, checkQuery(query, model), signal)
        addRemarks(trip, remarksOnUnknownKeys(query, Object.keys(properties)))
        return { city: city.name, ...briefTrip(trip) }
      })
    },
  }
}

export const TRIP_TOOLS: Tool[] = [
  {
    name: 'plan_trip',
    title: 'Plan a trip',
    description:
      'Plans the best itinerary that fits a time budget, for one day or several, with real walking times and opening hours. ' +
      'Give start and budgetMinutes, and startTime whenever the date is known. Places are ids or exact names, and a hotel is {lat, lon}. ' +
      'To change a trip, call again with mustVisit, avoid or interests. whyNot says why a place is left out.',
    ...onQuery(QUERY_SCHEMA, (model, query, signal) => model.recommend(query, { signal })),
  },
  {
    name: 'check_trip',
    title: 'Check and time a plan',
    description:
      'Times the given stops in their order, and lists the problems: a closed place, a missed booking, too little time. ' +
      'Use it on any plan that you wrote or changed, before you show it. It takes the fields of plan_trip, and stops. ' +
      'To have a plan mended or its gaps filled, give its places to plan_trip as mustVisit.',
    ...onQuery(SCHEDULE_SCHEMA, (model, query, signal) => model.schedule(query, { signal })),
  },
]

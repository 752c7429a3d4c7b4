// How well known a thing is. Each point of fame is a factor of e in visitors.

import type { Evidence } from './evidence.js'
import { FITTED_WEIGHTS } from './fitted.js'
import { type Tags, articleOf, namesOf, websiteOf } from './tags.js'

/** There are no counts to fit places to eat on, so these are set by reading trips. */
const MEAL = { article: 0.75, wikidata: 0.25, listed: 0.25, languages: 0.4, care: 0.15, chain: -1.5 }

export function sightFame(evidence: Evidence, weights = FITTED_WEIGHTS): number {
  let fame = 0
  for (const input in weights) fame += weights[input] * evidence[input]
  return fame
}

/** Zero for an ordinary one. A chain's links are the brand's, and do not count. */
export function mealFame(tags: Tags, hasBranches: boolean): number {
  const signsOfCare = [websiteOf(tags), tags.opening_hours, tags.cuisine].filter(Boolean).length
  if (hasBranches || tags.brand || tags['brand:wikidata'] || tags.amenity === 'fast_food')
    return MEAL.chain + MEAL.care * signsOfCare
  const languages = Object.values(namesOf(tags)).filter((name) => name !== tags.name).length
  return (
    (articleOf(tags) ? MEAL.article : 0) +
    (tags.wikidata ? MEAL.wikidata : 0) +
    (tags.heritage ? MEAL.listed : 0) +
    MEAL.languages * Math.log1p(languages) +
    MEAL.care * signsOfCare
  )
}

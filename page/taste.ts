// The part of the form that says what the traveller likes.

import type { CityOverview } from '../src/hosting/guide.js'
import { byId, element } from './dom.js'
import type { Change } from './edits.js'
import { categoryText } from './search.js'
import type { Wishes } from './wishes.js'

const SHOWN_CATEGORIES = 10
const LISTS = [
  { list: 'interests', opposite: 'dislikes', title: 'Interests' },
  { list: 'dislikes', opposite: 'interests', title: 'Less of' },
] as const
const FAME = ['the famous ones', 'mostly famous', 'a mix', 'mostly little known', 'the little known']

/** The themes, the city's main categories, and whatever else the address asks for. */
function choicesOf({ themes, categories }: CityOverview, { interests, dislikes }: Wishes): string[] {
  const others = categories.filter((name) => !themes.includes(name.toLowerCase()))
  return [...new Set([...themes, ...others.slice(0, SHOWN_CATEGORIES), ...interests, ...dislikes])]
}

/** Returns the function that brings these controls up to date. */
export function setUpTaste(
  city: CityOverview,
  current: () => Wishes,
  change: (change: Change) => void,
): () => void {
  const choices = choicesOf(city, current())
  const showLists = LISTS.map(({ list, opposite, title }) => {
    const [panel, boxes] = [byId(list), choices.map((value) => element('input', { type: 'checkbox', value }))]
    panel.hidden = boxes.length === 0
    panel.lastElementChild?.append(
      ...boxes.map((box) => element('label', {}, box, ' ', categoryText(box.value))),
    )
    panel.addEventListener('change', () => {
      const chosen = boxes.filter(({ checked }) => checked).map(({ value }) => value)
      change({ [list]: chosen, [opposite]: current()[opposite].filter((name) => !chosen.includes(name)) })
    })
    return (chosen = current()[list]): void => {
      for (const box of boxes) box.checked = chosen.includes(box.value)
      panel.firstElementChild?.replaceChildren(
        chosen.length > 0 ? `${title}: ${chosen.map(categoryText).join(', ')}` : title,
      )
    }
  })
  const offbeat = byId<HTMLInputElement>('offbeat')
  offbeat.addEventListener('input', () => change({ offbeat: offbeat.valueAsNumber }))

  return () => {
    for (const show of showLists) show()
    const words = FAME[Math.round(current().offbeat * (FAME.length - 1))]
    offbeat.value = String(current().offbeat)
    offbeat.setAttribute('aria-valuetext', words)
    byId('fame').textContent = words
  }
}

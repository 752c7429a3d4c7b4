// A field that searches for places, as a combobox: arrows choose, Enter takes, and Escape closes.

import type { Place } from '../src/model/catalog.js'
import { element } from './dom.js'
import { findPlaces } from './service.js'

const SHOWN = 8

export function categoryText(category: string): string {
  return category.replaceAll('_', ' ')
}

export function searchField(input: HTMLInputElement, onChoice: (place: Place) => void): void {
  const list = element('ul', {
    id: `${input.id}-list`,
    role: 'listbox',
    'aria-label': 'Places',
    hidden: true,
  })
  input.after(list)
  input.setAttribute('role', 'combobox')
  input.setAttribute('aria-autocomplete', 'list')
  input.setAttribute('aria-controls', list.id)
  let [found, active] = [[] as Place[], 0]
  let search: Promise<void> = Promise.resolve()

  const show = (isOpen: boolean): void => {
    const option = (place: Place, index: number): HTMLElement => {
      const attributes = {
        id: `${list.id}-${index}`,
        role: 'option',
        'aria-selected': String(index === active),
      }
      const made = element(
        'li',
        attributes,
        place.name,
        ' ',
        element('small', {}, categoryText(place.category)),
      )
      made.addEventListener('click', () => choose(place))
      return made
    }
    list.replaceChildren(
      ...(found.length > 0 ? found.map(option) : [element('li', {}, 'No place has that name.')]),
    )
    list.hidden = !isOpen
    if (isOpen) list.scrollIntoView({ block: 'nearest' })
    input.setAttribute('aria-expanded', String(isOpen))
    if (isOpen && found.length > 0) input.setAttribute('aria-activedescendant', `${list.id}-${active}`)
    else input.removeAttribute('aria-activedescendant')
  }
  const choose = (place: Place): void => {
    show(false)
    onChoice(place)
  }
  const lookUp = async (): Promise<void> => {
    const text = input.value
    const parameters = [
      ['q', text.slice(0, 100)],
      ['limit', String(SHOWN)],
    ]
    const places = await findPlaces(parameters).catch(() => [])
    if (input.value !== text || document.activeElement !== input) return
    found = places
    active = 0
    show(true)
  }

  show(false)
  input.addEventListener('input', () => (search = lookUp()))
  input.addEventListener('focus', () => input.select())
  input.addEventListener('blur', () => show(false))
  // The field keeps the focus, so that the list is still there for the click.
  list.addEventListener('mousedown', (event) => event.preventDefault())
  input.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
    if (event.isComposing || (!step && event.key !== 'Enter' && event.key !== 'Escape')) return
    event.preventDefault()
    if (event.key === 'Escape') show(false)
    else if (event.key === 'Enter')
      void search.then(() => !list.hidden && found[active] && choose(found[active]))
    else if (list.hidden) search = lookUp()
    else if (step && found.length > 0) {
      active = (active + step + found.length) % found.length
      show(true)
    }
  })
}

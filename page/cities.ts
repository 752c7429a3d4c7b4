// Which city the page is about. Another city is another visit, with the wishes that hold anywhere.

import type { CityEntry } from '../src/serve/answers.js'
import { byId, element } from './dom.js'
import { get, useCity } from './service.js'
import { type Wishes, addressIn } from './wishes.js'

/** Names come from files, such as `new-york`. */
function cityText(name: string): string {
  return name !== name.toLowerCase()
    ? name
    : name.replaceAll(/[-_]+/g, ' ').replaceAll(/(?<=^| )./gu, (first) => first.toUpperCase())
}

/** Takes the address's city, or else the first. Returns the function that lets the user choose another. */
export async function chooseCity(): Promise<(current: () => Wishes) => void> {
  const names = (await get<CityEntry[]>('cities')).map(({ name }) => name)
  const asked = new URLSearchParams(location.search).get('city')
  const chosen = names.find((name) => name.toLowerCase() === asked?.toLowerCase()) ?? names[0]
  // The address's places are those of a city that is gone.
  if (names.length > 1 && asked !== null && asked.toLowerCase() !== chosen?.toLowerCase())
    history.replaceState(null, '', location.pathname)
  if (chosen !== undefined) useCity(chosen)
  return (current) => {
    const select = byId<HTMLSelectElement>('city')
    select.append(
      ...names.map((value) => element('option', { value, selected: value === chosen }, cityText(value))),
    )
    byId('cities').hidden = names.length < 2
    select.addEventListener('change', () => location.assign(`${addressIn(select.value, current())}#city`))
    // The browser's Back button brings the page back as it was left.
    addEventListener('pageshow', () => (select.value = chosen))
    if (location.hash === '#city') select.focus({ preventScroll: true })
  }
}

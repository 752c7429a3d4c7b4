// The page of `triprec serve`: every change of the wishes asks the service again, and draws its answer.

import type { Trip } from '../src/planning/types.js'
import { summary, title } from '../src/report/timetable.js'
import type { CityOverview } from '../src/hosting/guide.js'
import { chooseCity } from './cities.js'
import { setUpMap } from './city-map.js'
import { setUpControls } from './controls.js'
import { byId, redraw } from './dom.js'
import { type Change, startAt } from './edits.js'
import { placeCard } from './place-card.js'
import { searchField } from './search.js'
import { ask, coalesced, download, findPlaces, get, knownPlaces } from './service.js'
import { type Actions, choices, ownOrder, timetable } from './timetable.js'
import { type Question, type Wishes, fromAddress, toAddress, toQuestion } from './wishes.js'
import { explain } from './wording.js'

/** The page accounts for so many of the most popular places. */
const POPULAR_PLACES = 40

function showProblem(text: string): void {
  Object.assign(byId('error'), { hidden: !text, textContent: text })
}

function showError(error: unknown): void {
  showProblem((error as Error).message)
}

async function popularIds(): Promise<string[]> {
  return (await findPlaces([['limit', String(POPULAR_PLACES)]])).map(({ id }) => id)
}

async function main(): Promise<void> {
  const offerCities = await chooseCity()
  const city = await get<CityOverview>('city')
  let wishes = fromAddress(location.search, city)
  const { start, pinned, dropped } = wishes
  const named = [...(typeof start === 'string' ? [start] : []), ...pinned, ...dropped].slice(0, 200)
  await findPlaces(named.map((id) => ['id', id]))
  let popular: string[] | undefined
  /** The place whose card is open. */
  let asked: string | undefined
  let answered: Question | undefined
  /** Draws the latest answer again. */
  let draw = (): void => {}

  const show = (trip: Trip | undefined, own: Wishes): void => {
    const shown = { ...own, day: Math.min(wishes.day, own.days) }
    if (trip) map.show(trip, shown.day)
    document.body.classList.toggle('failed', !trip)
    document.title = trip ? `${title(trip)} · triprec` : 'triprec'
    byId('summary').textContent = trip ? `${own.days > 1 ? 'In all, ' : ''}${summary(trip)}` : ''
    const plan = trip ? timetable(trip, shown, actions) : []
    redraw(byId('plan'), ownOrder(own, actions), ...plan, ...choices(trip, own, actions))
  }

  const replan = coalesced(async () => {
    const own = wishes
    let trip: Trip | undefined
    try {
      popular ??= await popularIds()
      const question = toQuestion(own, city, asked ? [...popular, asked] : popular)
      trip = (await (await ask(question)).json()) as Trip
      answered = question
      showProblem('')
    } catch (error) {
      showProblem(explain(error, own))
      // The service has taken up another model, without a place that only the page asked about.
      if ((error as Error).message.startsWith('whyNot')) {
        popular = asked = undefined
        replan()
      }
    }
    draw = () => show(trip, own)
    draw()
    drawCard(trip)
    byId('result').setAttribute('aria-busy', String(own !== wishes))
  })
  const change = (changed: Change | undefined): void => {
    wishes = { ...wishes, ...changed }
    byId('result').setAttribute('aria-busy', 'true')
    showControls()
    keepAddress()
    replan()
  }
  // Safari refuses more than a few new addresses a second.
  const keepAddress = coalesced(async () => {
    history.replaceState(null, '', toAddress(wishes))
    await new Promise((resolve) => setTimeout(resolve, 350))
  })

  const drawCard = (trip: Trip | undefined): void => {
    const [card, place] = [byId('card'), knownPlaces.get(asked ?? '')]
    const close = (): void => {
      asked = undefined
      card.hidden = true
      byId('find').focus({ preventScroll: true })
    }
    const opens = place && card.hidden
    card.hidden = !place
    if (place) redraw(card, ...placeCard(place, trip, wishes, actions, close))
    if (opens) card.scrollIntoView({ block: 'nearest' })
  }
  const askAbout = async (id: string): Promise<void> => {
    if (!knownPlaces.has(id)) await findPlaces([['id', id]]).catch(showError)
    asked = knownPlaces.has(id) ? id : undefined
    byId('card').hidden = true
    change({})
  }

  const showControls = setUpControls(city, () => wishes, change)
  offerCities(() => wishes)
  const map = setUpMap(city, {
    onPosition: (position) => change(startAt(wishes, position)),
    onPlace: (id) => void askAbout(id),
  })
  const actions: Actions = {
    edit: (edit) => change(edit(wishes)),
    showDay(day) {
      // The trip is the same, so nothing is asked again.
      wishes.day = day
      keepAddress()
      draw()
    },
    focus: map.focus,
    download: (format) => void (answered && download(answered, format).catch(showError)),
  }
  const find = byId<HTMLInputElement>('find')
  searchField(find, ({ id }) => {
    find.value = ''
    void askAbout(id)
  })
  change({})
}

main().catch(showError)

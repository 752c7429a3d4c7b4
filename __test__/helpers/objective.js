// The default objective as planning/weights.rs states it, for a city without check-ins. It shares nothing with the product.

const GRADES = [12, 6, 3, 1.5, 0.75, 0.25, 0]
const DRAW = { sight: 1, museum: 1, restaurant: 1, nightlife: 0.7 }

export const sum = (values) => values.reduce((total, value) => total + value, 0)
const ramp = (value, from, to) => Math.min(1, Math.max(0, (value - from) / (to - from)))

function threshold(falling, days) {
  let [found, bar, stops] = [0, 0, 0]
  for (const probability of falling) {
    if (probability <= bar) break
    found += probability
    bar = found / (++stops + sum(falling))
  }
  return days > 1 ? Math.min(falling[stops * days] ?? 0, bar) : bar
}

/** What so many minutes beyond the least stay earn, given `[minutes, rate]` for each part of it. */
function earnings(parts) {
  const graded = parts.flatMap(([minutes, rate]) => {
    const lower = GRADES.findIndex((grade) => grade <= rate)
    if (lower === 0) return [[minutes, GRADES[0]]]
    const share = (rate - GRADES[lower]) / (GRADES[lower - 1] - GRADES[lower])
    return [
      [share * minutes, GRADES[lower - 1]],
      [(1 - share) * minutes, GRADES[lower]],
    ]
  })
  graded.sort((a, b) => b[1] - a[1])
  return (extra) =>
    sum(graded.map(([minutes, rate]) => rate * Math.min(minutes, Math.max(0, (extra -= minutes) + minutes))))
}

/**
 * For each place, its worth at the usual stay, and what it is worth at each whole length of stay.
 * `places` have their `rank` by popularity, and those that can be stops their `probability`.
 */
export function worthsOf(places, { days, budgetMinutes, mustVisit = [] }) {
  const visitors = ({ rank }) => 1000 / rank ** 0.8
  const most = Math.max(...places.map((place) => visitors(place) * DRAW[place.kind]))
  const stops = places.filter(({ probability }) => probability !== undefined)
  const falling = stops.map(({ probability }) => probability).sort((a, b) => b - a)
  const leisure = ramp(budgetMinutes, 120, 420)
  const patience = Math.max(leisure, 0.3)
  return new Map(
    stops.map((place) => {
      const { id, kind, probability, stayMinutes: usual, isGiven } = place
      const fame = Math.min(1, (visitors(place) - 1) / (most + 10))
      const standing = Math.min(1, Math.log1p(visitors(place)) / Math.log1p(most))
      const attraction =
        1500 * ramp(days * budgetMinutes, 180, 900) * fame + (0.3 + standing) * Math.min(usual, 90)
      const forTime =
        patience * (250 * (probability / Math.max(falling[0], 0.15)) ** 2 + DRAW[kind] * attraction)
      const lead = Math.max(0, probability - threshold(falling, days)) / Math.max(falling[days - 1], 0.15)
      const worth = forTime + 250 * (1 - leisure) * lead

      const [least, longest] = isGiven
        ? [usual, usual]
        : [Math.max(10, Math.round(usual / 6)), Math.round(1.75 * usual)]
      const rate = mustVisit.includes(id) ? 10 : forTime / usual
      const [head, tail] = [Math.max(0, usual / 2 - least), Math.min(usual / 4, usual - least)]
      const [first, further] = [1, standing].map((share) => Math.floor((share * (longest - usual)) / 2))
      const middle = Math.max((31 / 30) * rate, 0.25)
      const earned = earnings([
        [head, Math.max(middle, (1 + leisure) * rate, patience * (kind === 'restaurant' ? 12 : 2))],
        [usual - least - head - tail, middle],
        [tail, Math.max(0.9 * rate, 0.25)],
        [first, Math.min(2, Math.max(0.3 * rate, 0.25))],
        [further, 0.25],
      ])
      const stays = Array.from({ length: longest - least + 1 }, (_, extra) => [
        least + extra,
        worth - earned(usual - least) + earned(extra),
      ])
      return [id, { worth, longest, stays }]
    }),
  )
}

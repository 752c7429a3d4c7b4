// A reliability diagram, as SVG.

import type { QueryResult } from 'triprec'
import { mean } from '../measure.js'

const EDGES = [0, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 1]

function x(share: number): string {
  return (60 + 340 * share).toFixed(1)
}

function y(share: number): string {
  return (360 - 340 * share).toFixed(1)
}

export function calibrationPlot(queries: QueryResult[]): string {
  const stops = queries.flatMap(({ probabilities = [], route, truth }) =>
    probabilities.map((probability, index) => ({
      probability,
      made: Number(truth.includes(route[index + 1])),
    })),
  )
  const bins = EDGES.slice(1).map((edge, index) =>
    stops.filter(({ probability }) => probability >= EDGES[index] && probability < edge),
  )
  const points = bins
    .filter((bin) => bin.length > 0)
    .map((bin) => {
      const [predicted, observed] = [
        mean(bin.map(({ probability }) => probability)),
        mean(bin.map(({ made }) => made)),
      ]
      // Wilson's interval, which does not vanish where a small bin is all one way.
      const pull = 1.96 ** 2 / bin.length
      const centre = (observed + pull / 2) / (1 + pull)
      const margin = Math.sqrt(pull * observed * (1 - observed) + pull ** 2 / 4) / (1 + pull)
      return `<path d="M${x(predicted)} ${y(centre - margin)}V${y(centre + margin)}" stroke="#0b62c4"/><circle cx="${x(predicted)}" cy="${y(observed)}" r="4" fill="#0b62c4"/>`
    })
  const ticks = [0, 0.25, 0.5, 0.75, 1].map(
    (tick) =>
      `<path d="M${x(tick)} 20V360M60 ${y(tick)}H400" stroke="#e3e8ee"/><text x="${x(tick)}" y="378">${tick}</text><text x="42" y="${y(tick)}" dy="4">${tick}</text>`,
  )
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" width="420" height="410" font-family="sans-serif" font-size="12" text-anchor="middle">',
    '<rect width="420" height="410" fill="#fff"/>',
    ...ticks,
    '<path d="M60 360L400 20" stroke="#8794a1" stroke-dasharray="4"/>',
    ...points,
    `<text x="230" y="400">predicted probability (${stops.length.toLocaleString('en')} recommended stops)</text>`,
    '<text transform="translate(16 190) rotate(-90)">share that the traveller made</text>',
    '</svg>\n',
  ].join('\n')
}

// A page with the tables, and the counterparts of the paper's Figures 2 to 4.

import type { Evaluation } from '../evaluation/evaluate.js'
import type { Inspection } from '../evaluation/inspect.js'
import type { MethodName } from '../evaluation/methods.js'
import { chartScript } from './libraries.js'
import { note, page } from './page.js'
import {
  differenceRows,
  evaluationCaveats,
  evaluationHeading,
  inspectionRows,
  readingRows,
  resultRows,
} from './study-tables.js'
import { htmlTable } from './tables.js'

/** A row has a bar, or else dots; and a span that is drawn over them. */
interface Figure {
  caption: string
  axis: string
  logarithmic?: boolean
  rows: { label: string; bar?: number; dots?: number[]; span?: number[] }[]
}

const COMPARISONS: [string, MethodName[]][] = [
  ['What each factor adds (Figure 3b)', ['c-ilp-pop', 'c-ilp-pref', 'c-ilp-sep', 'c-ilp']],
  ['Counted and learned popularity (Figure 4a)', ['pop', 'pop-optimal', 'c-ilp-pop']],
  ['Models of preference (Figure 4b)', ['mf', 'perstour', 'c-ilp-pref']],
]

const STYLE = `
main { max-width: 1100px; margin: auto; padding: 24px } td, th { white-space: nowrap }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 24px; margin-top: 24px }
figure { margin: 0 } figcaption { font-weight: 600 } figure div { position: relative }`

const SCRIPT = `
data.forEach(({ axis, logarithmic, rows }, index) => {
  const layer = { grouped: false }
  const dots = rows.flatMap((row, y) => (row.dots ?? []).map((x, at) => ({ x, y: y + ((at * 0.618) % 1) * 0.6 - 0.3 })))
  new Chart(document.getElementById('figure' + index), {
    type: 'bar',
    data: {
      labels: rows.map((row) => row.label),
      datasets: [
        { ...layer, label: 'interval', data: rows.map((row) => row.span ?? null), barThickness: dots.length ? 12 : 3, backgroundColor: '#1d2733' },
        { ...layer, label: axis, data: rows.map((row) => row.bar ?? null), maxBarThickness: 22, backgroundColor: '#7fb0e6' },
        { type: 'scatter', label: 'resample', data: dots, yAxisID: 'jitter', pointRadius: 2, backgroundColor: '#7fb0e6' },
      ],
    },
    options: {
      indexAxis: 'y',
      animation: false,
      maintainAspectRatio: false,
      plugins: { legend: { display: false } },
      scales: {
        x: { type: logarithmic ? 'logarithmic' : 'linear', beginAtZero: true, max: dots.length ? 1 : undefined, title: { display: true, text: axis } },
        y: { grid: { display: false }, ticks: { autoSkip: false } },
        jitter: { axis: 'y', type: 'linear', display: false, reverse: true, min: -0.5, max: rows.length - 0.5 },
      },
    },
  })
})`

function inspectionFigures({ distinctPairs, popularityDrawnUsers }: Inspection): Figure[] {
  const figure = (caption: string, label: string, { samples, quartiles }: typeof distinctPairs): Figure => ({
    caption,
    axis: 'share in each resample, with the middle half as a bar',
    rows: [{ label, dots: samples, span: [quartiles[0], quartiles[2]] }],
  })
  return [
    figure('Pairs of places with different company (Figure 2a)', 'pairs', distinctPairs),
    figure('Users drawn to popular places (Figure 2b)', 'users', popularityDrawnUsers),
  ]
}

function evaluationFigures({ results }: Evaluation): Figure[] {
  const scores = (caption: string, methods: MethodName[]): Figure => ({
    caption,
    axis: 'F1, with its 95% interval',
    rows: methods
      .flatMap((name) => results.filter(({ method }) => method === name))
      .map(({ method, f1, intervals }) => ({ label: method, bar: f1, span: intervals.f1 })),
  })
  const times = results.map(({ method, meanMs }) => ({ label: method, bar: meanMs }))
  return [
    scores(
      'Trip quality',
      results.map(({ method }) => method),
    ),
    { caption: 'Query time (Figure 3a)', axis: 'mean milliseconds', logarithmic: true, rows: times },
    ...COMPARISONS.map(([caption, methods]) => scores(caption, methods)).filter(
      ({ rows }) => rows.length > 1,
    ),
  ]
}

export function studyPage(evaluation: Evaluation | undefined, inspection: Inspection | undefined): string {
  const figures = [
    ...(evaluation ? evaluationFigures(evaluation) : []),
    ...(inspection ? inspectionFigures(inspection) : []),
  ]

  const canvas = ({ caption, rows }: Figure, index: number): string =>
    `<figure><figcaption>${caption}</figcaption><div style="height:${100 + 26 * rows.length}px"><canvas id="figure${index}" role="img" aria-label="${caption}"></canvas></div></figure>`
  const title = evaluation ? 'triprec evaluation' : 'triprec inspection'
  const parts = [`<h1>${title}</h1>`]
  if (evaluation) {
    parts.push(
      ...[
        `${evaluationHeading(evaluation)}. Starred columns count the endpoints.`,
        ...evaluationCaveats(evaluation),
      ].map(note),
      htmlTable(resultRows(evaluation)),
    )
  }
  parts.push(`<div class="figures">${figures.map(canvas).join('\n')}</div>`)
  if (evaluation?.differences.length)
    parts.push('<h2>Differences</h2>', htmlTable(differenceRows(evaluation)))
  if (inspection) {
    parts.push(
      '<h2>The data</h2>',
      ...readingRows(inspection).map(([heading, text]) => note(`${heading}: ${text}`)),
      htmlTable(inspectionRows(inspection)),
      ...inspection.warnings.map(({ code, count, message }) => note(`${code} (${count}): ${message}`)),
    )
  }
  return page({
    title,
    style: STYLE,
    body: `<main>${parts.join('\n')}</main>`,
    scripts: [chartScript(), SCRIPT],
    data: figures,
  })
}

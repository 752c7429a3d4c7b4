import * as check from '../check.js'
import type { Warning } from '../data/warnings.js'
import type { Evaluation } from '../evaluation/evaluate.js'
import type { Inspection } from '../evaluation/inspect.js'
import { METRICS } from '../evaluation/metrics.js'
import { summaryAsText } from './dataset.js'
import { csv, printable } from './escape.js'
import { studyPage } from './study-page.js'
import {
  differenceRows,
  evaluationCaveats,
  evaluationHeading,
  inspectionRows,
  readingRows,
  resultRows,
} from './study-tables.js'
import { textTable } from './tables.js'

export const REPORT_FORMATS = ['text', 'json', 'csv', 'html'] as const
export type ReportFormat = (typeof REPORT_FORMATS)[number]

export function warningAsText({ code, count, message }: Warning): string {
  return printable(`${code} (${count.toLocaleString('en')}): ${message}`)
}

function resultsAsCsv({ results }: Evaluation): string {
  const columns = [
    'method',
    'queries',
    'failed',
    'proved',
    ...METRICS,
    'meanStops',
    'meanMs',
    'medianMs',
  ] as const
  return csv([
    [...columns, 'f1Low', 'f1High'],
    ...results.map((result) => [...columns.map((column) => result[column]), ...result.intervals.f1]),
  ])
}

/** One row for each method and test trip. Routes are JSON arrays, because an id may hold any separator. */
function queriesAsCsv({ perQuery }: Evaluation): string {
  const columns = [
    'method',
    'trip',
    'fold',
    'user',
    'budgetMinutes',
    'totalMinutes',
    ...METRICS,
    'optimal',
    'ms',
    'error',
  ] as const
  const rows = perQuery.map((query) => [
    ...columns.map((column) => query[column]),
    JSON.stringify(query.truth),
    JSON.stringify(query.route),
  ])
  return csv([[...columns, 'truth', 'route'], ...rows])
}

const EVALUATION_WRITERS = {
  text: (evaluation: Evaluation): string => {
    const tables = [resultRows(evaluation), differenceRows(evaluation)].filter((rows) => rows.length > 1)
    return [
      evaluationHeading(evaluation),
      ...tables.map((rows) => textTable(rows)),
      ...evaluationCaveats(evaluation),
    ].join('\n\n')
  },
  json: (evaluation: Evaluation): string => JSON.stringify({ ...evaluation, perQuery: undefined }, null, 2),
  csv: resultsAsCsv,
  'queries-csv': queriesAsCsv,
  html: studyPage,
}

const INSPECTION_WRITERS: Record<ReportFormat, (inspection: Inspection) => string> = {
  text: (inspection) =>
    [
      inspection.summary && summaryAsText(inspection.summary, inspection.stats.pois, inspection.usualStays),
      textTable(inspectionRows(inspection), [0, 1]),
      inspection.warnings.map(warningAsText).join('\n') || 'Nothing looks wrong.',
    ]
      .filter(Boolean)
      .join('\n\n'),
  json: (inspection) => JSON.stringify(inspection, null, 2),
  csv: (inspection) =>
    csv([
      ...inspectionRows(inspection),
      ...inspection.warnings.map(({ code, count }) => [code, count]),
      ...readingRows(inspection),
    ]),
  html: (inspection) => studyPage(undefined, inspection),
}

/** An evaluation as a report; `queries-csv` has every query's result. With an `inspection`, the page also has Figure 2. */
export function formatEvaluation(
  evaluation: Evaluation,
  format: ReportFormat | 'queries-csv' = 'text',
  inspection?: Inspection,
): string {
  const write = EVALUATION_WRITERS[check.oneOf('format', format, [...REPORT_FORMATS, 'queries-csv'])]
  return check.formatted('The evaluation', 'the awaited result of evaluate', () =>
    write(evaluation, inspection),
  )
}

export function formatInspection(inspection: Inspection, format: ReportFormat = 'text'): string {
  const write = INSPECTION_WRITERS[check.oneOf('format', format, REPORT_FORMATS)]
  return check.formatted('The inspection', 'the awaited result of inspect', () => write(inspection))
}

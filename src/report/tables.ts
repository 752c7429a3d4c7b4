// Tables for the terminal and for pages. The first row is the header.

import { escapeMarkup, printable } from './escape.js'

/** Columns are aligned to the right, but for those in `left`. */
export function textTable(rows: string[][], left: number[] = [0]): string {
  const cells = rows.map((row) => row.map(printable))
  const widths = cells[0].map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  )
  const pad = (cell: string, column: number): string =>
    left.includes(column) ? cell.padEnd(widths[column]) : cell.padStart(widths[column])
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n')
}

export function htmlTable([header, ...rows]: string[][]): string {
  const line = (row: string[], tag: string): string =>
    `<tr>${row.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join('')}</tr>`
  return `<div class="wide"><table><thead>${line(header, 'th')}</thead><tbody>${rows.map((row) => line(row, 'td')).join('')}</tbody></table></div>`
}

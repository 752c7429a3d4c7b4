// The shell of a self-contained HTML page.

import { escapeMarkup, scriptJson } from './escape.js'

const STYLE = `
body { margin: 0; font: 15px/1.45 system-ui, sans-serif; color: #1d2733; background: #fff }
h1 { font-size: 22px; margin: 0 0 4px; overflow-wrap: anywhere } h2 { font-size: 16px; margin: 22px 0 6px }
p { margin: 4px 0 } small, .note { color: #5a6775 }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums } .wide { overflow-x: auto }
th, td { padding: 6px 8px; border-bottom: 1px solid #e3e8ee; text-align: right; vertical-align: top }
th { font-size: 13px; color: #5a6775 } th:first-child, td:first-child { text-align: left }`

export interface Page {
  title: string
  style: string
  body: string
  /** The library's script, and then the page's own, which finds `data` in a constant of that name. */
  scripts: [library: string, own: string]
  data: unknown
  /** Where images may come from, beside the page itself. Nothing else is ever fetched. */
  imageSources?: string
}

export function note(text: string): string {
  return `<p class="note">${escapeMarkup(text)}</p>`
}

export function page({ title, style, body, scripts, data, imageSources = '' }: Page): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: ${imageSources}">
<title>${escapeMarkup(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}${style}</style>
</head>
<body>
${body}
<script>${scripts[0]}</script>
<script>const data = ${scriptJson(data)}
${scripts[1]}</script>
</body>
</html>
`
}

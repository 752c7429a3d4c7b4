// The files of the page. Its script and its style are built from the folder `page`.

import { leafletScript, leafletStyle, plannerScript, plannerStyle } from '../report/libraries.js'
import { MAP_SCRIPT, MAP_STYLE } from '../report/map-script.js'

/** Addresses are relative, so that a proxy can put the service under any path. */
const HTML = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>triprec</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page.css">
<script src="page.js" defer></script>
</head>
<body>
<main>
<form id="controls" aria-label="Your trip" autocomplete="off">
  <h1>Plan a trip</h1>
  <div class="field" id="cities" hidden><label for="city">City</label><select id="city"></select></div>
  <div class="field search">
    <label for="start">Start <small>search, or click the map</small></label>
    <input id="start" type="search">
  </div>
  <div class="field">
    <label for="minutes">Time for each day <output id="length"></output></label>
    <input id="minutes" type="range" min="60" max="720" step="15">
  </div>
  <div class="pair">
    <div class="field"><label for="time">From</label><input id="time" type="datetime-local" required></div>
    <div class="field"><label for="days">Days</label><select id="days"></select></div>
  </div>
  <div class="choices">
    <label><input id="lunch" type="checkbox"> Lunch</label>
    <label><input id="rides" type="checkbox"> <span id="rides-label">Rides for long legs</span></label>
    <label><input id="back" type="checkbox"> Back to the start</label>
  </div>
  <details id="interests"><summary>Interests</summary><div class="choices"></div></details>
  <details id="dislikes"><summary>Less of</summary><div class="choices"></div></details>
  <div class="field">
    <label for="offbeat">Sights <output id="fame"></output></label>
    <input id="offbeat" type="range" min="0" max="1" step="0.25">
  </div>
  <div class="field search">
    <label for="find">Add a place <small>or see why it is left out</small></label>
    <input id="find" type="search">
  </div>
</form>
<div id="map" role="region" aria-label="Map. Enter starts the trip at its centre."></div>
<p id="error" role="alert" hidden></p>
<section id="result" aria-label="Timetable">
  <div id="card" hidden></div>
  <p id="summary" role="status"></p>
  <div id="plan"></div>
</section>
</main>
<noscript>This page needs JavaScript. The service itself is described in <a href="openapi.json">openapi.json</a>.</noscript>
</body>
</html>
`

export const PAGE_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; form-action 'none'; base-uri 'none'; frame-ancestors 'self'"

/** For each path, the type and the text. */
export function pageFiles(): Record<string, [type: string, text: string]> {
  return {
    '/': ['text/html', HTML],
    '/page.css': ['text/css', [leafletStyle(), MAP_STYLE, plannerStyle()].join('\n')],
    '/page.js': ['text/javascript', [leafletScript(), MAP_SCRIPT, plannerScript()].join(';\n')],
  }
}

// The browser libraries that pages embed. The build copies them into dist/assets. Each path is written out in
// full, so that a tool which traces a program's files finds them.

import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { TriprecError } from '../errors.js'

function read(file: URL): string {
  try {
    return readFileSync(file, 'utf8')
  } catch (error) {
    const message = `Cannot read ${fileURLToPath(file)}, which is part of triprec. Deploy the whole package, and do not bundle it.`
    throw new TriprecError('FILE_ERROR', message, { file: fileURLToPath(file) }, error)
  }
}

export function leafletScript(): string {
  return read(new URL('../assets/leaflet.js', import.meta.url))
}

export function leafletStyle(): string {
  return read(new URL('../assets/leaflet.css', import.meta.url))
}

export function chartScript(): string {
  return read(new URL('../assets/chart.js', import.meta.url))
}

export function plannerScript(): string {
  return read(new URL('../assets/planner.js', import.meta.url))
}

export function plannerStyle(): string {
  return read(new URL('../assets/planner-style.css', import.meta.url))
}

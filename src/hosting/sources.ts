// The models that a service is given, and the names that their cities go by.

import { stat } from 'node:fs/promises'
import { parse } from 'node:path'
import * as check from '../check.js'
import { Model } from '../model.js'
import { toPath } from '../model/file.js'

/** A model, its file, or a folder of files whose names end in `.triprec`. */
export type ModelSource = Model | string | URL

/** In a list a city is named after its file, and in an object by its key. */
export type ModelSources =
  | ModelSource
  | readonly (ModelSource | Readonly<Record<string, ModelSource>>)[]
  | Readonly<Record<string, ModelSource>>

export interface Source {
  name: string
  model: Model | string
}

export interface Sources {
  named: Source[]
  folders: string[]
}

const EXPECTED = "a model, or the path of a model's file or of a folder"

function isSource(value: unknown): value is ModelSource {
  return value instanceof Model || typeof value === 'string' || check.isUrl(value)
}

function entriesOf(value: unknown): [name: string | undefined, source: unknown][] {
  if (isSource(value)) return [[undefined, value]]
  if (!check.isRecord(value) || 'then' in value) throw check.invalid('Each of models', EXPECTED, value)
  return check.entries('models', value)
}

export async function readSources(given: ModelSources): Promise<Sources> {
  const [named, folders] = [[] as Source[], [] as string[]]
  for (const [name, source] of [given].flat().flatMap(entriesOf)) {
    if (!isSource(source)) throw check.invalid(`models.${name}`, EXPECTED, source)
    if (name?.trim() === '') throw check.invalid("A city's name", 'some text', name)
    const model = source instanceof Model ? source : toPath(source)
    const file = model instanceof Model ? model.file : model
    const isFolder = model === file && (await stat(file).catch(() => undefined))?.isDirectory()
    if (isFolder && name === undefined) folders.push(file)
    else named.push({ name: name ?? (file ? parse(file).name : `city-${named.length + 1}`), model })
  }
  return { named, folders }
}

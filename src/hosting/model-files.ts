// Looks at the models' files, and says which have changed, come or gone since the last look.

import { readdir, stat } from 'node:fs/promises'
import { join, parse } from 'node:path'
import { fileError } from '../errors.js'

export interface ModelFile {
  name: string
  file: string
  /** Its state when it was last reported. Undefined has it reported again. */
  stamp?: string
}

/** Differs whenever the path leads to other content, by a rename, a write or a changed link. */
async function stampOf(path: string): Promise<string> {
  const found = await stat(path, { bigint: true }).catch(() => undefined)
  return found ? `${found.ino} ${found.size} ${found.mtimeNs} ${found.ctimeNs}` : 'absent'
}

/** Marks the file as seen. */
export async function hasChanged(own: ModelFile): Promise<boolean> {
  const before = own.stamp
  own.stamp = await stampOf(own.file)
  return own.stamp !== before
}

export class ModelFolder {
  readonly path: string
  /** As at the last listing, by name. */
  files: ModelFile[] = []
  isListable = true

  constructor(path: string) {
    this.path = path
  }

  /** Gives the files that have gone. */
  async list(): Promise<ModelFile[]> {
    const names = await readdir(this.path).catch((error: unknown) =>
      Promise.reject(fileError('read', this.path, error)),
    )
    const known = new Map(this.files.map((own) => [own.file, own]))
    this.files = names
      .filter((name) => /^[^.].*\.triprec$/i.test(name))
      .sort()
      .map((name) => join(this.path, name))
      .map((file) => known.get(file) ?? { name: parse(file).name, file })
    for (const { file } of this.files) known.delete(file)
    return [...known.values()]
  }
}

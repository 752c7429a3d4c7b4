// Reading and writing model files. The addon encodes and checks their contents.

import { randomUUID } from 'node:crypto'
import { open, realpath, rename, rm, stat } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { native, runNative } from '../addon.js'
import * as check from '../check.js'
import { TriprecError, fileError } from '../errors.js'
import { LIMITS } from '../limits.js'

const MAGIC = 'TRIPREC\n'

export function toPath(path: string | URL): string {
  return check.isUrl(path) && path.protocol === 'file:'
    ? fileURLToPath(path.href)
    : check.text("The model's path", path)
}

/** Writes beside the target, flushes, and renames: at any moment the path has the old model or the new one. */
export async function writeModel(model: native.Model, path: string | URL): Promise<void> {
  const given = toPath(path)
  const bytes = await runNative(() => model.encode())
  const target = await realpath(given).catch(() => given)
  const existing = await stat(target).catch(() => undefined)
  if (existing && !existing.isFile()) throw fileError('write', given, 'it is not a regular file')
  const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${randomUUID()}.tmp`)
  try {
    const file = await open(temporary, 'wx', existing?.mode)
    try {
      await file.writeFile(bytes)
      await file.sync()
    } finally {
      await file.close()
    }
    await rename(temporary, target)
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {})
    throw fileError('write', given, error)
  }
}

async function readBytes(path: string): Promise<Buffer> {
  const found = await stat(path)
  // Opening a pipe could wait for ever, and a device has no end.
  if (!found.isFile())
    throw fileError('read', path, found.isDirectory() ? 'it is a folder' : 'it is not a regular file')
  const file = await open(path)
  try {
    const { buffer: head } = await file.read(Buffer.alloc(MAGIC.length), 0, MAGIC.length, 0)
    if (head.toString('latin1') !== MAGIC) return head
    check.atMost("a model file's bytes", found.size, LIMITS.modelBytes)
    return await file.readFile()
  } finally {
    await file.close()
  }
}

export async function readModel(path: string | URL): Promise<native.Model> {
  const file = toPath(path)
  const bytes = await readBytes(file).catch((error: unknown) =>
    Promise.reject(fileError('read', file, error)),
  )
  return runNative(() => native.decodeModel(bytes)).catch(({ code, message }: TriprecError) => {
    throw new TriprecError(code, `${file}: ${message}`, { file })
  })
}

// Rewrites OpenStreetMap's XML as a PBF file, which is the one form that the addon reads.

import { TriprecError } from '../../errors.js'
import { LIMITS } from '../../limits.js'
import { Pacer } from '../../pacing.js'
import { isOnGlobe } from '../positions.js'
import type { Chunks } from '../read/bytes.js'
import { type OsmElement, readOsmElements } from '../read/osm-xml.js'

/** Where an editor's ids from below zero go: beyond every real one. */
const NEW_IDS = 1e12
/** For each type, its field in a group of elements. */
const GROUP_FIELDS = { node: 1, way: 3, relation: 4 }
const WAY_MEMBER = 1

function varints(values: number[]): Buffer {
  const bytes: number[] = []
  for (let value of values) {
    for (; value > 127; value = Math.floor(value / 128)) bytes.push(128 + (value % 128))
    bytes.push(value)
  }
  return Buffer.from(bytes)
}

const signed = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value)
const number = (tag: number, value: number): Buffer => varints([8 * tag, value])
const idOf = (id: number): number => (id < 0 ? NEW_IDS - id : id)
const deltas = (ids: number[]): Buffer =>
  varints(ids.map((id, at) => signed(idOf(id) - idOf(ids[at - 1] ?? 0))))

function field(tag: number, parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts)
  return Buffer.concat([varints([8 * tag + 2, body.length]), body])
}

function blob(type: string, parts: Buffer[]): Buffer {
  const data = field(1, parts)
  const [header, length] = [
    Buffer.concat([field(1, [Buffer.from(type)]), number(3, data.length)]),
    Buffer.alloc(4),
  ]
  length.writeUInt32BE(header.length)
  return Buffer.concat([length, header, data])
}

function block(tag: number, elements: OsmElement[]): Buffer {
  const strings = new Map([['', 0]])
  const indices = (texts: string[]): Buffer[] => [
    varints(texts.map((text) => strings.get(text) ?? strings.set(text, strings.size).size - 1)),
  ]
  const encode = ({ type, id, tags, lat, lon, members, roles }: OsmElement): Buffer => {
    const own = [
      number(1, type === 'node' ? signed(idOf(id)) : idOf(id)),
      field(2, indices(Object.keys(tags))),
      field(3, indices(Object.values(tags))),
    ]
    if (type === 'node')
      own.push(...[lat, lon].map((degrees, at) => number(8 + at, signed(Math.round(degrees * 1e7)))))
    else if (type === 'way') own.push(field(8, [deltas(members)]))
    else
      own.push(
        field(8, indices(roles)),
        field(9, [deltas(members)]),
        field(10, [varints(members.map(() => WAY_MEMBER))]),
      )
    return field(tag, own)
  }
  const group = field(2, elements.map(encode))
  return blob('OSMData', [
    field(
      1,
      Array.from(strings.keys(), (text) => field(1, [Buffer.from(text)])),
    ),
    group,
  ])
}

export async function xmlToPbf(
  chunks: Chunks,
  file: string,
  signal: AbortSignal | undefined,
): Promise<Buffer> {
  const [types, pacer] = [Object.entries(GROUP_FIELDS), new Pacer(signal)]
  const blocks = types.map((): Buffer[] => [])
  for await (const batch of readOsmElements(chunks, file, LIMITS.heldBytes)) {
    const bad = batch.find(
      (own) =>
        ![own.id, ...own.members].every((id) => Number.isInteger(id) && Math.abs(id) < NEW_IDS) ||
        (own.type === 'node' && !isOnGlobe(own)),
    )
    if (bad)
      throw new TriprecError(
        'BAD_DATA',
        `${file}: the ${bad.type} ${bad.id} has a bad id, member or position.`,
        { file },
      )
    for (const [index, [type, tag]] of types.entries()) {
      const some = batch.filter((own) => own.type === type)
      if (some.length > 0) blocks[index].push(block(tag, some))
    }
    if (pacer.isDue(Infinity)) await pacer.rest()
  }
  return Buffer.concat([blob('OSMHeader', [field(4, [Buffer.from('OsmSchema-V0.6')])]), ...blocks.flat()])
}

// Writes OpenStreetMap PBF files, from the format's description.

import { deflateSync } from 'node:zlib'

const ELEMENTS_A_BLOCK = 8000

function varints(values) {
  const bytes = []
  for (let value of values) {
    for (; value > 127; value = Math.floor(value / 128)) bytes.push(128 + (value % 128))
    bytes.push(value)
  }
  return Buffer.from(bytes)
}

const number = (tag, value) => varints([tag * 8, value])
const field = (tag, ...parts) => {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)))
  return Buffer.concat([varints([tag * 8 + 2, body.length]), body])
}
const deltas = (values) =>
  varints(
    values
      .map((value, index) => value - (values[index - 1] ?? 0))
      .map((step) => (step < 0 ? -2 * step - 1 : 2 * step)),
  )

/** `compression` is the field that holds the data, which is zlib's whatever that says. */
function blob(type, body, compression = 3) {
  const data = Buffer.concat([number(2, body.length), field(compression, deflateSync(body, { level: 1 }))])
  const [header, length] = [Buffer.concat([field(1, type), number(3, data.length)]), Buffer.alloc(4)]
  length.writeUInt32BE(header.length)
  return Buffer.concat([length, header, data])
}

function blocks(elements, group) {
  return Array.from({ length: Math.ceil(elements.length / ELEMENTS_A_BLOCK) }, (_, block) => {
    const strings = new Map([['', 0]])
    const indexOf = (text) => strings.get(text) ?? strings.set(text, strings.size).get(text)
    const body = field(
      2,
      ...group(elements.slice(block * ELEMENTS_A_BLOCK, (block + 1) * ELEMENTS_A_BLOCK), indexOf),
    )
    return blob(
      'OSMData',
      Buffer.concat([field(1, ...Array.from(strings.keys(), (text) => field(1, text))), body]),
    )
  })
}

const tagged = ({ id, tags = {} }, indexOf) => [
  number(1, id),
  field(2, varints(Object.keys(tags).map(indexOf))),
  field(3, varints(Object.values(tags).map(indexOf))),
]

const units = (degrees) => Math.round(degrees * 1e7)

function plainNode({ id, lat, lon, tags }, indexOf) {
  const signed = (tag, value) => Buffer.concat([varints([tag * 8]), deltas([value])])
  return field(
    1,
    signed(1, id),
    ...tagged({ id, tags }, indexOf).slice(1),
    signed(8, units(lat)),
    signed(9, units(lon)),
  )
}

/** With `isPlain`, only tagged nodes are written, one by one, and the ways hold the positions. */
export function pbf({ nodes = [], ways = [], relations = [], features = [], compression, isPlain }) {
  const plainNodes = (some, indexOf) =>
    some.filter(({ tags }) => tags).map((node) => plainNode(node, indexOf))
  const positions = (way) =>
    isPlain
      ? ['lat', 'lon'].map((key, at) =>
          field(9 + at, deltas(way.nodes.map((id) => units(nodes[id - 1][key])))),
        )
      : []
  const denseNodes = (some, indexOf) => [
    field(
      2,
      field(1, deltas(some.map(({ id }) => id))),
      field(8, deltas(some.map(({ lat }) => units(lat)))),
      field(9, deltas(some.map(({ lon }) => units(lon)))),
      field(10, varints(some.flatMap(({ tags = {} }) => [...Object.entries(tags).flat().map(indexOf), 0]))),
    ),
  ]
  const relation = (own, indexOf) =>
    field(
      4,
      ...tagged(own, indexOf),
      field(8, varints(own.ways.map(() => 0))),
      field(9, deltas(own.ways)),
      field(10, varints(own.ways.map(() => 1))),
    )
  return Buffer.concat([
    blob(
      'OSMHeader',
      Buffer.concat(['OsmSchema-V0.6', 'DenseNodes', ...features].map((name) => field(4, name))),
      compression,
    ),
    ...blocks(nodes, isPlain ? plainNodes : denseNodes),
    ...blocks(ways, (some, indexOf) =>
      some.map((way) => field(3, ...tagged(way, indexOf), field(8, deltas(way.nodes)), ...positions(way))),
    ),
    ...blocks(relations, (some, indexOf) => some.map((own) => relation(own, indexOf))),
  ])
}

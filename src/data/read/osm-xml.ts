// The nodes, ways and relations of OpenStreetMap's XML.

import type { Chunks } from './bytes.js'
import { type Element, childOf, readElements } from './xml.js'

export interface OsmElement {
  type: string
  /** Below zero for one that an editor has not uploaded. */
  id: number
  tags: Record<string, string>
  /** A node's; or for another element, the middle that Overpass may give. Otherwise NaN. */
  lat: number
  lon: number
  /** The ids of a way's nodes, or of a relation's ways with their roles. */
  members: number[]
  roles: string[]
}

function toOsm(element: Element): OsmElement {
  const { name: type, attributes, children } = element
  const { lat, lon } = childOf(element, 'center')?.attributes ?? attributes
  const members = children.filter(
    (own) => own.name === 'nd' || (own.name === 'member' && own.attributes.type === 'way'),
  )
  const tags = children
    .filter((own) => own.name === 'tag')
    .map((own) => [own.attributes.k ?? '', own.attributes.v ?? ''])
  return {
    type,
    id: Number(attributes.id),
    tags: Object.fromEntries(tags) as Record<string, string>,
    lat: Number(lat),
    lon: Number(lon),
    members: members.map((own) => Number(own.attributes.ref)),
    roles: members.map((own) => own.attributes.role ?? ''),
  }
}

/** In batches, without those that an editor has deleted. */
export async function* readOsmElements(
  chunks: Chunks,
  file: string,
  mostBytes: number,
): AsyncIterable<OsmElement[]> {
  const exists = ({ attributes }: Element): boolean =>
    attributes.action !== 'delete' && attributes.visible !== 'false'
  for await (const batch of readElements(chunks, file, ['node', 'way', 'relation'], mostBytes))
    yield batch.filter(exists).map(toOsm)
}

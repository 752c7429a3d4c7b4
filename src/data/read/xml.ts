// Streams an XML document, and gives the elements of some names as small trees.

import { StringDecoder } from 'node:string_decoder'
import sax from 'sax'
import * as check from '../../check.js'
import { TriprecError } from '../../errors.js'
import type { Chunks } from './bytes.js'

export interface Element {
  /** Without its prefix. */
  name: string
  attributes: Record<string, string>
  text: string
  children: Element[]
  parent: Element | undefined
}

const MOST_DEPTH = 100
/** Of those that are in memory at once. */
const MOST_ELEMENTS = 1_000_000

export function childOf(element: Element | undefined, name: string): Element | undefined {
  return element?.children.find((child) => child.name === name)
}

export function textIn(element: Element | undefined, name: string): string | undefined {
  return childOf(element, name)?.text.trim()
}

export function descendants({ children }: Element, name: string): Element[] {
  return children.flatMap((child) => (child.name === name ? child : descendants(child, name)))
}

/** In batches. An element that is given is then forgotten, so a document of any length takes little memory. */
export async function* readElements(
  chunks: Chunks,
  file: string,
  names: string[],
  mostBytes: number,
): AsyncIterable<Element[]> {
  const [parser, decoder, found] = [sax.parser(true), new StringDecoder(), [] as Element[]]
  // For each open element, how many were held before it.
  const heldBefore: number[] = []
  let [current, held, size] = [undefined as Element | undefined, 0, 0]
  const refuse = (problem: string): never => {
    const line = parser.line + 1
    throw new TriprecError('BAD_FORMAT', `${file}, line ${line}: the XML cannot be read: ${problem}.`, {
      file,
      line,
    })
  }
  const addText = (text: string): void => {
    if (current && (current.text || text.trim())) current.text += text
  }
  Object.assign(parser, {
    ontext: addText,
    oncdata: addText,
    onerror: ({ message }: Error) => refuse(message.split('\n', 1)[0].toLowerCase()),
    onopentag({ name, attributes }: sax.Tag) {
      if (heldBefore.push(held) > MOST_DEPTH || ++held > MOST_ELEMENTS)
        refuse('an element is too deep or too large')
      current = {
        name: name.slice(name.indexOf(':') + 1),
        attributes,
        text: '',
        children: [],
        parent: current,
      }
    },
    onclosetag() {
      const [element, before] = [current as Element, heldBefore.pop() ?? 0]
      current = element.parent
      if (!names.includes(element.name)) return void current?.children.push(element)
      found.push(element)
      held = before
    },
  })
  for await (const chunk of chunks) {
    check.atMost(`the bytes of ${file}`, (size += chunk.length), mostBytes)
    parser.write(decoder.write(chunk))
    yield found.splice(0)
  }
  parser.close()
}

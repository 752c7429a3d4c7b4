// Well-known binary, in which databases and Parquet hold geometry.

const MOST_DEPTH = 3

/** The longitude and the latitude of each of its points. Undefined if the bytes are anything else. */
export function pointsInWkb(bytes: Uint8Array): number[][] | undefined {
  if (bytes.length < 21 || bytes[0] > 1) return undefined
  const [view, points] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), [] as number[][]]
  let at = 0
  const skip = (count: number): number => (at += count) - count

  const geometry = (depth: number): void => {
    const isLittle = view.getUint8(skip(1)) === 1
    const whole = (): number => view.getUint32(skip(4), isLittle)
    // PostGIS marks a height, a measure and a reference system with high bits, and ISO the first two with thousands.
    const code = whole()
    const [shape, thousands] = [(code & 0xffff) % 1000, Math.floor((code & 0xffff) / 1000)]
    const further = (code >>> 31) + ((code >>> 30) & 1) + Math.ceil(thousands / 2)
    if (code & 0x2000_0000) skip(4)
    const point = (): void => {
      points.push([view.getFloat64(skip(8), isLittle), view.getFloat64(skip(8 + 8 * further), isLittle)])
    }
    const each = (read: () => void): void => {
      for (let count = whole(); count > 0; count--) read()
    }
    if (shape === 1) point()
    else if (shape === 2) each(point)
    else if (shape === 3) each(() => each(point))
    else if (shape >= 4 && shape <= 7 && depth < MOST_DEPTH) each(() => geometry(depth + 1))
    else throw new RangeError('It is no geometry.')
  }
  try {
    geometry(0)
  } catch {
    return undefined
  }
  return at === bytes.length ? points : undefined
}

// Zips whose files' headers disagree with the directory, as those of streaming writers can.

/** Each changes a file's header, which is given from its signature on. */
export const HEADER_SLIPS = {
  'an earlier time': (header) => (header[10] ^= 1),
  'another date': (header) => (header[12] ^= 1),
  'another level of compression': (header) => (header[6] ^= 0b110),
  'the flag of a data descriptor': (header) => (header[6] ^= 0b1000),
  'the flag of UTF-8': (header) => (header[7] ^= 0b1000),
  'no checksum or sizes': (header) => header.fill(0, 14, 26),
  'backslashes in names': (header) => {
    const name = header.subarray(30, 30 + header.readUInt16LE(26))
    name.write(name.toString().replaceAll('/', '\\'))
  },
}

/** A copy of a zip that has no comment, with `change` made to each header. */
export function withHeaders(zip, change) {
  const bytes = Buffer.from(zip)
  const end = bytes.length - 22
  for (let entry = bytes.readUInt32LE(end + 16); entry < end;) {
    change(bytes.subarray(bytes.readUInt32LE(entry + 42)))
    entry += [28, 30, 32].reduce((length, at) => length + bytes.readUInt16LE(entry + at), 46)
  }
  return bytes
}

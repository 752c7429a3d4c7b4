// Splits the lines that nearly all delimited files consist of: each is one record, and a quote only wraps a whole cell.

const [QUOTE, RETURN] = [34, 13]

/**
 * The cells of each line of `text`, which ends with a line feed. Undefined if a line is not plain. Unlike the
 * parser, this leaves the spaces before a cell, which are trimmed when the cell is read.
 */
export function splitPlainLines(text: string, delimiter: string): string[][] | undefined {
  if (text.includes('\ufeff') || (text.includes('\r') && /\r(?!\n)/.test(text))) return undefined
  const after = (sought: string, from: number): number => {
    const found = text.indexOf(sought, from)
    return found < 0 ? text.length : found
  }
  const records: string[][] = []
  // Each search runs on from its last find, so that a text without the sign is not searched again for every line.
  let [nextDelimiter, nextQuote] = [after(delimiter, 0), after('"', 0)]
  for (let at = 0; at < text.length;) {
    const lineFeed = after('\n', at)
    const lineEnd = text.charCodeAt(lineFeed - 1) === RETURN ? lineFeed - 1 : lineFeed
    // A copy of the line before has the right size, as a rule. An empty array would take room for seventeen cells.
    const cells = records.length > 0 ? records[records.length - 1].slice() : []
    let count = 0
    while (at <= lineEnd) {
      let end: number
      if (nextQuote === at) {
        let close = after('"', at + 1)
        const firstClose = close
        while (close < lineEnd && text.charCodeAt(close + 1) === QUOTE) close = after('"', close + 2)
        end = close + 1
        if (close >= lineEnd || (end < lineEnd && text[end] !== delimiter)) return undefined
        const cell = text.slice(at + 1, close)
        cells[count++] = close === firstClose ? cell : cell.replaceAll('""', '"')
        nextQuote = after('"', end)
      } else {
        if (nextDelimiter < at) nextDelimiter = after(delimiter, at)
        end = Math.min(nextDelimiter, lineEnd)
        if (nextQuote < end) return undefined
        cells[count++] = text.slice(at, end)
      }
      at = end + 1
    }
    if (count < cells.length) cells.length = count
    records.push(cells)
    at = lineFeed + 1
  }
  return records
}

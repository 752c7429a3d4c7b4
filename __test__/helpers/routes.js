/** Every ordered selection of the items, the empty one included. */
export function* selections(items) {
  yield []
  for (const item of items) {
    for (const rest of selections(items.filter((other) => other !== item))) yield [item, ...rest]
  }
}

// A break that is taken where the traveller is. It has no place and no leg of its own.

export const PAUSE_ID = 'break'

export function isPause({ id, kind }: { id?: unknown; kind?: unknown }): boolean {
  return kind === 'break' && id === PAUSE_ID
}

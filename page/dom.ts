// Makes elements. Text only ever goes in as text nodes, so a place's name cannot become markup.

type Child = Node | string | false | undefined

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | boolean | undefined> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined && value !== false) made.setAttribute(name, value === true ? '' : value)
  made.append(...children.filter((child) => child !== false && child !== undefined))
  return made
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind
}

interface ButtonOptions {
  /** What a screen reader says, where the text alone does not tell it from others. */
  label?: string
  /** The same in the next drawing, so that the button keeps the focus. */
  key?: string
  pressed?: boolean
  /** It stays focusable, so that the keyboard does not lose its place. */
  isOff?: boolean
}

export function button(text: string, onClick: () => void, options: ButtonOptions = {}): HTMLButtonElement {
  const { label, key = label ?? text, pressed, isOff } = options
  const made = element(
    'button',
    {
      type: 'button',
      'aria-label': label,
      'aria-pressed': pressed === undefined ? undefined : String(pressed),
      'aria-disabled': isOff && 'true',
      'data-key': key,
    },
    text,
  )
  made.addEventListener('click', () => isOff || onClick())
  return made
}

/** Replaces the content. The focus stays on its button, or else goes to the one that is now in its place. */
export function redraw(container: HTMLElement, ...children: Child[]): void {
  const buttons = (): HTMLButtonElement[] => [...container.querySelectorAll('button')]
  const focused = document.activeElement as HTMLButtonElement
  const position = buttons().indexOf(focused)
  container.replaceChildren(...children.filter((child) => child !== false && child !== undefined))
  if (position < 0) return
  const drawn = buttons()
  const heir =
    drawn.find(({ dataset }) => dataset.key === focused.dataset.key) ?? drawn[position] ?? drawn.at(-1)
  heir?.focus({ preventScroll: true })
}

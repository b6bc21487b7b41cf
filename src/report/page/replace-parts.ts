function elementOf(source: string): Element {
  const template = document.createElement('template');
  template.innerHTML = source;
  return template.content.children[0];
}

/** Notes where the reader is, and returns a function that scrolls back there. */
function holdScroll(main: HTMLElement): () => void {
  const landmarks = [...main.querySelectorAll('[id]:not([hidden])')];
  const anchor = landmarks.find((element) => element.getBoundingClientRect().bottom > 0) ?? landmarks.pop();
  if (!anchor || scrollY === 0) return () => undefined;
  const { top } = anchor.getBoundingClientRect();
  return () => {
    const moved = document.getElementById(anchor.id);
    if (moved) scrollBy(0, moved.getBoundingClientRect().top - top);
  };
}

/**
 * Turns the children of `main`, made from the sources `before`, into those of `after`. A child that stays the same is
 * not touched, so it keeps its focus, selection and any drag in progress. `settle` runs before the scroll is restored.
 */
export function replaceParts(main: HTMLElement, before: string[], after: string[], settle: () => void): void {
  const restoreScroll = holdScroll(main);
  const unused = new Map<string, Element[]>();
  before.forEach((source, i) => unused.set(source, [...(unused.get(source) ?? []), main.children[i]]));
  const elements = after.map((source) => unused.get(source)?.shift() ?? elementOf(source));
  for (const element of [...unused.values()].flat()) element.remove();
  elements.forEach((element, i) => {
    if (main.children[i] !== element) main.insertBefore(element, main.children[i] ?? null);
  });
  settle();
  restoreScroll();
}

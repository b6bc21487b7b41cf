// Enter and the space bar press the large button from anywhere, which is what a foot switch sends.

/** A scanner types faster than this, and ends with Enter. */
const SCAN_GAP_MS = 100;

const isField = (target: EventTarget | null): boolean =>
  target instanceof Element && target.closest('input, select') !== null;

const largeButton = (): HTMLElement | null => document.querySelector('.large');

/** Where the next key should go: the field for a scanner, or else the large button. */
export function focusNext(): void {
  (document.querySelector<HTMLElement>('[data-focus]') ?? largeButton())?.focus({ preventScroll: true });
}

export function listenToKeys(onStrayScan: () => void): void {
  let typedMs = -Infinity;
  addEventListener('keydown', (event) => {
    const { key, target, timeStamp } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const scanning = !isField(target) && timeStamp - typedMs < SCAN_GAP_MS;
    if (key.length === 1 && !isField(target) && (key !== ' ' || scanning)) typedMs = timeStamp;
    if (key !== 'Enter' && key !== ' ') return;
    // Neither a foot that rests on the switch nor a serial number at the wrong moment says that a board is connected.
    if (event.repeat || scanning) {
      if (scanning && key === 'Enter') onStrayScan();
      return event.preventDefault();
    }
    const button = largeButton();
    // Left to the browser, the space bar acts as it comes up, and is lost if the button has been redrawn by then.
    const hasOwnUse = target !== button && target instanceof Element && target.closest('button, a, summary');
    if (!button || isField(target) || hasOwnUse) return;
    event.preventDefault();
    button.click();
  });
  // A control that was clicked would otherwise keep the keys.
  addEventListener('click', ({ target, detail }) => {
    if (detail > 0 && !isField(target) && !(target instanceof Element && target.closest('label'))) focusNext();
  });
}

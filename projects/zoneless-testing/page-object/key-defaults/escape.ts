import { isEmulatedDom } from '../dom';
import type { KeyDefault, Refuse } from './key-default';

/** An emulated DOM may not know the selector. */
function lastMatch<T extends HTMLElement>(selector: string): T | undefined {
  try {
    return Array.from(document.querySelectorAll<T>(selector)).at(-1);
  } catch {
    return undefined;
  }
}

/** Escape closes the popover or the modal dialog that is on top. */
export function escapeDefault(target: Element): KeyDefault | undefined {
  const modal = lastMatch<HTMLDialogElement>('dialog:modal');
  const dialog = modal && (target.closest<HTMLDialogElement>('dialog:modal') ?? modal);
  const popover = lastMatch(':popover-open:not([popover="manual"])');
  if (popover && !(dialog && popover.contains(dialog))) return () => popover.hidePopover();
  if (!dialog || dialog.getAttribute('closedby') === 'none') return undefined;
  return () => {
    if (dialog.dispatchEvent(new Event('cancel', { cancelable: true }))) dialog.close();
  };
}

/** To be called once Escape has been rendered. A stand-in for `showModal()` leaves no trace of itself. */
export function checkNoDialogIsInDoubt(target: Element, refuse: Refuse): void {
  const dialog = target.closest<HTMLDialogElement>('dialog[open]');
  if (!dialog?.isConnected || !('showModal' in dialog)) return;
  if (!isEmulatedDom() || lastMatch('dialog:modal')) return;
  refuse(
    'close the <dialog> if it is modal, which this DOM cannot tell. Run the test in a browser, or ' +
      "dispatch the dialog's cancel event",
  );
}

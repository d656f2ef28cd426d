import { announce, takeUneditedValue, type KeyDefault, type Refuse } from './key-default';

type Field = HTMLInputElement | HTMLTextAreaElement;

const CARET_KEY = /^(?:Arrow(?:Left|Right|Up|Down)|Home|End)$/;
const BLOCKS_SUBMISSION =
  /^(?:text|search|url|tel|email|password|number|date|time|datetime-local)$/;

/** Where a key takes the caret from `at`, in a text whose lines do not wrap. */
function caretAfter(key: string, text: string, at: number, wholeText: boolean): number {
  if (key === 'ArrowLeft') return Math.max(0, at - 1);
  if (key === 'ArrowRight') return Math.min(text.length, at + 1);
  if (key === 'Home' || key === 'ArrowUp')
    return wholeText ? 0 : text.slice(0, at).lastIndexOf('\n') + 1;
  return wholeText || !text.includes('\n', at) ? text.length : text.indexOf('\n', at);
}

function moveCaret({ key, shiftKey, ctrlKey }: KeyboardEvent, field: Field): void {
  const [start, end] = [field.selectionStart!, field.selectionEnd!];
  const [anchor, focus] = field.selectionDirection === 'backward' ? [end, start] : [start, end];
  const to = caretAfter(key, field.value, focus, ctrlKey);
  if (!shiftKey) return field.setSelectionRange(to, to);
  const direction = to < anchor ? 'backward' : 'forward';
  field.setSelectionRange(Math.min(anchor, to), Math.max(anchor, to), direction);
}

/**
 * The keys of a text field that user-event lacks, or knows only without modifiers.
 * https://github.com/testing-library/user-event/blob/v14.6.1/src/event/behavior/keydown.ts
 */
export function textKeyDown(
  event: KeyboardEvent,
  field: Field,
  refuse: Refuse,
): KeyDefault | undefined {
  const { key, ctrlKey, shiftKey } = event;
  const { value, readOnly } = field;
  const isSideways = key === 'ArrowLeft' || key === 'ArrowRight';
  if (ctrlKey && !readOnly && (/^[vyz]$/i.test(key) || (value && /^x$/i.test(key))))
    return () => refuse('use its clipboard or its undo history. Use fill()');
  if (!value) return undefined;
  if (ctrlKey && (isSideways || (!readOnly && /^(?:Backspace|Delete)$/.test(key))))
    return () => refuse('go by words, which each system does in its own way. Use single keys');
  if (key === 'Escape' && field.type === 'search' && !readOnly) {
    return () => {
      field.value = '';
      announce(field, 'input');
    };
  }
  if (!CARET_KEY.test(key) || (isSideways && !shiftKey)) return undefined;
  // Types such as email do not show a script their selection.
  if (field.selectionStart === null)
    return shiftKey ? () => refuse('select text, which this type hides from scripts') : undefined;
  if (/Up|Down/.test(key) && value.includes('\n'))
    return () => refuse('move to another line, which depends on the layout. Use Home and End');
  return () => moveCaret(event, field);
}

/** Sends the `change` for the edits so far, as Enter does. */
export function commit(input: HTMLInputElement): void {
  const unedited = takeUneditedValue(input);
  if (unedited !== undefined && unedited !== input.value) announce(input, 'change');
}

/** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#implicit-submission */
export function submitImplicitly({ form }: HTMLInputElement): void {
  if (!form) return;
  // `form.elements` leaves out image buttons.
  const all = (form.getRootNode() as ParentNode).querySelectorAll<HTMLInputElement>(
    'input, button',
  );
  const controls = Array.from(all).filter((each) => each.form === form);
  const button = controls.find(({ type }) => type === 'submit' || type === 'image');
  if (button) button.click();
  else if (controls.filter(({ type }) => BLOCKS_SUBMISSION.test(type)).length === 1)
    form.requestSubmit();
}

import { isDisabled } from '../dom';
import { announce, type KeyDefault, type Refuse } from './key-default';

const PAGE = 3;
/** Letters that follow each other within this time spell one word. */
const TYPE_AHEAD_MS = 1000;

const typed = new WeakMap<HTMLSelectElement, { text: string; at: number }>();

const isListBox = (select: HTMLSelectElement): boolean =>
  select.multiple || Number(select.getAttribute('size')) > 1;

function usableOptions(select: HTMLSelectElement): HTMLOptionElement[] {
  return Array.from(select.options).filter((each) => !isDisabled(each) && !each.hidden);
}

/** happy-dom's `selectedIndex` misses an option of a list box that its attribute has selected. */
function chosenIndex(select: HTMLSelectElement): number {
  return Array.from(select.options).findIndex(({ selected }) => selected);
}

function choose(select: HTMLSelectElement, option: HTMLOptionElement | undefined): boolean {
  const options = Array.from(select.options);
  if (!option || options.every((each) => each.selected === (each === option))) return false;
  select.selectedIndex = options.indexOf(option);
  return true;
}

/** The nearest option that is at least `distance` away, or else the last one on the way. */
function optionAt(select: HTMLSelectElement, distance: number): HTMLOptionElement | undefined {
  const sign = Math.sign(distance);
  const away = ({ index }: HTMLOptionElement): number => (index - chosenIndex(select)) * sign;
  const ahead = usableOptions(select).filter((each) => away(each) > 0);
  if (sign < 0) ahead.reverse();
  return ahead.find((each) => away(each) >= distance * sign) ?? ahead.at(-1);
}

/** The keys that move through a `<select>`, as on Linux and Windows. */
export function selectKeyDown(
  { key, altKey, ctrlKey, metaKey, shiftKey }: KeyboardEvent,
  select: HTMLSelectElement,
  refuse: Refuse,
): KeyDefault | undefined {
  const isList = isListBox(select);
  const isVertical = key === 'ArrowDown' || key === 'ArrowUp';
  if (!isList && (key === 'F4' || (altKey && isVertical))) return () => openList(refuse);
  const distances: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: PAGE,
    PageUp: -PAGE,
    End: Infinity,
    Home: -Infinity,
    ...(!isList && { ArrowRight: 1, ArrowLeft: -1 }),
  };
  if (!(key in distances)) return undefined;
  return () => {
    if (isList && key.startsWith('Page')) refuse('move by the height of the list. Use select()');
    if (select.multiple && (ctrlKey || metaKey || shiftKey))
      refuse('change a selection of several options. Use select()');
    typed.delete(select);
    if (choose(select, optionAt(select, distances[key]!))) announce(select, 'input', 'change');
  };
}

function openList(refuse: Refuse): never {
  return refuse('open its list, which no script can drive. Use select(), or the arrow keys');
}

/** Finds an option by its first letters. Enter and Space would open the list. */
export function selectKeyPress(
  key: string,
  select: HTMLSelectElement,
  refuse: Refuse,
): KeyDefault | undefined {
  const at = performance.now();
  const earlier = typed.get(select);
  const before = earlier && at - earlier.at < TYPE_AHEAD_MS ? earlier.text : '';
  if (key === 'Enter' || (key === ' ' && !before))
    return isListBox(select) ? undefined : () => openList(refuse);
  return () => {
    const text = before + key.toLowerCase();
    typed.set(select, { text, at });
    // The same letter again goes on to the next option that starts with it.
    const isRepeat = [...text].every((letter) => letter === text[0]);
    const from = chosenIndex(select) + (isRepeat ? 1 : 0);
    const matches = usableOptions(select).filter((each) =>
      each.text
        .trim()
        .toLowerCase()
        .startsWith(isRepeat ? text[0]! : text),
    );
    if (!choose(select, matches.find(({ index }) => index >= from) ?? matches[0])) return;
    // Chromium sends a list box no `input` here.
    if (!isListBox(select)) announce(select, 'input');
    announce(select, 'change');
  };
}

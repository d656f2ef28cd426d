import { CdkMenu, CdkMenuItem, CdkMenuItemCheckbox, CdkMenuTrigger } from '@angular/cdk/menu';
import { MatButton } from '@angular/material/button';
import { MatCheckbox } from '@angular/material/checkbox';
import { MatAutocompleteModule } from '@angular/material/autocomplete';
import { MatExpansionModule } from '@angular/material/expansion';
import { MatMenuModule } from '@angular/material/menu';
import { MatRadioModule } from '@angular/material/radio';
import { MatSelectModule } from '@angular/material/select';
import { MatSlideToggle } from '@angular/material/slide-toggle';
import { MatSliderModule } from '@angular/material/slider';
import { MatTabsModule } from '@angular/material/tabs';
import { mount, settle } from 'zoneless-testing';

/* What a real keyboard does. test/vitest-browser checks each row against Chromium, and the contract suite
   checks press() against each row. */

const OPTIONS =
  '<option>Ant</option><option disabled>Bee</option><option>Cat</option><option>Cow</option><option>Dog</option><option>Eel</option>';
const CDK_MENU = `<ng-template #menu><div cdkMenu><button id="a" cdkMenuItem>A</button><button id="b" cdkMenuItemCheckbox>B</button></div></ng-template>`;

/** The focus starts on the element `x`, or on the control inside it. */
const PAGES = {
  range: '<input id="x" type="range" value="50">',
  'fine range': '<input id="x" type="range" min="1" max="2" step="0.1" value="1.2">',
  'range, right to left': '<input id="x" type="range" dir="rtl" value="50">',
  'guarded range': '<input id="x" type="range" value="50" (keydown)="(false)">',
  number: '<input id="x" type="number" min="1" max="6" step="2" value="2"><input id="y">',
  'empty number': '<input id="x" type="number">',
  'read-only number': '<input id="x" type="number" value="2" readonly>',
  select: `<select id="x">${OPTIONS}</select>`,
  'list box': `<select id="x" size="4">${OPTIONS.replace('<option>', '<option selected>')}</select>`,
  details: '<details id="d"><summary id="x">Help</summary>Text</details>',
  field: '<input id="x"><input id="y">',
  'filled field': '<input id="x" value="tea">',
  search: '<input id="x" type="search">',
  textarea: '<textarea id="x"></textarea>',
  form: '<form id="f" (submit)="(false)"><input id="x"><button id="b"></button></form>',
  'form with no button': '<form id="f" (submit)="(false)"><input id="x" required></form>',
  'form with a disabled button':
    '<form id="f" (submit)="(false)"><input id="x"><button disabled></button></form>',
  button: '<button id="x"></button>',
  'button that moves the focus':
    '<button id="x" (keydown)="y.focus()"></button><button id="y" #y></button>',
  link: '<a id="x" href="#" (click)="(false)">Home</a>',
  checkbox: '<input id="x" type="checkbox">',
  radios: '<input id="x" type="radio" name="r"><input id="y" type="radio" name="r">',
  'modal dialog': '<dialog id="d"><button id="x"></button></dialog>',
  'modal dialog that refuses':
    '<dialog id="d" (cancel)="(false)"><button id="x"></button></dialog>',
  'modal dialog with a popover':
    '<dialog id="d"><button id="x"></button><p id="p" popover>Tip</p></dialog>',
  'CDK menu': `<button id="x" [cdkMenuTriggerFor]="menu">More</button>${CDK_MENU}`,
  'CDK menu on a div': `<div id="x" tabindex="0" [cdkMenuTriggerFor]="menu">More</div>${CDK_MENU}`,
  'Material menu':
    '<button id="x" mat-button [matMenuTriggerFor]="m">More</button><mat-menu #m><button id="a" mat-menu-item>A</button><button id="b" mat-menu-item>B</button></mat-menu>',
  'Material select':
    '<mat-select id="x"><mat-option id="a" value="a">A</mat-option><mat-option id="b" value="b">B</mat-option></mat-select>',
  'Material autocomplete':
    '<input id="x" [matAutocomplete]="m"><mat-autocomplete #m><mat-option id="a" value="tea">Tea</mat-option></mat-autocomplete>',
  'Material slider': '<mat-slider step="5"><input id="x" matSliderThumb value="50"></mat-slider>',
  'Material checkbox': '<mat-checkbox id="x">A</mat-checkbox>',
  'Material switch': '<mat-slide-toggle id="x">A</mat-slide-toggle>',
  'Material radios':
    '<mat-radio-group><mat-radio-button id="x" value="a" /><mat-radio-button id="y" value="b" /></mat-radio-group>',
  'Material tabs':
    '<mat-tab-group id="x"><mat-tab id="a" label="A" /><mat-tab id="b" label="B" /></mat-tab-group>',
  'Material panel':
    '<mat-expansion-panel><mat-expansion-panel-header class="x">A</mat-expansion-panel-header></mat-expansion-panel>',
};

const imports = [
  CdkMenu,
  CdkMenuItem,
  CdkMenuItemCheckbox,
  CdkMenuTrigger,
  MatAutocompleteModule,
  MatButton,
  MatCheckbox,
  MatExpansionModule,
  MatMenuModule,
  MatRadioModule,
  MatSelectModule,
  MatSlideToggle,
  MatSliderModule,
  MatTabsModule,
];

/** A page, the keys, and the events and the end state that they give. */
// prettier-ignore
export const KEY_CASES: [page: keyof typeof PAGES, keys: string, outcome: string][] = [
  ['range', 'ArrowRight ArrowUp', 'input@x change@x input@x change@x | x "52" focused'],
  ['range', 'ArrowLeft ArrowDown', 'input@x change@x input@x change@x | x "48" focused'],
  ['range', 'PageUp', 'input@x change@x | x "60" focused'],
  ['range', 'PageDown', 'input@x change@x | x "40" focused'],
  ['range', 'Home Home', 'input@x change@x | x "0" focused'],
  ['range', 'End', 'input@x change@x | x "100" focused'],
  ['range', 'Enter', '| x "50" focused'],
  ['fine range', 'ArrowRight PageUp', 'input@x change@x input@x change@x | x "1.4" focused'],
  ['range, right to left', 'ArrowRight', 'input@x change@x | x "49" focused'],
  ['guarded range', 'ArrowRight', '| x "50" focused'],
  ['number', 'ArrowUp', 'input@x change@x | x "3" focused'],
  ['number', 'ArrowDown ArrowDown', 'input@x change@x | x "1" focused'],
  ['number', 'ArrowUp ArrowUp ArrowUp Tab', 'input@x change@x input@x change@x | x "5", y focused'],
  ['empty number', 'ArrowUp', 'input@x change@x | x "1" focused'],
  ['empty number', 'ArrowDown', 'input@x change@x | x "-1" focused'],
  ['empty number', '4 ArrowUp Enter', 'input@x input@x change@x | x "5" focused'],
  ['empty number', '4 Enter', 'input@x change@x | x "4" focused'],
  ['read-only number', 'ArrowUp', '| x "2" focused'],
  ['select', 'ArrowDown', 'input@x change@x | x "Cat" focused'],
  ['select', 'ArrowRight ArrowLeft ArrowUp', 'input@x change@x input@x change@x | x "Ant" focused'],
  ['select', 'End', 'input@x change@x | x "Eel" focused'],
  ['select', 'End Home', 'input@x change@x input@x change@x | x "Ant" focused'],
  ['select', 'PageDown', 'input@x change@x | x "Cow" focused'],
  ['select', 'End PageUp', 'input@x change@x input@x change@x | x "Cat" focused'],
  ['select', 'c', 'input@x change@x | x "Cat" focused'],
  ['select', 'c c', 'input@x change@x input@x change@x | x "Cow" focused'],
  ['select', 'c o', 'input@x change@x input@x change@x | x "Cow" focused'],
  ['select', 'b', '| x "Ant" focused'],
  ['list box', 'ArrowDown', 'input@x change@x | x "Cat" focused'],
  ['list box', 'End ArrowUp', 'input@x change@x input@x change@x | x "Dog" focused'],
  ['list box', 'ArrowRight', '| x "Ant" focused'],
  ['list box', 'd', 'change@x | x "Dog" focused'],
  ['details', 'Enter', 'click@x | d open, x focused'],
  ['details', 'Space', 'click@x | d open, x focused'],
  ['details', 'Enter Space', 'click@x click@x | x focused'],
  ['field', 'a Enter', 'input@x change@x | x "a" 1-1 focused'],
  ['field', 'a Enter Enter Tab', 'input@x change@x | x "a", y focused'],
  ['field', 'a Enter b Tab', 'input@x change@x input@x change@x | x "ab", y focused'],
  ['field', 'Enter', '| x focused'],
  ['field', 'a Backspace Enter', 'input@x input@x | x focused'],
  ['field', 'a Escape', 'input@x | x "a" 1-1 focused'],
  ['filled field', 'End Shift+ArrowLeft Shift+ArrowLeft', '| x "tea" 1-3 focused'],
  ['filled field', 'Home Shift+End Backspace', 'input@x | x focused'],
  ['filled field', 'End Shift+Home ArrowRight', '| x "tea" 3-3 focused'],
  ['filled field', 'End ArrowUp', '| x "tea" 0-0 focused'],
  ['filled field', 'Home ArrowDown', '| x "tea" 3-3 focused'],
  ['filled field', 'End Control+a Delete', 'input@x | x focused'],
  ['filled field', 'End Shift+ArrowLeft Shift+ArrowRight', '| x "tea" 3-3 focused'],
  ['search', 'a Escape', 'input@x input@x | x focused'],
  ['search', 'a Enter', 'input@x change@x | x "a" 1-1 focused'],
  ['textarea', 'a Enter b Home', 'input@x input@x input@x | x "a\\nb" 2-2 focused'],
  ['textarea', 'a Enter b Home ArrowLeft ArrowLeft End', 'input@x input@x input@x | x "a\\nb" 1-1 focused'],
  ['textarea', 'a ArrowUp', 'input@x | x "a" 0-0 focused'],
  ['form', 'a Enter', 'input@x change@x click@b submit@f | x "a" 1-1 focused'],
  ['form with no button', 'Enter', 'invalid@x | x focused'],
  ['form with no button', 'a Enter', 'input@x change@x submit@f | x "a" 1-1 focused'],
  ['form with a disabled button', 'a Enter', 'input@x change@x | x "a" 1-1 focused'],
  ['button', 'Enter', 'click@x | x focused'],
  ['button', 'Space', 'click@x | x focused'],
  ['button', 'Shift+Enter', 'click@x | x focused'],
  ['button that moves the focus', 'Space', '| y focused'],
  ['button that moves the focus', 'Enter', 'click@y | y focused'],
  ['link', 'Enter', 'click@x | x focused'],
  ['link', 'Space', '| x focused'],
  ['checkbox', 'Space', 'click@x input@x change@x | x checked focused'],
  ['checkbox', 'Enter', '| x focused'],
  ['radios', 'Space', 'click@x input@x change@x | x checked focused'],
  ['radios', 'ArrowDown', 'click@y input@y change@y | y checked focused'],
  ['radios', 'ArrowDown ArrowRight', 'click@y input@y change@y click@x input@x change@x | x checked focused'],
  ['radios', 'Space Space', 'click@x input@x change@x | x checked focused'],
  ['modal dialog', 'Escape', 'cancel@d |'],
  ['modal dialog that refuses', 'a Escape', 'cancel@d | d open, x focused'],
  ['modal dialog with a popover', 'Escape', '| d open, x focused'],
  ['CDK menu', 'Enter', 'click@x | x expanded, a focused'],
  ['CDK menu', 'Space', 'click@x | x expanded, a focused'],
  ['CDK menu', 'Enter Enter', 'click@x click@a | x focused'],
  ['CDK menu', 'Enter ArrowDown Space', 'click@x click@b | x focused'],
  ['CDK menu', 'ArrowDown Escape', '| x focused'],
  ['CDK menu on a div', 'Enter', 'click@a | x focused'],
  ['CDK menu on a div', 'Space', '| x expanded, a focused'],
  ['Material menu', 'Enter', 'click@x | x expanded, a focused'],
  ['Material menu', 'Space ArrowDown', 'click@x | x expanded, b focused'],
  ['Material menu', 'Enter Enter', 'click@x click@a | x focused'],
  ['Material menu', 'Enter Escape', 'click@x | x focused'],
  ['Material select', 'ArrowDown', '| x A focused'],
  ['Material select', 'Enter ArrowDown Enter', '| x B focused'],
  ['Material select', 'Space', '| x expanded focused'],
  ['Material autocomplete', 't ArrowDown Enter', 'input@x | x "tea" 3-3 focused'],
  ['Material slider', 'ArrowRight', 'input@x change@x | x "55" focused'],
  ['Material slider', 'End', 'input@x change@x | x "100" focused'],
  ['Material checkbox', 'Space', 'click@x-input input@x-input change@x-input | x-input checked focused'],
  ['Material switch', 'Space', 'click@x-button | x-button checked focused'],
  ['Material switch', 'Enter', 'click@x-button | x-button checked focused'],
  ['Material radios', 'ArrowDown', 'click@y-input input@y-input change@y-input | y-input checked focused'],
  ['Material tabs', 'ArrowRight Enter', '| b selected focused'],
  ['Material panel', 'Enter', '| mat-expansion-panel expanded focused'],
  ['Material panel', 'Space', '| mat-expansion-panel expanded focused'],
];

const EVENTS = ['input', 'change', 'click', 'submit', 'invalid', 'cancel'];
const FLAGS = ['aria-expanded', 'aria-checked', 'aria-selected'];

function stateOf(element) {
  const { id, localName, type, value, selectionStart, selectionEnd } = element;
  const isField = /^(input|select|textarea)$/.test(localName) && !/checkbox|radio/.test(type);
  const hasCaret = selectionStart !== null && value && element === document.activeElement;
  const parts = [
    isField && value && JSON.stringify(value),
    hasCaret && isField && localName !== 'select' && `${selectionStart}-${selectionEnd}`,
    localName === 'mat-select' && element.querySelector('.mat-mdc-select-value').textContent.trim(),
    element.checked && 'checked',
    element.open && 'open',
    element.popover && element.matches(':popover-open') && 'shown',
    ...FLAGS.map((name) => element.getAttribute(name) === 'true' && name.slice(5)),
    element === document.activeElement && 'focused',
  ].filter(Boolean);
  return parts.length ? [`${id.replace(/-header-.*/, '')} ${parts.join(' ')}`] : [];
}

/** Presses the keys on a page, each through `press`, and says what came of it. */
export async function outcomeOf(page, keys, press: (key, fixture) => Promise<unknown>) {
  const { fixture, element } = await mount(PAGES[page], { imports });
  if (page.includes('modal')) element.querySelector('dialog')!.showModal();
  if (page.includes('popover')) element.querySelector<HTMLElement>('#p')!.showPopover();
  const start = element.querySelector<HTMLElement>('#x, .x')!;
  (start.querySelector<HTMLElement>('input, button, [tabindex="0"]') ?? start).focus();
  await settle();

  const events: string[] = [];
  const note = ({ type, target }) => events.push(`${type}@${target.id}`);
  for (const type of EVENTS) document.addEventListener(type, note, true);
  try {
    for (const key of keys.split(' ')) await press(key, fixture);
  } finally {
    for (const type of EVENTS) document.removeEventListener(type, note, true);
  }
  // A closed dialog's button keeps the focus until the end of the next frame:
  // https://html.spec.whatwg.org/multipage/webappapis.html#update-the-rendering
  if (page.includes('modal'))
    await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  const state = Array.from(document.querySelectorAll('[id]'))
    .filter(({ id }) => /^[a-z](-input|-button)?$|^mat-expansion-panel-header/.test(id))
    .flatMap(stateOf);
  return `${events.join(' ')} | ${state.join(', ')}`.trim();
}

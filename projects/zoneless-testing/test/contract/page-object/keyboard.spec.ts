import { mount } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { here, rejection, topOfStack } from '../../support/errors';
import { KEY_CASES, outcomeOf } from '../../support/key-cases';
import { node } from '../../support/node';

/** Overlays lie outside the fixture, so the key goes through the body to whatever has the focus. */
function press(key, fixture) {
  const whole = Object.create(fixture, { nativeElement: { value: document.documentElement } });
  return new PageObject(whole).byCss('body').press(key);
}

describe('press() does what a real keyboard does on', () => {
  for (const [page, keys, outcome] of KEY_CASES) {
    // An emulated DOM has no top layer.
    if (node && page.includes('modal')) continue;
    it(`${page}: ${keys}`, async () => expect(await outcomeOf(page, keys, press)).toBe(outcome));
  }
});

describe('press() refuses a default that cannot be had', () => {
  const fieldOf = async (html) => new PageObject((await mount(html)).fixture).byCss('#x');

  for (const [html, key, would] of [
    ['<select id="x"></select>', 'Space', 'open its list'],
    ['<select id="x"></select>', 'Alt+ArrowDown', 'open its list'],
    ['<select id="x" multiple></select>', 'Shift+ArrowDown', 'change a selection of several'],
    ['<select id="x" size="3"></select>', 'PageDown', 'move by the height of the list'],
    ['<input id="x" type="date">', 'ArrowUp', 'step the part that has the caret'],
    ['<input id="x">', 'Control+v', 'use its clipboard'],
    ['<input id="x" value="a b">', 'Control+Backspace', 'go by words'],
    ['<textarea id="x" [value]="\'a\\nb\'"></textarea>', 'ArrowUp', 'move to another line'],
  ]) {
    it(`${key} on ${html}`, async () => {
      const field = await fieldOf(html);
      const [error, line] = [await rejection(field.press(key)), here()];
      expect(error.message).toContain(
        `Cannot press byCss("#x"): for "${key}", a browser would ${would}`,
      );
      expect(topOfStack(error)).toBe(line);
    });
  }

  it('but not one that the page prevents, and it lets go of the keys', async () => {
    const seen: boolean[] = [];
    const { fixture } = await mount(
      '<input id="x" (keydown.control.v)="(false)" (keyup)="note($event)">',
      {
        on: { note: (event: KeyboardEvent) => seen.push(event.ctrlKey) },
      },
    );
    const field = new PageObject(fixture).byCss('#x');
    await field.press('Control+v');
    await rejection(field.press('Control+z'));
    await field.press('a');
    expect([field.value(), seen.at(-1)]).toEqual(['a', false]);
  });

  if (!node) return;
  it('Escape in a dialog that may be modal, in an emulated DOM', async () => {
    const field = await fieldOf('<dialog open><button id="x"></button></dialog>');
    Object.assign(field.element().parentElement!, { showModal() {} });
    expect((await rejection(field.press('Escape'))).message).toContain('this DOM cannot tell');
  });
});

import { signal } from '@angular/core';
import { mount } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { thrown } from '../../support/errors';

async function pageOf(template: string) {
  const inputs = { left: signal(false), clicks: signal(0) };
  return { ...inputs, page: new PageObject((await mount(template, { inputs })).fixture) };
}

const COUNT = '(click)="clicks.set(clicks() + 1)"';

describe('a click', () => {
  for (const [fate, button] of Object.entries({
    removes: `@if (!left()) { <button ${COUNT}></button> }`,
    disables: `<button [disabled]="left()" ${COUNT}></button>`,
  })) {
    it(`is lost on a button that the blur of a field ${fate}`, async () => {
      const { page, left, clicks } = await pageOf(`<input (blur)="left.set(true)" />${button}`);
      await page.byCss('input').type('a');
      await page.byCss('button').click();
      expect([left(), clicks()]).toEqual([true, 0]);
    });
  }

  it('is not repeated on a button that the first of a double click disables', async () => {
    const { page, clicks } = await pageOf(`<button [disabled]="clicks() > 0" ${COUNT}></button>`);
    await page.byCss('button').doubleClick();
    expect(clicks()).toBe(1);
  });
});

describe('type()', () => {
  it('appends to a field that had the focus, unless a key has moved the caret', async () => {
    const field = (await pageOf('<input value="ab" />')).page.byCss('input');
    await field.focus();
    await field.type('c');
    await field.press('Home');
    await field.type('_');
    expect(field.value()).toBe('_abc');
  });
});

describe('isDisabled()', () => {
  it('follows a disabled fieldset, but not into its legend', async () => {
    const { page } = await pageOf(
      '<fieldset disabled><legend><input /></legend><p><input /></p></fieldset>',
    );
    expect(
      page
        .byCss('input')
        .all()
        .map((each) => each.isDisabled()),
    ).toEqual([false, true]);
  });
});

describe('byRole()', () => {
  it('refuses a role that does not exist, which would always be absent', async () => {
    const { page } = await pageOf('<p role="doc-tip"></p>');
    expect(thrown(() => page.byRole('buton')).message).toBe(
      'byRole() needs the name of a role, but got "buton". Did you mean "button"?',
    );
    expect(page.byRole('doc-tip').count()).toBe(1);
  });
});

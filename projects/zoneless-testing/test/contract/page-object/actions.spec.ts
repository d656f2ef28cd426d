import { Component, output, signal } from '@angular/core';
import { FormControl, FormsModule, ReactiveFormsModule } from '@angular/forms';
import { fakeAsync, mount, tick, tickAsync } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { here, rejection, topOfStack } from '../../support/errors';
import { configureZoneless } from '../../support/testbed';
import { underEachClock, withAndWithoutClock } from '../../support/time';

@Component({ selector: 'test-emitter', template: '<button (click)="done.emit()">Emit</button>' })
class Emitter {
  readonly done = output();
}

async function pageOf(template: string, inputs = {}) {
  configureZoneless();
  const imports = [FormsModule, ReactiveFormsModule, Emitter];
  return new PageObject((await mount(template, { imports, inputs })).fixture);
}

function record(element: Element, types: string) {
  const seen: string[] = [];
  for (const type of types.split(' ')) element.addEventListener(type, () => seen.push(type));
  return seen;
}

describe('an action', () => {
  withAndWithoutClock(() => {
    it('settles before and after', async () => {
      const [shown, count] = [signal(false), signal(0)];
      const page = await pageOf(
        '@if (shown()) { <button (click)="count.set(count() + 1)">{{ count() }}</button> }',
        { shown, count },
      );
      shown.set(true);
      await page.byRole('button').click();
      expect(page.root.text()).toBe('1');
    });

    it('types literal text into a reactive form', async () => {
      const control = new FormControl('a');
      const page = await pageOf('<input [formControl]="control" />', { control });
      const [field, text] = [page.byCss('input'), `{Enter}[x]{{ "'\\é😀`];
      await field.type(text);
      expect(control.value).toBe(`a${text}`);
      expect(field.control()).toBe(control);
      await field.fill('[b]');
      expect([control.value, control.touched]).toEqual(['[b]', false]);
      await field.clear();
      await field.blur();
      expect([control.value, control.touched]).toEqual(['', true]);
    });

    it('works with ngModel inside a form', async () => {
      const [name, sent] = [signal('Ada'), signal('')];
      const page = await pageOf(
        `<form (ngSubmit)="sent.set(name())">
          <input name="name" [(ngModel)]="name" required /><button>Send</button>
        </form>`,
        { name, sent },
      );
      const field = page.byRole('textbox');
      expect(field.value()).toBe('Ada');
      await field.clear();
      expect(page.byCss('form').control().valid).toBe(false);
      await field.type('Bo\n');
      expect([sent(), field.control().value]).toEqual(['Bo', 'Bo']);
    });
  });

  underEachClock(() => {
    it('moves no fake time, and fires no timer', async () => {
      const fired: number[] = [];
      const later = () => setTimeout(() => fired.push(1));
      const page = await pageOf('<input (click)="later()" (input)="later()" />', { later });
      await page.byCss('input').type('ab');
      expect(fired).toEqual([]);
      await tickAsync();
      expect(fired).toEqual([1, 1, 1]);
    });
  });

  it('works inside fakeAsync', fakeAsync(async () => {
    const text = signal('');
    const later = () => setTimeout(() => text.set('done'), 100);
    const page = await pageOf('<b (click)="later()">{{ text() }}</b>', { later, text });
    await page.byCss('b').click();
    await tick(100);
    expect(page.root.text()).toBe('done');
  }));

  it('sends the events of a real pointer and keyboard', async () => {
    const page = await pageOf('<input /><button>Other</button>');
    const field = page.byCss('input');
    const seen = record(
      field.element(),
      'mouseenter mousedown focus mouseup click dblclick keydown input keyup mouseleave change blur',
    );
    await field.type('a');
    await page.byRole('button').click();
    expect(seen.splice(0).join(' ')).toBe(
      'mouseenter mousedown focus mouseup click keydown input keyup mouseleave change blur',
    );
    await field.hover();
    await field.unhover();
    await field.focus();
    expect(seen.splice(0)).toEqual(['mouseenter', 'mouseleave', 'focus']);
    await field.doubleClick();
    expect(seen.filter((type) => type.endsWith('click'))).toEqual(['click', 'click', 'dblclick']);
  });

  it('renders between keys, and stops if the field goes', async () => {
    const text = signal('');
    const page = await pageOf('@if (text().length < 2) { <input [(ngModel)]="text" /> }', { text });
    const error = await rejection(page.byCss('input').type('abc'));
    expect(error.message).toContain('the focus left every text field before "c" was typed');
    expect(text()).toBe('ab');
  });

  it('presses keys and combinations, with their keyCode', async () => {
    const keys: string[] = [];
    const log = (e: KeyboardEvent) => keys.push(`${e.ctrlKey ? '^' : ''}${e.key}:${e.keyCode}`);
    const page = await pageOf('<button>A</button><b tabindex="0" (keydown)="log($event)"></b>', {
      log,
    });
    for (const key of ['Escape', 'Space', '{', 'Control++', 'Shift+Tab']) {
      await page.byCss('b').press(key);
    }
    expect(keys.join()).toBe('Escape:27, :32,{:0,^Control:17,^+:0,Shift:16,Tab:9');
    expect(document.activeElement).toBe(page.byRole('button').element());
  });

  it('fills other kinds of field', async () => {
    const values = { number: '-1.5', date: '2030-01-02', range: '7' };
    const controls = Object.keys(values).map(() => new FormControl<unknown>(null));
    const page = await pageOf(
      Object.keys(values)
        .map((type, i) => `<input type="${type}" [formControl]="controls[${i}]" />`)
        .join('') + '<textarea>old</textarea><p contenteditable="true">old</p>',
      { controls },
    );
    for (const [type, text] of Object.entries(values)) {
      await page.byCss(`[type=${type}]`).fill(text);
    }
    expect(controls.map((control) => control.value)).toEqual([-1.5, '2030-01-02', 7]);
    await page.byCss('[type=date]').fill('2031-03-04');
    await page.byCss('[type=number]').clear();
    expect(controls.map((control) => control.value)).toEqual([null, '2031-03-04', 7]);
    await page.byCss('textarea').fill('a\nb');
    await page.byCss('p').fill('new');
    expect([page.byCss('textarea').value(), page.byCss('p').text()]).toEqual(['a\nb', 'new']);
  });

  it('checks and unchecks only where needed', async () => {
    const on = signal(false);
    const page = await pageOf('<input type="checkbox" [(ngModel)]="on" />', { on });
    const box = page.byRole('checkbox');
    await box.check();
    await box.check();
    expect([on(), box.isChecked()]).toEqual([true, true]);
    await box.uncheck();
    expect([on(), box.isChecked()]).toEqual([false, false]);
  });

  it('selects by text or value, and exactly the given options', async () => {
    const [one, many] = [new FormControl<unknown>(null), new FormControl(['a'])];
    const page = await pageOf(
      `<select [formControl]="one"><option [ngValue]="1">One</option><option value="b">B</option></select>
      <select multiple [formControl]="many"><option value="a">A</option><option value="b">B</option><option value="c">C</option></select>`,
      { one, many },
    );
    await page.byRole('combobox').select('One');
    expect(one.value).toBe(1);
    await page.byRole('combobox').select('b');
    await page.byRole('listbox').select(['B', 'C']);
    expect([one.value, many.value]).toEqual(['b', ['b', 'c']]);
  });

  const refusals: [string, string, unknown, string][] = [
    ['<button id="x" disabled></button>', 'click', null, 'it is disabled'],
    ['<button disabled><b id="x"></b></button>', 'click', null, 'it is disabled'],
    ['<fieldset disabled><input id="x" /></fieldset>', 'type', 'a', 'it is disabled'],
    ['<label id="x"><input disabled /></label>', 'click', null, 'it is disabled'],
    ['<a id="x" aria-disabled="true"></a>', 'click', null, 'it is disabled'],
    ['<p hidden><b id="x"></b></p>', 'click', null, 'it is hidden by the hidden attribute on <p>'],
    ['<b id="x" style="display: none"></b>', 'hover', null, 'it is hidden by display: none'],
    ['<p style="visibility: hidden"><input id="x" /></p>', 'fill', 'a', 'it is hidden by visib'],
    ['<details><b id="x"></b></details>', 'click', null, 'it is hidden in a closed <details>'],
    ['<p style="pointer-events: none"><b id="x"></b></p>', 'click', null, 'it has pointer-events'],
    ['<input id="x" readonly />', 'clear', null, 'it is read-only'],
    ['<input id="x" type="date" />', 'fill', '1/2/2030', 'it did not take "1/2/2030". Give the'],
    ['<input id="x" type="number" />', 'fill', 'abc', 'it did not take "abc"'],
    ['<input id="x" (paste)="(false)" />', 'fill', 'a', 'it did not take "a"'],
    ['<b id="x"></b>', 'type', 'a', 'it is no text field'],
    ['<b id="x"></b>', 'check', null, 'it is no checkbox'],
    ['<b id="x"></b>', 'select', 'a', 'it is no select'],
    ['<b id="x"></b>', 'press', 'a', 'it cannot take the focus'],
    ['<input id="x" />', 'blur', null, 'it does not have the focus'],
    ['<input id="x" (mousedown)="(false)" />', 'fill', 'a', 'a click did not give it the focus'],
    ['<input id="x" type="checkbox" (click)="(false)" />', 'check', null, 'a click did not change'],
    ['<select id="x"><option>A</option></select>', 'select', 'B', 'it has no option "B". Its'],
    ['<select id="x"><option disabled>A</option></select>', 'select', 'A', 'its option "A" is dis'],
  ];
  for (const [template, action, argument, reason] of refusals) {
    it(`refuses to ${action} ${template}`, async () => {
      const target = (await pageOf(template)).byCss('#x');
      const error = await rejection(target[action](argument));
      expect(error.message).toContain(`Cannot ${action} byCss("#x"): ${reason}`);
    });
  }

  it('refuses bad arguments', async () => {
    const field = (await pageOf('<input />')).byCss('input');
    expect((await rejection(field.type(1 as never))).message).toContain('needs a string');
    expect((await rejection(field.press('Entr'))).message).toContain('Did you mean "Enter"?');
    expect((await rejection(field.press('Ctrl+a'))).message).toContain('Did you mean "Control"?');
  });

  it("has the spec's line on top of its error", async () => {
    const page = await pageOf('');
    const [error, line] = [await rejection(page.byCss('b').click()), here()];
    expect(error.message).toContain('byCss("b") matches nothing.');
    expect(topOfStack(error)).toBe(line);
  });

  describe('rejects with the error of', () => {
    const failure = new Error('from a handler');
    const fail = () => {
      throw failure;
    };
    const handlers = {
      'a listener': ['<button (click)="fail()"></button>', fail],
      'several listeners': ['<button (mousedown)="fail()" (click)="fail()"></button>', fail],
      "an output's listener": ['<test-emitter (done)="fail()" />', fail],
      'an async listener': ['<button (click)="fail()"></button>', async () => fail()],
    } as const;
    for (const [name, [template, handler]] of Object.entries(handlers)) {
      it(name, async () => {
        const page = await pageOf(`${template}<i></i>`, { fail: handler });
        expect(await rejection(page.byRole('button').click())).toBe(failure);
        await page.byCss('i').click();
      });
    }

    it('a listener added by hand', async () => {
      const button = (await pageOf('<button></button>')).byRole('button');
      button.element().addEventListener('click', fail);
      expect(await rejection(button.click())).toBe(failure);
    });
  });
});

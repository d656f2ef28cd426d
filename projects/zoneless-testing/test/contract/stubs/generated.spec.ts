import { AsyncPipe, NgIf } from '@angular/common';
import { Component, Directive, forwardRef, inject, input, signal, viewChild } from '@angular/core';
import { TemplateRef, ViewChild } from '@angular/core';
import { FormControl, FormsModule, NG_VALUE_ACCESSOR, ReactiveFormsModule } from '@angular/forms';
import { of } from 'rxjs';
import { mount, provideZonelessTesting, settle } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { rejection, thrown } from '../../support/errors';
import { check } from '../matchers/check';
import { Badge, Chart, Shout, started } from './children';

@Component({
  selector: 'test-report',
  imports: [Chart],
  template: `
    <test-chart
      #chart="chart"
      [points]="points()"
      caption="Sales"
      width="12"
      dense
      unit="kg"
      theme="dark"
      tip="Hint"
      [(zoom)]="zoom"
      (pick)="log.push($event)"
      (cleared)="log.push('cleared')"
      (ticked)="log.push($event)"
      (closed)="log.push($event)"
      (tipShown)="log.push($event)"
    >
      <footer>foot</footer>
      <i>no slot</i>
      <b title>head</b>
    </test-chart>
    <output>{{ chart.points().length }} at {{ zoom() }}</output>
  `,
})
class Report {
  readonly points = input([1, 2]);
  readonly zoom = signal(2);
  readonly log: unknown[] = [];
  readonly chart = viewChild.required(Chart);
  @ViewChild(Chart, { static: true }) staticChart!: Chart;
}

describe('a generated stub', () => {
  const mountReport = () =>
    mount(Report, { stubs: [Chart], providers: [provideZonelessTesting()] });
  beforeEach(() => void (started.length = 0));

  it('takes every kind of input, and gives them by property name', async () => {
    const { stubOf, setInputs } = await mountReport();
    await setInputs({ points: [3] });

    expect(stubOf(Chart).inputs() as object).toEqual({
      points: [3],
      label: 'Sales',
      width: '12',
      dense: true,
      unit: 'kg',
      theme: 'dark',
      tip: 'Hint',
      zoom: 2,
    });
  });

  it('emits every kind of output, and settles', async () => {
    const { stubOf, instance, element } = await mountReport();
    const { emit } = stubOf(Chart);

    await emit('picked', 7);
    await emit('cleared');
    await emit('ticked', 'tick');
    await emit('closed', true);
    await emit({ publicName: 'tipShown' }, 1);
    await emit('zoomChange', 5);

    expect(instance.log).toEqual([7, 'cleared', 'tick', true, 1]);
    expect(element.querySelector('output')!.textContent).toBe('2 at 5');
    expect(stubOf(Chart).inputs().zoom).toBe(5);
  });

  it('projects into the slots of the real class, and shows nothing else', async () => {
    const { element } = (await mountReport()).stubOf(Chart);
    expect(element.textContent).toBe('headfoot');
    expect(element.className).toBe('');
  });

  it('starts nothing of the real class, its providers, host directives or modules', async () => {
    const { instance, fixture } = await mountReport();
    instance.chart().redraw();
    fixture.destroy();
    expect(started).toEqual([]);
  });

  it('leaves the real class to a mount without it, which starts all of those', async () => {
    const { element } = await mount(Report);
    expect(element.textContent).toContain('real chart');
    expect(started.sort()).toEqual(['Engine', 'EngineModule', 'Tip', 'ngOnInit', 'unit kg']);
  });

  it('is what queries for the real class find', async () => {
    const { stubOf, instance, fixture } = await mountReport();
    expect(instance.chart()).toBe(stubOf(Chart).instance);
    expect(instance.staticChart).toBe(stubOf(Chart).instance);
    expect(new PageObject(fixture).byDirective(Chart).element()).toBe(stubOf(Chart).element);
  });

  it('rejects an unknown output, and an error of the listener', async () => {
    const { stubOf, instance } = await mountReport();
    const unknown = await rejection(stubOf(Chart).emit('pikced' as 'picked', 1));
    expect(unknown.message).toContain('Chart has no output "pikced". Did you mean "picked"?');

    instance.log.push = () => {
      throw new Error('the listener failed');
    };
    expect((await rejection(stubOf(Chart).emit('picked', 1))).message).toBe('the listener failed');
  });

  it('still has the required inputs of the real class', async () => {
    // The AOT compiler would refuse this template.
    const Careless = Component({
      selector: 'test-careless',
      imports: [Chart],
      template: '<test-chart />',
    })(class Careless {});
    const { fixture } = await mount(Careless, { stubs: [Chart] });

    expect(thrown(() => check(fixture).toHaveRequiredInputsSet()).message).toContain(
      'required input "points" of Chart',
    );
    check((await mount(Report, { stubs: [Chart] })).fixture).toHaveRequiredInputsSet();
  });

  it('of a pipe gives back its value', async () => {
    const { element } = await mount("{{ 'a' | shout }}", { imports: [Shout], stubs: [Shout] });
    expect(element.textContent).toBe('a');
  });
});

@Directive({ selector: '[testRows]' })
class Rows {
  readonly template = inject(TemplateRef);
  readonly testRows = input<unknown>();
  readonly testRowsOf = input<unknown[]>();
}

@Directive({ selector: '[testSlot]' })
class Slot {}

describe('the stub of a structural directive', () => {
  const options = { imports: [Rows, Slot], stubs: [Rows], providers: [provideZonelessTesting()] };

  it('shows its template, and keeps it up to date', async () => {
    const { element, stubOf, setInputs } = await mount('<p *testRows="1">{{ word }}</p>', {
      ...options,
      inputs: { word: 'a' },
    });
    await setInputs({ word: 'b' });
    expect(element.textContent).toBe('b');
    expect(stubOf(Rows).inputs()).toEqual({ testRows: 1 });
  });

  it('shows a template that two of them share once', async () => {
    const { element } = await mount('<ng-template testRows testSlot>a</ng-template>', {
      ...options,
      stubs: [Rows, Slot],
    });
    expect(element.textContent).toBe('a');
  });

  for (const body of ['{{ row.name }}', '@if (true) { {{ row.name }} }']) {
    it(`waits for a context where the template reads one: ${body}`, async () => {
      const { element, stubOf } = await mount(`<p *testRows="let row of []">${body}</p>`, options);
      expect(element.querySelector('p')).toBeNull();

      await stubOf(Rows).showTemplate({ $implicit: { name: 'Ada' } });
      expect(element.textContent!.trim()).toBe('Ada');
    });
  }

  it('does not swallow an error of the template', async () => {
    const error = await rejection(mount('<p *testRows>{{ missing.name }}</p>', options));
    expect(error.message).toMatch(/reading 'name'|property "name"/);
  });
});

@Component({
  selector: 'test-stars',
  template: '',
  providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => Stars), multi: true }],
})
class Stars {
  readonly writeValue = () => started.push('writeValue');
}

@Component({
  selector: 'test-review',
  imports: [Stars, Badge, Shout, ReactiveFormsModule, FormsModule, NgIf, AsyncPipe],
  template: `
    <test-stars [formControl]="stars" />
    <form>
      <test-stars name="service" [(ngModel)]="service" required />
      <input name="title" ngModel="Good" />
    </form>
    <p *ngIf="text | async">{{ 'text' | shout }}</p>
    <p *ngIf="false">hidden</p>
    <test-badge />
  `,
})
class Review {
  readonly stars = new FormControl(3);
  readonly text = of('text');
  service = 1;
}

describe('the stub of a value accessor', () => {
  it('connects to a form control', async () => {
    const { stubsOf, instance } = await mount(Review, { stubs: [Stars] });
    const { control } = stubsOf(Stars)[0];
    expect(control.value()).toBe(3);

    await control.change(5);
    await control.touch();
    const { value, dirty, touched } = instance.stars;
    expect({ value, dirty, touched }).toEqual({ value: 5, dirty: true, touched: true });

    instance.stars.disable();
    await settle();
    expect(control.disabled()).toBe(true);
    expect((await rejection(control.change(1))).message).toContain('The form has disabled');
  });

  it("connects to ngModel, since 'all' leaves Angular's own logic real", async () => {
    const { stubsOf, stubOf, instance, element } = await mount(Review, { stubs: 'all' });
    const { control, element: stars } = stubsOf(Stars)[1];
    expect(control.value()).toBe(1);

    await control.change(null);

    expect(instance.service as unknown).toBeNull();
    expect(stars.className).toContain('ng-invalid');
    expect(element.querySelector('input')!.value).toBe('Good');
    expect(element.textContent).toBe('text');
    expect(thrown(() => stubOf(Badge).control).message).toContain('Badge has no control');
  });
});

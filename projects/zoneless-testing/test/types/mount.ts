// Compiled, never run: each `@ts-expect-error` is an assertion.
import { EventEmitter, input, model, output, provideZoneChangeDetection } from '@angular/core';
import { withComponentInputBinding } from '@angular/router';
import { mount, showDeferred } from 'zoneless-testing';
import { mountRoute } from 'zoneless-testing/router';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? 1 : 0;
declare function typeOf<A>(value: A): { is<B>(same: Same<A, B>): void };

class Chart {
  readonly points = input.required<number[]>();
  readonly width = input(0, { transform: (value: string) => value.length });
  readonly zoom = model(1);
  unit = 'kg';
  readonly picked = output<number>();
  readonly cleared = output();
  readonly closed = new EventEmitter<boolean>();
  redraw(): void {}
}

class Report {}

export async function stubs() {
  const { stubOf, stubsOf, fixture } = await mount(Report, {
    stubs: [Chart, { replace: Chart, with: Report }],
    componentProviders: [Chart, { provide: Chart, useValue: {} }],
    defer: 'manual',
  });
  const { inputs, emit, instance } = stubOf(Chart);

  typeOf(inputs().points).is<number[] | undefined>(1);
  typeOf(inputs().width).is<string | undefined>(1);
  typeOf(inputs().zoom).is<number | undefined>(1);
  typeOf(stubsOf(Chart)[0].inputs().unit).is<string | undefined>(1);
  typeOf(instance).is<Chart>(1);
  // @ts-expect-error: a typo
  void inputs().pionts;
  // @ts-expect-error: an output is no input
  void inputs().picked;

  await emit('picked', 1);
  await emit('cleared');
  await emit('closed', true);
  await emit('zoomChange', 2);
  await emit({ publicName: 'shown' }, 'anything');
  // @ts-expect-error: a typo
  await emit('pikced', 1);
  // @ts-expect-error: the wrong type
  await emit('picked', 'one');
  // @ts-expect-error: no value
  await emit('picked');
  // @ts-expect-error: a model's output has another name
  await emit('zoom', 2);

  await mount('<p></p>', { stubs: 'all', defer: 'play' });
  // @ts-expect-error: no such word
  await mount(Report, { stubs: 'none' });
  // @ts-expect-error: half a pair
  await mount(Report, { stubs: [{ replace: Chart }] });
  // @ts-expect-error: for the application, not for an element
  await mount(Report, { componentProviders: [provideZoneChangeDetection()] });
  // @ts-expect-error: a template has no providers of its own
  await mount('<p></p>', { componentProviders: [Chart] });
  // @ts-expect-error: no such behaviour
  await mount(Report, { defer: 'auto' });

  await showDeferred(fixture, 'loading', [0, 1]);
  // @ts-expect-error: no such state
  await showDeferred(fixture, 'done');
}

export async function routes() {
  const { activated, navigate, url } = await mountRoute([], '/', {
    features: [withComponentInputBinding()],
  });
  typeOf(activated(Chart)).is<Chart>(1);
  typeOf(url()).is<string>(1);
  // @ts-expect-error: commands are no URL
  await navigate(['/users', 1]);
  // @ts-expect-error: a provider is no feature
  await mountRoute([], '/', { features: [provideZoneChangeDetection()] });
  // @ts-expect-error: no such option
  await mountRoute([], '/', { inputs: {} });
}

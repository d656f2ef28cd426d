import { Component, input, LOCALE_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { mockClock, settle } from 'zoneless-testing';

@Component({ selector: 'test-note', template: '{{ text }}' })
class Note {
  readonly id = input.required<number>();
  text = 'first';
}

describe("a team's published preset", () => {
  it('gives its providers, its defaults and the matchers', () => {
    mockClock();
    expect(TestBed.inject(LOCALE_ID)).toBe('en-GB');
    expect(new Date().getUTCFullYear()).toBe(2030);
    expect(Note).toRequireInputs('id');
  });

  it('finds stale views', async () => {
    const fixture = TestBed.createComponent(Note);
    await settle();
    fixture.componentInstance.text = 'second';
    expect(await settle().catch(String)).toContain('found a stale view');
  });

  it('gives way to the spec', () => {
    TestBed.configureTestingModule({ providers: [{ provide: LOCALE_ID, useValue: 'de' }] });
    mockClock({ now: 0 });
    expect(TestBed.inject(LOCALE_ID)).toBe('de');
    expect(Date.now()).toBe(0);
  });
});

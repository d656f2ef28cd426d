import { Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Subject, debounceTime } from 'rxjs';
import { compare, repeat } from '../harness';

@Component({
  selector: 'bench-search',
  template: `
    <input #box (input)="typed.next(box.value)" />
    @for (result of results(); track result) {
      <li>{{ result }}</li>
    }
  `,
})
class Search {
  readonly typed = new Subject<string>();
  readonly results = signal<string[]>([]);

  constructor() {
    this.typed
      .pipe(debounceTime(300))
      .subscribe((text) => this.results.set([1, 2, 3, 4, 5].map((rank) => `${text} ${rank}`)));
  }
}

export function create(changeDetection) {
  TestBed.resetTestingModule().configureTestingModule({ providers: [changeDetection] });
  return TestBed.createComponent(Search);
}

export function type(fixture) {
  const input = fixture.nativeElement.querySelector('input');
  input.value = 'ada';
  input.dispatchEvent(new Event('input'));
}

export const rows = (fixture) => fixture.nativeElement.querySelectorAll('li').length;

/** Each contender has a process to itself, so that neither pays for the other's patches. */
export function measure(name: string, test, seen: number[]) {
  const contender = {
    run: repeat(100, async () => test()),
    tearDown: () => expect(seen.splice(0)).toEqual([0, 5]),
  };
  return compare(
    'a fakeAsync component test',
    { [name]: contender },
    { 'the same on zone.js': 1 },
    31,
  );
}

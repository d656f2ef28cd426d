import { Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Subject, debounceTime } from 'rxjs';
import { median, realNow, report, takeTurn } from '../harness';
import { TURN_URL } from '../turn-url';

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
  TestBed.configureTestingModule({ providers: [changeDetection] });
  return TestBed.createComponent(Search);
}

export function type(fixture) {
  const input = fixture.nativeElement.querySelector('input');
  input.value = 'ada';
  input.dispatchEvent(new Event('input'));
}

export const rows = (fixture) => fixture.nativeElement.querySelectorAll('li').length;

const ROUNDS = 40;
const WARM_UP_ROUNDS = 10;
const TESTS = 50;

/**
 * Declares `test` many times, and times it as the runner runs it, hooks included. Each contender has a
 * process to itself, so that neither pays for the other's patches.
 */
export function measure(name: string, test) {
  const samples: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    describe(`round ${round}`, () => {
      let start;
      beforeAll(async () => {
        await takeTurn();
        start = realNow();
      }, 600_000);
      afterAll(() => {
        if (samples.push((1000 * (realNow() - start)) / TESTS) < ROUNDS) return;
        const rounds = samples.slice(WARM_UP_ROUNDS);
        const measured = { [name]: TURN_URL ? rounds : [median(rounds)] };
        report('a fakeAsync component test', measured, { 'the same on zone.js': 1 });
      });
      for (let index = 0; index < TESTS; index++) it(`test ${index}`, test);
    });
  }
}

import {
  Component,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { TestBed, fakeAsync as zoneFakeAsync, tick as zoneTick } from '@angular/core/testing';
import { Subject, debounceTime } from 'rxjs';
import { fakeAsync, tick } from 'zoneless-testing';
import { warningsOf } from '../../support/console';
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

function create(changeDetection) {
  TestBed.resetTestingModule().configureTestingModule({ providers: [changeDetection] });
  return TestBed.createComponent(Search);
}

function type(fixture) {
  const input = fixture.nativeElement.querySelector('input');
  input.value = 'ada';
  input.dispatchEvent(new Event('input'));
}

const rows = (fixture) => fixture.nativeElement.querySelectorAll('li').length;

describe('speed', () => {
  // Both run in one process, so ours too pays for zone.js being loaded.
  it('of a fakeAsync component test', async () => {
    let zoneless;
    await warningsOf(() => (zoneless = provideZonelessChangeDetection()));
    const zone = provideZoneChangeDetection();
    let seen: number[] = [];

    const ours = fakeAsync(async () => {
      const fixture = create(zoneless);
      await tick();
      type(fixture);
      await tick(299);
      seen = [rows(fixture)];
      await tick(1);
      seen.push(rows(fixture));
    });
    const theirs = zoneFakeAsync(() => {
      const fixture = create(zone);
      fixture.detectChanges();
      type(fixture);
      zoneTick(299);
      fixture.detectChanges();
      seen = [rows(fixture)];
      zoneTick(1);
      fixture.detectChanges();
      seen.push(rows(fixture));
    });

    const contender = (test) => ({
      run: repeat(50, async () => test()),
      tearDown: () => expect(seen.splice(0)).toEqual([0, 5]),
    });
    await compare(
      'a fakeAsync component test',
      { ours: contender(ours), 'the same on zone.js': contender(theirs) },
      { 'the same on zone.js': 1 },
    );
  }, 600_000);
});

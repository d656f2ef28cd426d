import { fakeAsync, flush, TestBed, tick, type ComponentFixture } from '@angular/core/testing';
import { delay, of } from 'rxjs';
import { Planets, PlanetTable } from '../planet-table';

describe('PlanetTable', () => {
  const planets: Planets = {
    load: () => of(['Mercury', 'Venus', 'Earth', 'Mars', 'Jupiter']).pipe(delay(800)),
  };
  let fixture: ComponentFixture<PlanetTable>;

  const all = (selector: string) =>
    Array.from<HTMLElement>(fixture.nativeElement.querySelectorAll(selector));
  const texts = (selector: string) => all(selector).map((each) => each.textContent!.trim());

  function open() {
    TestBed.configureTestingModule({ providers: [{ provide: Planets, useValue: planets }] });
    fixture = TestBed.createComponent(PlanetTable);
    fixture.detectChanges();
  }

  function render() {
    fixture.detectChanges();
    flush();
    fixture.detectChanges();
  }

  it('attaches its paginator when the data comes', fakeAsync(() => {
    open();
    expect(all('mat-paginator')).toEqual([]);

    tick(800);
    render();

    expect(texts('.mat-mdc-paginator-range-label')).toEqual(['1 – 2 of 5']);
    expect(texts('td')).toEqual(['Mercury', 'Venus']);
  }));

  it('marks the bubble of the next page', fakeAsync(() => {
    open();
    tick(800);
    render();

    all('.mat-mdc-paginator-navigation-next')[0].click();
    render();

    expect(texts('td')).toEqual(['Earth', 'Mars']);
    expect(texts('[aria-current=page]')).toEqual(['2']);
  }));

  it('goes to the page of a bubble', fakeAsync(() => {
    open();
    tick(800);
    render();

    all('.bubble')[2].click();
    render();

    expect(texts('td')).toEqual(['Jupiter']);
  }));
});

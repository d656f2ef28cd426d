import { MatPaginatorHarness } from '@angular/material/paginator/testing';
import { MatTableHarness } from '@angular/material/table/testing';
import { delay, of } from 'rxjs';
import { mockClock, mount, provideZonelessTesting, tickAsync } from 'zoneless-testing';
import { harnessLoader } from 'zoneless-testing/cdk';
import { PageObject } from 'zoneless-testing/page-object';
import { Planets, PlanetTable } from './planet-table';

describe('PlanetTable', () => {
  const planets: Planets = {
    load: () => of(['Mercury', 'Venus', 'Earth', 'Mars', 'Jupiter']).pipe(delay(800)),
  };

  async function open() {
    mockClock();
    const providers = [provideZonelessTesting(), { provide: Planets, useValue: planets }];
    const { fixture } = await mount(PlanetTable, { providers });
    const loader = harnessLoader(fixture);
    const rows = async () =>
      (await (await loader.getHarness(MatTableHarness)).getCellTextByIndex()).flat();
    return { loader, rows, page: new PageObject(fixture) };
  }

  it('attaches its paginator when the data comes', async () => {
    const { loader, rows } = await open();
    // These harnesses never move the clock, so the data is still on its way.
    expect(await loader.hasHarness(MatPaginatorHarness)).toBe(false);

    await tickAsync(800);

    const paginator = await loader.getHarness(MatPaginatorHarness);
    expect(await paginator.getRangeLabel()).toBe('1 – 2 of 5');
    expect(await rows()).toEqual(['Mercury', 'Venus']);
  });

  it('marks the bubble of the next page', async () => {
    const { loader, rows, page } = await open();
    await tickAsync(800);

    await (await loader.getHarness(MatPaginatorHarness)).goToNextPage();

    expect(await rows()).toEqual(['Earth', 'Mars']);
    expect(page.byCss('[aria-current=page]').text()).toBe('2');
  });

  it('goes to the page of a bubble', async () => {
    const { rows, page } = await open();
    await tickAsync(800);

    await page.byRole('button', { name: '3' }).click();

    expect(await rows()).toEqual(['Jupiter']);
  });
});

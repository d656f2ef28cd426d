import { manualChangeDetection, parallel } from '@angular/cdk/testing';
import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { Component, computed, inject, signal, type TemplateRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { MatButtonModule } from '@angular/material/button';
import { MatButtonHarness } from '@angular/material/button/testing';
import { MatDialog, MatDialogModule } from '@angular/material/dialog';
import { MatDialogHarness } from '@angular/material/dialog/testing';
import { MatPaginatorModule } from '@angular/material/paginator';
import { MatPaginatorHarness } from '@angular/material/paginator/testing';
import { MatSelectModule } from '@angular/material/select';
import { MatSelectHarness } from '@angular/material/select/testing';
import { MatSnackBar } from '@angular/material/snack-bar';
import { MatSnackBarHarness } from '@angular/material/snack-bar/testing';
import { MatTableModule } from '@angular/material/table';
import { MatTableHarness } from '@angular/material/table/testing';
import { fakeAsync, mockClock, mount, tickAsync } from 'zoneless-testing';
import { documentHarnessLoader, harnessLoader } from 'zoneless-testing/cdk';
import { PageObject } from 'zoneless-testing/page-object';
import { rejection, thrown } from '../../support/errors';
import { configureZoneless } from '../../support/testbed';
import { underEachClock } from '../../support/time';

@Component({
  selector: 'test-orders',
  imports: [MatButtonModule, MatDialogModule, MatPaginatorModule, MatSelectModule, MatTableModule],
  template: `
    <mat-select aria-label="Size" [(value)]="size">
      <mat-option value="s">Small</mat-option>
      <mat-option value="l">Large</mat-option>
    </mat-select>
    <table mat-table [dataSource]="shown()">
      <ng-container matColumnDef="id">
        <td mat-cell *matCellDef="let id">{{ id }}</td>
      </ng-container>
      <tr mat-row *matRowDef="let row; columns: ['id']"></tr>
    </table>
    <mat-paginator [length]="3" [pageSize]="2" (page)="page.set($event.pageIndex)" />
    <button mat-button (click)="ask(question)">Delete</button>
    <button mat-button (click)="save()">Save</button>
    <button mat-button (click)="broken.set(true)">Break</button>
    {{ status() }}
    <ng-template #question>
      <h2 mat-dialog-title>Sure?</h2>
      <button mat-button mat-dialog-close="yes">Yes</button>
    </ng-template>
  `,
})
class Orders {
  private readonly dialog = inject(MatDialog);
  private readonly snackBar = inject(MatSnackBar);
  readonly size = signal('s');
  readonly page = signal(0);
  readonly answer = signal('');
  readonly broken = signal(false);
  readonly shown = computed(() => [1, 2, 3].slice(this.page() * 2, this.page() * 2 + 2));

  constructor() {
    inject(HttpClient).get('/never').subscribe();
  }

  status() {
    if (this.broken()) throw new Error('cannot render');
    return '';
  }

  ask(question: TemplateRef<unknown>) {
    this.dialog.open(question).afterClosed().subscribe(this.answer.set);
  }

  save() {
    this.snackBar.open('Saved', 'Undo', { duration: 3000 });
  }
}

/** Every spec here runs with a request that is never answered. */
async function setUp() {
  configureZoneless(provideHttpClient(), provideHttpClientTesting());
  const { fixture, instance } = await mount(Orders);
  TestBed.inject(HttpTestingController).expectOne('/never');
  const [loader, overlays] = [harnessLoader(fixture), documentHarnessLoader(fixture)];
  const button = (text: string) => overlays.getHarness(MatButtonHarness.with({ text }));
  const click = async (text: string) => (await button(text)).click();
  return { fixture, instance, loader, overlays, button, click };
}

const specs = {
  async 'choose from a select'() {
    const { loader, instance } = await setUp();
    const select = await loader.getHarness(MatSelectHarness);
    await select.clickOptions({ text: 'Large' });
    expect([await select.getValueText(), instance.size()]).toEqual(['Large', 'l']);
    expect(document.querySelector('mat-option')).toBeNull();
  },

  async 'open and close a dialog'() {
    const { overlays, click, instance } = await setUp();
    await click('Delete');
    expect(await (await overlays.getHarness(MatDialogHarness)).getTitleText()).toBe('Sure?');
    await click('Yes');
    expect([instance.answer(), await overlays.hasHarness(MatDialogHarness)]).toEqual([
      'yes',
      false,
    ]);
  },

  async 'page through a table'() {
    const { loader } = await setUp();
    const table = await loader.getHarness(MatTableHarness);
    expect(await table.getCellTextByIndex()).toEqual([['1'], ['2']]);
    await (await loader.getHarness(MatPaginatorHarness)).goToNextPage();
    expect(await table.getCellTextByIndex()).toEqual([['3']]);
  },

  async 'see a snack bar until time has passed it'() {
    const { overlays, click } = await setUp();
    await click('Save');
    const snackBar = await overlays.getHarness(MatSnackBarHarness);
    await tickAsync(2999);
    expect(await snackBar.getMessage()).toBe('Saved');
    expect(await overlays.hasHarness(MatSnackBarHarness)).toBe(true);
    await tickAsync(1);
    expect(await overlays.hasHarness(MatSnackBarHarness)).toBe(false);
  },
};

describe('Material harnesses', () => {
  underEachClock(() => {
    for (const [name, spec] of Object.entries(specs)) it(name, spec);
  });

  describe('inside fakeAsync', () => {
    for (const [name, spec] of Object.entries(specs)) it(name, fakeAsync(spec));
  });

  it('work on real time', specs['open and close a dialog']);

  it('move no time', async () => {
    const clock = mockClock({ now: 0 });
    await specs['choose from a select']();
    expect(clock.now()).toBe(0);
  });

  it('keep the meaning of parallel and manualChangeDetection', async () => {
    mockClock();
    const { loader, instance } = await setUp();
    const table = await loader.getHarness(MatTableHarness);
    await manualChangeDetection(async () => {
      instance.page.set(1);
      expect((await table.getRows()).length).toBe(2);
    });
    const [rows] = await parallel(() => [table.getRows()]);
    expect(rows.length).toBe(1);
  });

  it('reject with the error of a render, also inside parallel', async () => {
    const { button, click, instance } = await setUp();
    const save = await button('Save');
    expect((await rejection(click('Break'))).message).toBe('cannot render');
    instance.broken.set(false);
    await save.getText();
    instance.broken.set(true);
    const error = await rejection(
      parallel(() => [save.getText().finally(() => instance.broken.set(false))]),
    );
    expect(error.message).toBe('cannot render');
  });

  it('refuse what is no fixture', () => {
    expect(thrown(() => harnessLoader({} as never)).message).toContain('needs a fixture');
    expect(thrown(() => documentHarnessLoader(null as never)).message).toContain('needs a fixture');
  });
});

describe('a page object on Material', () => {
  it('selects exactly the given options of a multiple select', async () => {
    const chosen = signal(['a']);
    const { fixture } = await mount(
      `<mat-select multiple [(value)]="chosen">
        @for (each of ['a', 'b', 'c']; track each) { <mat-option [value]="each">{{ each }}</mat-option> }
      </mat-select>`,
      { imports: [MatSelectModule], inputs: { chosen } },
    );
    await new PageObject(fixture).byRole('combobox').select(['b', 'c']);
    expect(chosen()).toEqual(['b', 'c']);
  });

  it('selects an option, and closes a dialog with Escape', async () => {
    mockClock();
    const { fixture, instance } = await setUp();
    const page = new PageObject(fixture);
    await page.byRole('combobox', { name: 'Size' }).select('Large');
    expect(instance.size()).toBe('l');
    await page.byText('Delete').click();
    const dialog = page.inDocument().byCss('mat-dialog-container');
    await dialog.press('Escape');
    expect(dialog.exists()).toBe(false);
  });
});

import { Component, TemplateRef, signal, viewChild } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormControl, ReactiveFormsModule, Validators } from '@angular/forms';
import { MatAutocompleteModule } from '@angular/material/autocomplete';
import { MatButtonModule } from '@angular/material/button';
import { MatCheckboxModule } from '@angular/material/checkbox';
import { MatChipsModule } from '@angular/material/chips';
import { provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatDialog } from '@angular/material/dialog';
import { MatExpansionModule } from '@angular/material/expansion';
import { MatInputModule } from '@angular/material/input';
import { MatListModule } from '@angular/material/list';
import { MatMenuModule } from '@angular/material/menu';
import { MatPaginatorModule } from '@angular/material/paginator';
import { MatRadioModule } from '@angular/material/radio';
import { MatSelectModule } from '@angular/material/select';
import { MatSidenavModule } from '@angular/material/sidenav';
import { MatSlideToggleModule } from '@angular/material/slide-toggle';
import { MatSnackBar } from '@angular/material/snack-bar';
import { MatSortModule } from '@angular/material/sort';
import { MatStepperModule } from '@angular/material/stepper';
import { MatTableModule } from '@angular/material/table';
import { MatTabsModule } from '@angular/material/tabs';
import { mockClock, provideZonelessTesting, settle, tickAsync } from 'zoneless-testing';
import { rejection } from '../../support/errors';

@Component({
  selector: 'test-showroom',
  imports: [
    ReactiveFormsModule,
    MatAutocompleteModule,
    MatButtonModule,
    MatCheckboxModule,
    MatChipsModule,
    MatDatepickerModule,
    MatExpansionModule,
    MatInputModule,
    MatListModule,
    MatMenuModule,
    MatPaginatorModule,
    MatRadioModule,
    MatSelectModule,
    MatSidenavModule,
    MatSlideToggleModule,
    MatSortModule,
    MatStepperModule,
    MatTableModule,
    MatTabsModule,
  ],
  template: `
    <mat-form-field>
      <mat-label>Name</mat-label>
      <input matInput id="name" [formControl]="name" [matAutocomplete]="names" />
      <mat-autocomplete #names><mat-option value="Ada">Ada</mat-option></mat-autocomplete>
      <mat-error>Required</mat-error>
    </mat-form-field>
    <mat-form-field>
      <mat-select [formControl]="size"><mat-option value="s">Small</mat-option></mat-select>
    </mat-form-field>
    <mat-form-field>
      <input matInput [matDatepicker]="picker" />
      <mat-datepicker-toggle matSuffix [for]="picker" /><mat-datepicker #picker />
    </mat-form-field>
    <mat-checkbox [formControl]="agreed">Agree</mat-checkbox>
    <mat-slide-toggle>On</mat-slide-toggle>
    <mat-radio-group><mat-radio-button value="a">A</mat-radio-button></mat-radio-group>
    <mat-chip-listbox><mat-chip-option>Chip</mat-chip-option></mat-chip-listbox>
    <mat-selection-list><mat-list-option>Item</mat-list-option></mat-selection-list>
    <button mat-button id="menu" [matMenuTriggerFor]="menu">Menu</button>
    <mat-menu #menu><button mat-menu-item>Entry</button></mat-menu>
    <mat-expansion-panel
      ><mat-expansion-panel-header>More</mat-expansion-panel-header></mat-expansion-panel
    >
    <mat-tab-group><mat-tab label="One">1</mat-tab><mat-tab label="Two">2</mat-tab></mat-tab-group>
    <mat-stepper><mat-step label="A" /><mat-step label="B" /></mat-stepper>
    <mat-drawer-container>
      <mat-drawer #drawer>Side</mat-drawer
      ><button id="drawer" (click)="drawer.toggle()">Open</button>
    </mat-drawer-container>
    <table mat-table matSort [dataSource]="rows()">
      <ng-container matColumnDef="n">
        <th *matHeaderCellDef mat-header-cell mat-sort-header>N</th>
        <td *matCellDef="let row" mat-cell>{{ row }}</td>
      </ng-container>
      <tr *matHeaderRowDef="['n']" mat-header-row></tr>
      <tr *matRowDef="let row; columns: ['n']" mat-row></tr>
    </table>
    <mat-paginator [length]="100" [pageSize]="10" [pageSizeOptions]="[10, 20]" />
    <ng-template #content>Hello</ng-template>
  `,
})
class Showroom {
  readonly name = new FormControl('', Validators.required);
  readonly size = new FormControl('');
  readonly agreed = new FormControl(false);
  readonly rows = signal([1, 2]);
  readonly content = viewChild.required<TemplateRef<unknown>>('content');
}

@Component({ selector: 'test-silent-dialog', template: '{{ text }}' })
class SilentDialog {
  text = 'before';
}

const CLICKS = [
  'mat-select .mat-mdc-select-trigger',
  'mat-option',
  'mat-datepicker-toggle button',
  '.mat-calendar-body-cell',
  'mat-checkbox input',
  'mat-slide-toggle button',
  'mat-radio-button input',
  'mat-chip-option button',
  'mat-list-option',
  '#menu',
  '[mat-menu-item]',
  'mat-expansion-panel-header',
  '.mat-mdc-tab:nth-child(2)',
  'mat-step-header:last-of-type',
  '#drawer',
  '[mat-sort-header]',
  '.mat-mdc-paginator-navigation-next',
];

describe('the check for stale views, with Angular Material', () => {
  beforeEach(() => {
    mockClock();
    TestBed.configureTestingModule({
      providers: [provideZonelessTesting(), provideNativeDateAdapter()],
    });
  });

  it('raises no false alarm while its components are used', async () => {
    const showroom = TestBed.createComponent(Showroom).componentInstance;
    const find = (selector) => document.querySelector<HTMLElement>(selector)!;
    const actions = [
      () => {},
      () => find('#name').focus(),
      () => find('#name').blur(),
      () => showroom.name.setValue('Ada'),
      () => document.body.click(),
      ...CLICKS.map((selector) => () => find(selector).click()),
      () => showroom.rows.set([3]),
      () => showroom.size.disable(),
      () => TestBed.inject(MatDialog).open(showroom.content()),
      () => TestBed.inject(MatDialog).closeAll(),
      () => TestBed.inject(MatSnackBar).open('Saved', 'Undo', { duration: 500 }),
    ];
    for (const act of actions) {
      act();
      await settle();
      await tickAsync(1000);
    }
    expect([showroom.size.value, showroom.agreed.value]).toEqual(['s', true]);
  });

  it('reaches a component in an overlay', async () => {
    const dialog = TestBed.inject(MatDialog).open(SilentDialog);
    await tickAsync(1000);
    dialog.componentInstance.text = 'after';
    expect((await rejection(settle())).message).toContain(
      'SilentDialog shows an old value of `text`.',
    );
  });
});

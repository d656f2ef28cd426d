import { Component, signal, viewChild } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { MatButtonModule } from '@angular/material/button';
import { MatCheckbox } from '@angular/material/checkbox';
import { MatFormFieldModule } from '@angular/material/form-field';
import { MatIcon } from '@angular/material/icon';
import { MatInputModule } from '@angular/material/input';
import { MatMenuModule } from '@angular/material/menu';
import { MatPaginator } from '@angular/material/paginator';
import { MatOption, MatSelect, MatSelectModule } from '@angular/material/select';
import { MatCellDef, MatTable, MatTableModule } from '@angular/material/table';
import { MatTab, MatTabGroup, MatTabsModule } from '@angular/material/tabs';
import { MatTooltip } from '@angular/material/tooltip';
import { mount, provideZonelessTesting } from 'zoneless-testing';

@Component({
  selector: 'test-settings',
  imports: [
    ReactiveFormsModule,
    MatButtonModule,
    MatCheckbox,
    MatFormFieldModule,
    MatIcon,
    MatInputModule,
    MatMenuModule,
    MatPaginator,
    MatSelectModule,
    MatTableModule,
    MatTabsModule,
    MatTooltip,
  ],
  template: `
    <form [formGroup]="form">
      <mat-form-field>
        <mat-label>Name</mat-label>
        <input matInput formControlName="name" />
      </mat-form-field>
      <mat-form-field>
        <mat-select formControlName="size">
          <mat-option value="s">Small</mat-option>
          <mat-option value="l" disabled>Large</mat-option>
        </mat-select>
      </mat-form-field>
      <mat-checkbox formControlName="gift">Gift</mat-checkbox>
    </form>
    <button matButton matTooltip="More" [matMenuTriggerFor]="menu"><mat-icon>add</mat-icon></button>
    <mat-menu #menu="matMenu"><button mat-menu-item>Copy</button></mat-menu>
    <mat-tab-group [(selectedIndex)]="tab"><mat-tab label="One">First</mat-tab></mat-tab-group>
    <table mat-table [dataSource]="rows">
      <ng-container matColumnDef="name">
        <td mat-cell *matCellDef="let row">{{ row.name }}</td>
      </ng-container>
      <tr mat-row *matRowDef="let row; columns: ['name']"></tr>
    </table>
    <mat-paginator length="30" (page)="page.set($event.pageIndex)" />
    <output>{{ tab() }} {{ page() }}</output>
  `,
})
class Settings {
  readonly form = new FormGroup({
    name: new FormControl('Ada'),
    size: new FormControl('s'),
    gift: new FormControl(false),
  });
  readonly rows = [{ name: 'Tea' }];
  readonly tab = signal(0);
  readonly page = signal(0);
  readonly paginator = viewChild.required(MatPaginator);
}

describe("stubs of Angular Material's classes", () => {
  const providers = [provideZonelessTesting()];

  it('stand for a whole page of them', async () => {
    const { element, instance, stubOf, stubsOf } = await mount(Settings, {
      stubs: 'all',
      providers,
    });
    await stubOf(MatSelect).control.change('l');
    await stubOf(MatCheckbox).control.change(true);
    await stubOf(MatTabGroup).emit('selectedIndexChange', 1);
    await stubOf(MatPaginator).emit('page', { pageIndex: 2, pageSize: 10, length: 30 });
    await stubOf(MatCellDef).showTemplate({ $implicit: { name: 'Rice' } });
    instance.paginator().firstPage();

    expect(element.querySelector('[class*=mat-]')).toBeNull();
    expect(element.querySelector('input')!.value).toBe('Ada');
    expect(element.querySelector('output')!.textContent).toBe('1 2');
    expect(instance.form.value).toEqual({ name: 'Ada', size: 'l', gift: true });
    expect(stubsOf(MatOption).map((stub) => stub.inputs())).toEqual([
      { value: 's' },
      { value: 'l', disabled: true },
    ]);
    expect(stubOf(MatTooltip).inputs().message).toBe('More');
    expect(stubOf(MatTab).inputs().textLabel).toBe('One');
    expect(stubOf(MatTable).inputs().dataSource).toBe(instance.rows);
    expect(stubOf(MatPaginator).inputs().length).toBe(30);
  });

  it('work among real ones, and inside their templates', async () => {
    const { element, stubsOf } = await mount(Settings, {
      stubs: [MatTooltip, MatTabsModule, MatIcon],
      providers,
    });

    expect(element.querySelector('td')!.textContent).toBe('Tea');
    expect(element.querySelector('mat-select')!.textContent).toContain('Small');
    expect(element.querySelector('[role=tab]')).toBeNull();
    expect(stubsOf(MatTooltip).map((stub) => stub.inputs().message)).toContain('Next page');
  });
});

import { Component } from '@angular/core';
import { MatPaginator } from '@angular/material/paginator';
import { MatSortModule } from '@angular/material/sort';
import { MatTableModule } from '@angular/material/table';
import { UserSource } from './user-source';

@Component({
  selector: 'app-user-table',
  imports: [MatTableModule, MatSortModule, MatPaginator],
  template: `
    <input #filter aria-label="Filter" (input)="users.filter$.next(filter.value)" />
    <table
      mat-table
      [dataSource]="users"
      matSort
      (matSortChange)="users.order$.next($event.direction)"
    >
      <ng-container matColumnDef="name">
        <th mat-header-cell *matHeaderCellDef mat-sort-header>Name</th>
        <td mat-cell *matCellDef="let name">{{ name }}</td>
      </ng-container>
      <tr mat-header-row *matHeaderRowDef="['name']"></tr>
      <tr mat-row *matRowDef="let row; columns: ['name']"></tr>
    </table>
    <p data-testid="state">{{ users.loading() ? 'Loading' : users.total() ? '' : 'No users' }}</p>
    <mat-paginator
      [length]="users.total()"
      [pageSize]="2"
      [pageIndex]="users.page()"
      (page)="users.page$.next($event.pageIndex)"
    />
  `,
})
export class UserTable {
  protected readonly users = new UserSource();
}

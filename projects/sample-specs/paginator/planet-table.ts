import { Component, effect, inject, viewChild } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { MatPaginator } from '@angular/material/paginator';
import { MatTableDataSource, MatTableModule } from '@angular/material/table';
import type { Observable } from 'rxjs';
import { PageBubbles } from './page-bubbles';

export abstract class Planets {
  abstract load(): Observable<string[]>;
}

@Component({
  selector: 'app-planet-table',
  imports: [MatTableModule, MatPaginator, PageBubbles],
  template: `
    @if (planets(); as planets) {
      <table mat-table [dataSource]="rows">
        <ng-container matColumnDef="name">
          <td mat-cell *matCellDef="let name">{{ name }}</td>
        </ng-container>
        <tr mat-row *matRowDef="let row; columns: ['name']"></tr>
      </table>
      <mat-paginator [pageSize]="2" [appPageBubbles]="planets.length" />
    } @else {
      <p>Loading</p>
    }
  `,
})
export class PlanetTable {
  protected readonly planets = toSignal(inject(Planets).load());
  protected readonly rows = new MatTableDataSource<string>();
  private readonly paginator = viewChild(MatPaginator);

  constructor() {
    // The paginator does not exist until the data has come, so ngAfterViewInit is too early.
    effect(() => {
      this.rows.paginator = this.paginator();
      this.rows.data = this.planets() ?? [];
    });
  }
}

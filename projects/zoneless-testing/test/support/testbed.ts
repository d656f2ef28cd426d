import { ErrorHandler, provideZonelessChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';

/** A zoneless TestBed whose ErrorHandler logs nothing. Angular 20 is not zoneless by default. */
export function configureZoneless(...providers) {
  TestBed.configureTestingModule({
    providers: [
      provideZonelessChangeDetection(),
      { provide: ErrorHandler, useValue: { handleError: () => {} } },
      ...providers,
    ],
  });
}

export function textOf(fixture: { nativeElement: HTMLElement }) {
  return fixture.nativeElement.textContent!.trim();
}

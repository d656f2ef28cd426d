import { ComponentFixture, tick } from '@angular/core/testing';

export function renderAfter(fixture: ComponentFixture<unknown>, ms: number) {
  fixture.detectChanges();
  tick(ms);
  fixture.detectChanges();
}

export class Page {
  constructor(private readonly fixture: ComponentFixture<unknown>) {}

  text(): string {
    this.fixture.detectChanges();
    return this.fixture.nativeElement.textContent;
  }
}

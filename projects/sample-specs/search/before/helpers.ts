import { tick, type ComponentFixture } from '@angular/core/testing';

export function type(fixture: ComponentFixture<unknown>, text: string): void {
  const input: HTMLInputElement = fixture.nativeElement.querySelector('input');
  input.value = text;
  input.dispatchEvent(new Event('input'));
  fixture.detectChanges();
}

export function search(fixture: ComponentFixture<unknown>, text: string): void {
  type(fixture, text);
  tick(300);
  fixture.detectChanges();
}

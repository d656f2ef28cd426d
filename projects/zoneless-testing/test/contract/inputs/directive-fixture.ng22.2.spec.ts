import { Directive, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { setInputs } from 'zoneless-testing';

@Directive({ selector: 'p[testTitle]', host: { '[title]': 'text()' } })
class Title {
  readonly text = input.required<string>();
}

describe('setInputs on a fixture from TestBed.createDirective', () => {
  it('sets the inputs of the directive', async () => {
    const fixture = TestBed.createDirective(Title);
    await setInputs(fixture, { text: 'One' });
    expect((fixture.nativeElement as HTMLElement).title).toBe('One');
  });
});

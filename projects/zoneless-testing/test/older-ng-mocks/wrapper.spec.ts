// Runs on ng-mocks 14.15.1, the last release whose wrapper needs the line that the manual gives.
import { Component, input } from '@angular/core';
import { MockBuilder, MockRender } from 'ng-mocks';
import { provideZonelessTesting } from 'zoneless-testing';
import { thrown } from '../support/errors';

@Component({ selector: 'test-badge', template: '{{ label() }}' })
class Badge {
  readonly label = input('');
}

for (const target of ['wrapper', 'parameters']) {
  describe(`a write to the ${target} of MockRender`, () => {
    beforeEach(() => MockBuilder(Badge).provide(provideZonelessTesting()));

    function renderAndWrite() {
      const parameters = { label: 'Old' };
      const fixture = MockRender(Badge, parameters);
      (target === 'wrapper' ? fixture.componentInstance : parameters).label = 'New';
      return fixture;
    }

    it('gives NG0100', () => {
      const fixture = renderAndWrite();
      expect(thrown(() => fixture.detectChanges()).message).toContain('NG0100');
    });

    it('is rendered once the wrapper is marked', () => {
      const fixture = renderAndWrite();
      fixture.changeDetectorRef.markForCheck();
      fixture.detectChanges();
      expect(fixture.nativeElement.textContent).toBe('New');
    });
  });
}

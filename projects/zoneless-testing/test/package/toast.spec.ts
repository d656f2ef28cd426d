import { Component, input, signal } from '@angular/core';
import { mockClock, mount, tickAsync } from 'zoneless-testing';

@Component({ selector: 'test-toast', template: '{{ visible() ? text() : "" }}' })
class Toast {
  readonly text = input.required<string>();
  readonly visible = signal(true);

  constructor() {
    setTimeout(() => this.visible.set(false), 1000);
  }
}

describe('the installed package', () => {
  // The second run can install its clock only if the first one's was restored.
  for (const run of [1, 2]) {
    it(`controls time with no zone.js, run ${run}`, async () => {
      expect('Zone' in globalThis).toBe(false);
      expect(Toast).toRequireInputs('text');
      mockClock();
      const { element } = await mount(Toast, { inputs: { text: 'Saved' } });
      await tickAsync(999);
      expect(element.textContent).toBe('Saved');
      await tickAsync(1);
      expect(element.textContent).toBe('');
    });
  }
});

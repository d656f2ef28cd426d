import { Component } from '@angular/core';
import { withViewTransitions } from '@angular/router';
import { mockClock } from 'zoneless-testing';
import { mountRoute } from 'zoneless-testing/router';

@Component({ selector: 'test-inbox', template: 'inbox' })
class Inbox {}

for (const driver of ['builtin', 'runner'] as const) {
  it(`a view transition ends with the ${driver} driver's clock, which drops its timer`, async () => {
    const clock = mockClock({ driver });
    const updates: Promise<unknown>[] = [];
    const features = [
      withViewTransitions({
        onViewTransitionCreated: ({ transition }) => updates.push(transition.updateCallbackDone),
      }),
    ];
    const { element } = await mountRoute([{ path: '', component: Inbox }], '/', { features });
    clock.restore();
    // The browser rejects an update that it has to give up on.
    await Promise.all(updates);
    expect(updates.length).toBe('startViewTransition' in document ? 1 : 0);
    expect(element.textContent).toBe('inbox');
  });
}

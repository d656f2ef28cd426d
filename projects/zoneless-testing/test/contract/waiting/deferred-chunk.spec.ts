import { Component, signal } from '@angular/core';
import { mockClock, mount, settle, tickAsync } from 'zoneless-testing';
import { Lazy } from '../inputs/lazy';

@Component({
  selector: 'test-drawer',
  imports: [Lazy],
  template: '@defer (when isOpen(); on timer(100ms)) { <test-lazy /> } @placeholder { shut }',
})
class Drawer {
  readonly isOpen = signal(false);
}

@Component({
  selector: 'test-shelf',
  imports: [Lazy],
  template: '@defer (on immediate) { <test-lazy /> }',
})
class Shelf {}

describe('the chunk of a @defer block in a mounted component is awaited', () => {
  it('by mount', async () => expect((await mount(Shelf)).element.textContent).toContain('lazy'));

  it('by the wait in which its trigger fires', async () => {
    mockClock();
    const { element } = await mount(Drawer);
    await settle();
    expect(element.textContent).toContain('shut');
    await tickAsync(100);
    expect(element.textContent).toContain('lazy');
  });
});

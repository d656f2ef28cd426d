import { Component, signal } from '@angular/core';
import { userEvent } from '@testing-library/user-event';
import { mount } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { compare, repeat } from './harness';

@Component({
  selector: 'bench-counter',
  template: '<button (click)="count.set(count() + 1)">{{ count() }}</button>',
})
class Counter {
  readonly count = signal(0);
}

describe('speed', () => {
  it('of a click', async () => {
    const { fixture, element } = await mount(Counter);
    const button = new PageObject(fixture).byCss('button');
    let clicks = 0;
    const contender = (click) => ({
      run: repeat(30, () => (clicks++, click())),
      tearDown: () => expect(element.textContent).toBe(`${clicks}`),
    });
    const withUserEvent = (options) => {
      const user = userEvent.setup(options);
      return contender(async () => {
        await user.click(element.querySelector('button')!);
        await fixture.whenStable();
      });
    };
    const peer = "user-event's click and fixture.whenStable()";
    await compare(
      'a settled click',
      {
        ours: contender(() => button.click()),
        [peer]: withUserEvent({}),
        'the same with delay: null': withUserEvent({ delay: null }),
      },
      { [peer]: 1 },
    );
  }, 600_000);
});

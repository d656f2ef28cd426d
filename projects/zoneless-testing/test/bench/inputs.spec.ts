import { Component, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { render } from '@testing-library/angular';
import { mount } from 'zoneless-testing';
import { compare, nextTask, repeat } from './harness';

@Component({
  selector: 'bench-card',
  template: `
    <h2>{{ title() }}</h2>
    @for (tag of tags(); track tag) {
      <li>{{ tag }}</li>
    }
  `,
})
class Card {
  readonly title = input.required<string>();
  readonly tags = input<string[]>([]);
}

const tags = ['a', 'b', 'c'];
const heading = () => document.querySelector('h2')!.textContent;

describe('speed', () => {
  it('of mount', async () => {
    const contender = (create) => ({
      run: repeat(10, (index) => {
        TestBed.resetTestingModule();
        return create(Card, { inputs: { title: `${index}`, tags } });
      }),
      tearDown: () => expect(heading()).toBe('9'),
    });
    const peer = "Angular Testing Library's render()";
    await compare(
      'mount()',
      {
        ours: contender(mount),
        [peer]: contender(render),
        'render() and one task': contender((type, options) => render(type, options).then(nextTask)),
      },
      { [peer]: 1 },
      // The two are close, and short turns keep a drift of the machine from favouring either.
      100,
    );
  }, 600_000);
});

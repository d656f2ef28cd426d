import { Component, signal } from '@angular/core';
import type { ComponentFixture } from '@angular/core/testing';
import * as dom from '@testing-library/dom';
import { userEvent } from '@testing-library/user-event';
import { fakeAsync, mount, provideZonelessTesting, tickAsync } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import 'zoneless-testing/testing-library';
import { rejection } from '../../support/errors';
import { configureZoneless } from '../../support/testbed';
import { realDelay, underEachClock, withAndWithoutClock } from '../../support/time';

@Component({
  selector: 'test-search',
  template: `<input aria-label="Query" #box (input)="search(box.value)" />
    <p>{{ status() }}</p>
    @if (result()) {
      <h1>{{ result() }}</h1>
    }`,
})
export class Search {
  readonly status = signal('Starting');
  readonly result = signal('');
  private timer?: ReturnType<typeof setTimeout>;

  ngOnInit() {
    void Promise.resolve().then(() => this.status.set('Ready'));
  }

  search(query: string) {
    clearTimeout(this.timer);
    this.status.set(`Typed ${query}`);
    this.timer = setTimeout(async () => this.result.set(await Promise.resolve(query)), 120);
  }

  ngOnDestroy() {
    clearTimeout(this.timer);
  }
}

/** The specs that each entry point of Angular Testing Library has to pass. */
export function describeEntryPoint(
  name: string,
  library,
  render: () => Promise<{ fixture: ComponentFixture<Search> }>,
) {
  const { screen, waitFor, waitForElementToBeRemoved } = library;
  const show = async () => (configureZoneless(), (await render()).fixture);

  async function searches() {
    const { componentInstance } = await show();
    await userEvent.setup().type(await screen.findByLabelText('Query'), 'ab');
    expect(screen.getByText('Typed ab')).not.toBeNull();
    expect((await screen.findByRole('heading')).textContent).toBe('ab');
    setTimeout(() => componentInstance.result.set(''), 60);
    await waitForElementToBeRemoved(() => screen.queryByRole('heading'));
    expect(screen.queryByRole('heading')).toBeNull();
  }

  describe(`Angular Testing Library's ${name} entry point`, () => {
    withAndWithoutClock(() => {
      it('renders, types, finds and waits', searches);

      it('fails at the timeout of a query, with its message', async () => {
        await show();
        const error = await rejection(screen.findByText('Absent', {}, { timeout: 60 }));
        expect(error.message).toContain('Unable to find an element with the text: Absent');
      });

      it('finds through @testing-library/dom itself, of which Vitest loads a second copy', async () => {
        const { componentInstance } = await show();
        setTimeout(() => componentInstance.result.set('direct'), 20);
        expect((await dom.screen.findByRole('heading')).textContent).toBe('direct');
      });

      it('names a stale view as the reason to give up, and so does a locator', async () => {
        const { instance, fixture } = await mount('{{ text }}', {
          inputs: { text: 'old' },
          providers: [provideZonelessTesting()],
        });
        instance.text = 'new';
        const locator = new PageObject(fixture).byText('new');
        for (const wait of [
          () => screen.findByText('new', {}, { timeout: 20 }),
          () => locator.waitFor({ timeout: 20 }),
        ]) {
          expect((await rejection(wait())).message).toContain(`shown: 'old'   current: 'new'`);
        }
      });

      it('waits for work that takes real time', async () => {
        const { componentInstance } = await show();
        void realDelay(80).then(() => componentInstance.result.set('real'));
        expect((await screen.findByRole('heading')).textContent).toBe('real');
      });
    });

    it('works inside fakeAsync', fakeAsync(searches));

    underEachClock(() => {
      it('moves no time for user-event or a page object', async () => {
        const page = new PageObject(await show());
        await userEvent.type(screen.getByLabelText('Query'), 'a');
        await page.byLabel('Query').type('b');
        await userEvent.type(screen.getByLabelText('Query'), 'c');
        await tickAsync(119);
        expect(screen.queryByRole('heading')).toBeNull();
        await tickAsync(1);
        expect(screen.getByRole('heading').textContent).toBe('abc');
      });

      it("moves time by user-event's delay", async () => {
        await show();
        await userEvent.setup({ delay: 200 }).type(screen.getByLabelText('Query'), 'a');
        expect(screen.getByRole('heading').textContent).toBe('a');
      });

      it('finds a state that lasts only until the next timer', async () => {
        const { componentInstance } = await show();
        setTimeout(() => componentInstance.result.set('brief'), 10);
        setTimeout(() => componentInstance.result.set(''), 12);
        expect((await screen.findByRole('heading')).textContent).toBe('brief');
      });

      it('moves time although each look sets a timer', async () => {
        let isDone = false;
        setTimeout(() => (isDone = true), 200);
        await waitFor(() => {
          setTimeout(() => {});
          if (!isDone) throw new Error('Not yet');
        });
        expect(isDone).toBe(true);
      });

      it('does not find what comes after the timeout', async () => {
        const { componentInstance } = await show();
        setTimeout(() => componentInstance.result.set('late'), 1001);
        expect((await rejection(screen.findByRole('heading'))).message).toContain('Unable to find');
      });

      it('polls for what is not in the DOM', async () => {
        let isDone = false;
        setTimeout(() => (isDone = true), 700);
        await waitFor(() => {
          if (!isDone) throw new Error('not yet');
        });
        expect(isDone).toBe(true);
      });

      it('stops polling once the error of a timer has ended the wait', async () => {
        const { componentInstance } = await show();
        let polls = 0;
        setTimeout(() => {
          throw new Error('from a timer');
        }, 10);
        await rejection(
          waitFor(() => {
            throw new Error(`poll ${++polls}`);
          }),
        );
        const pollsAtEnd = polls;
        componentInstance.result.set('a change of the DOM');
        await tickAsync(100);
        expect(polls).toBe(pollsAtEnd);
      });

      it('rejects with the error of a timer', async () => {
        const failure = new Error('from a timer');
        setTimeout(() => {
          throw failure;
        }, 10);
        expect(await rejection(screen.findByText('Absent'))).toBe(failure);
      });
    });
  });
}

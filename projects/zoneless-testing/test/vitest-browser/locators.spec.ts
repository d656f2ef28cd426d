import { Component, signal } from '@angular/core';
import { expect, it } from 'vitest';
import { page, userEvent } from 'vitest/browser';
import { fakeAsync, mockClock, mount, tickAsync } from 'zoneless-testing';

// For Vitest's browser mode, which `npm run test:versions` installs.

@Component({
  selector: 'test-kettle',
  template: `<input aria-label="Drink" #drink />
    <button (click)="boil(drink.value)">Boil</button>
    <p>{{ state() }}</p>`,
})
class Kettle {
  readonly state = signal('cold');
  boil(drink) {
    if (!drink) throw new Error('the kettle is empty');
    this.state.set('heating');
    setTimeout(() => this.state.set(`${drink} is ready`), 200);
  }
}

async function boil() {
  await mount(Kettle);
  await userEvent.fill(page.getByLabelText('Drink'), 'Tea');
  await page.getByRole('button').click();
}

it('user input moves no time', async () => {
  const clock = mockClock({ now: 0 });
  await boil();
  await tickAsync(199);
  expect([clock.now(), page.getByText('heating').query()?.tagName]).toEqual([199, 'P']);
});

it('an error names the line of the source, not of the bundle', async () => {
  const clock = mockClock();
  setTimeout(() => {});
  expect(clock.pending()[0].createdAt).toMatch(/src\/vitest-browser\/locators\.spec\.ts:38:3$/);
});

for (const driver of ['builtin', 'runner'] as const) {
  it(`expect.element moves the ${driver} driver`, async () => {
    mockClock({ driver });
    await boil();
    await expect.element(page.getByText('Tea is ready')).toBeVisible();
  });
}

it('expect.element works inside fakeAsync', fakeAsync(async () => {
  await boil();
  await expect.element(page.getByText('Tea is ready')).toBeVisible();
}));

it.fails("an error in a listener of the browser's own click fails the test", async () => {
  await mount(Kettle);
  await page.getByRole('button').click();
});

for (const ms of [80, 5])
  it.concurrent(`waits ${ms} ms beside another test`, () =>
    expect(tickAsync(ms)).resolves.toBeUndefined(),
  );

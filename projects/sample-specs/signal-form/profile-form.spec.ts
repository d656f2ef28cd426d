import { mockClock, mount, provideZonelessTesting, tickAsync, whenStable } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { Handles, ProfileForm } from './profile-form';

class ProfilePage extends PageObject<ProfileForm> {
  readonly handle = this.byLabel('Handle');
  readonly status = this.byRole('status');
  readonly save = this.byRole('button', { name: 'Save' });
}

describe('ProfileForm', () => {
  let page: ProfilePage;
  let checked: string[];

  const slowServer: Handles = {
    isTaken(handle) {
      checked.push(handle);
      return new Promise((resolve) => setTimeout(() => resolve(handle === 'ada'), 3000));
    },
  };

  beforeEach(async () => {
    mockClock();
    checked = [];
    const providers = [provideZonelessTesting(), { provide: Handles, useValue: slowServer }];
    page = new ProfilePage((await mount(ProfileForm, { providers })).fixture);
  });

  it('checks once, when the typing has paused', async () => {
    await page.handle.type('ada');
    await tickAsync(399);
    expect(checked).toEqual([]);

    await tickAsync(1);
    expect(checked).toEqual(['ada']);
    expect(page.status.text()).toBe('Checking');
  });

  it('refuses a handle that is taken', async () => {
    await page.handle.type('ada');
    // The debounce is a plain timer, which the test passes itself. The check is a pending task, so
    // whenStable() moves the clock as far as it needs, and the test need not know the server's delay.
    await tickAsync(400);
    await whenStable();

    expect(page.status.text()).toBe('That one is taken');
    expect(page.save.isDisabled()).toBe(true);
  });

  it('accepts a free one', async () => {
    await page.handle.type('grace');
    await tickAsync(400);
    await whenStable();

    expect(page.save.isDisabled()).toBe(false);
  });
});

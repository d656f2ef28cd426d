import type { Type } from '@angular/core';
import { mount, provideZonelessTesting } from 'zoneless-testing';
import { PageObject } from 'zoneless-testing/page-object';
import { SignIn } from './sign-in';
import { SignInNgModel } from './sign-in-ng-model';

type Form = Pick<SignIn, 'busy' | 'submitted'>;

class SignInPage extends PageObject<Form> {
  readonly email = this.byLabel('Email');
  readonly code = this.byLabel('Code');
  readonly submit = this.byRole('button', { name: 'Sign in' });
}

// ngModel does its work in promises, which every wait and action lets run. So one spec fits both.
const forms: Record<string, Type<Form>> = { 'a reactive form': SignIn, ngModel: SignInNgModel };

for (const [kind, form] of Object.entries(forms)) {
  describe(`Signing in with ${kind}`, () => {
    async function open() {
      const mounted = await mount(form, { providers: [provideZonelessTesting()] });
      return { ...mounted, page: new SignInPage(mounted.fixture) };
    }

    it('asks only staff for a code', async () => {
      const { page, emitted } = await open();
      await page.email.type('ada@staff');
      expect(page.code.exists()).toBe(false);

      await page.email.type('.example');
      await page.code.type('42');
      await page.submit.click();

      expect(emitted('submitted')).toEqual([{ email: 'ada@staff.example', code: '42' }]);
    });

    it('is disabled while busy', async () => {
      const { page, setInputs } = await open();

      await setInputs({ busy: true });
      expect(page.email.isDisabled()).toBe(true);

      await setInputs({ busy: false });
      expect(page.email.isDisabled()).toBe(false);
    });
  });
}

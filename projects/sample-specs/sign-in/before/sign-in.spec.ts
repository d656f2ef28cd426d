import type { Type } from '@angular/core';
import { fakeAsync, TestBed, tick, type ComponentFixture } from '@angular/core/testing';
import { SignIn, type Credentials } from '../sign-in';
import { SignInNgModel } from '../sign-in-ng-model';

type Form = Pick<SignIn, 'busy' | 'submitted'>;

class SignInPage {
  constructor(readonly fixture: ComponentFixture<Form>) {}

  get inputs(): HTMLInputElement[] {
    return Array.from(this.fixture.nativeElement.querySelectorAll('input'));
  }

  render(): void {
    this.fixture.detectChanges();
    tick();
    this.fixture.detectChanges();
  }

  fill(index: number, text: string): void {
    this.inputs[index].value = text;
    this.inputs[index].dispatchEvent(new Event('input'));
    this.render();
  }
}

const forms: Record<string, Type<Form>> = { 'a reactive form': SignIn, ngModel: SignInNgModel };

for (const [kind, form] of Object.entries(forms)) {
  describe(`Signing in with ${kind}`, () => {
    let page: SignInPage;

    beforeEach(fakeAsync(() => {
      page = new SignInPage(TestBed.createComponent(form));
      page.render();
    }));

    it('asks only staff for a code', fakeAsync(() => {
      const sent: Credentials[] = [];
      page.fixture.componentInstance.submitted.subscribe((credentials) => sent.push(credentials));
      page.fill(0, 'ada@staff');
      expect(page.inputs.length).toBe(1);

      page.fill(0, 'ada@staff.example');
      page.fill(1, '42');
      page.fixture.nativeElement.querySelector('button').click();

      expect(sent).toEqual([{ email: 'ada@staff.example', code: '42' }]);
    }));

    it('is disabled while busy', fakeAsync(() => {
      page.fixture.componentRef.setInput('busy', true);
      page.render();
      expect(page.inputs[0].disabled).toBe(true);

      page.fixture.componentRef.setInput('busy', false);
      page.render();
      expect(page.inputs[0].disabled).toBe(false);
    }));
  });
}

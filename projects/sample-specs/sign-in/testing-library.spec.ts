import { render, screen } from '@testing-library/angular';
import userEvent from '@testing-library/user-event';
import { mockClock, provideZonelessTesting, setInputs } from 'zoneless-testing';
import 'zoneless-testing/testing-library';
import { SignIn, type Credentials } from './sign-in';

describe('Signing in with Angular Testing Library, under a mock clock', () => {
  beforeEach(() => {
    mockClock();
  });

  it('asks staff for a code', async () => {
    const sent: Credentials[] = [];
    await render(SignIn, {
      providers: [provideZonelessTesting()],
      on: { submitted: (credentials) => sent.push(credentials) },
    });

    await userEvent.type(screen.getByLabelText('Email'), 'ada@staff.example');
    await userEvent.type(await screen.findByLabelText('Code'), '42');
    await userEvent.click(screen.getByRole('button', { name: 'Sign in' }));

    expect(sent).toEqual([{ email: 'ada@staff.example', code: '42' }]);
  });

  it('is disabled while busy', async () => {
    const { fixture } = await render(SignIn, { providers: [provideZonelessTesting()] });

    await setInputs(fixture, { busy: true });

    expect(screen.getByLabelText('Email').matches(':disabled')).toBe(true);
  });
});

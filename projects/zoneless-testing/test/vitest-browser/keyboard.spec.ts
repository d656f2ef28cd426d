import { expect, it } from 'vitest';
import { userEvent } from 'vitest/browser';
import { settle } from 'zoneless-testing';
import { KEY_CASES, outcomeOf } from '../support/key-cases';

// The browser's own keys are the oracle for the table that press() is tested against.

async function pressForReal(combination) {
  const parts = combination.split('+');
  const key = parts.pop();
  const stroke = key.length > 1 ? `{${key}}` : key;
  await userEvent.keyboard(
    parts.reduceRight((inner, held) => `{${held}>}${inner}{/${held}}`, stroke),
  );
  await settle();
}

it.each(KEY_CASES)('a real keyboard on: %s: %s', async (page, keys, outcome) => {
  expect(await outcomeOf(page, keys, pressForReal)).toBe(outcome);
});

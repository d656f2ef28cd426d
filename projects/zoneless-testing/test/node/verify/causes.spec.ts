import { describe, expect, it } from 'vitest';
import { causeOfError } from '../../../migrate/verify/causes';

describe('the likely cause of a new failure', () => {
  const readOnly = (name) => `Cannot assign to read only property 'count' of object '${name}'`;

  it.each([
    ['Jest', `Expected: "${readOnly('[object Object]')}"\nReceived: "${readOnly('#<Object>')}"`],
    ['Jasmine', `Expected '${readOnly('#<Cart>')}' to be '${readOnly('[object Object]')}'.`],
  ])("is the text of a TypeError, in %s's words", (_, error) => {
    expect(causeOfError(error)).toContain('zone.js changed how a TypeError names an object');
  });

  it('is not that text where the TypeError itself is new', () => {
    expect(causeOfError(`TypeError: ${readOnly('#<Cart>')}`)).toContain('relied on zone.js');
  });
});

import { describe, expect, it } from 'vitest';
import { causeOfError } from '../../../migrate/verify/causes';

describe('the cause of a new failure', () => {
  const readOnly = (name) => `Cannot assign to read only property 'count' of object '${name}'`;

  it.each([
    ['Jest', `Expected: "${readOnly('[object Object]')}"\nReceived: "${readOnly('#<Object>')}"`],
    ['Jasmine', `Expected '${readOnly('#<Cart>')}' to be '${readOnly('[object Object]')}'.`],
  ])("is the text of a TypeError, in %s's words", (_, error) => {
    expect(causeOfError(error).summary).toContain(
      'zone.js changed how a TypeError names an object',
    );
  });

  it.each([
    `TypeError: ${readOnly('#<Cart>')}`,
    'Exceeded timeout of 5000 ms for a test.',
    'Expected 1 to be 2.\n    at ProxyZoneSpec.onInvoke (zone-testing.js:2:1)',
  ])('is not guessed from %j', (error) => {
    expect(causeOfError(error)).toBeUndefined();
  });
});

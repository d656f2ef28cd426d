import type { ComponentFixture } from '@angular/core/testing';
import { settleNow } from '../waiting/settle';
import { trackWait } from '../waiting/tracked-wait';
import { assertRecord } from './describe';
import { assertFixture, targetOf, type DirectiveFixtureLike } from './fixtures';
import type { Inputs } from './types';

/** `setInputs` without the tracking of the wait. */
export async function setInputsNow(fixture: unknown, inputs: unknown): Promise<void> {
  assertFixture(fixture, 'setInputs()');
  assertRecord(inputs, 'The inputs of setInputs()');
  targetOf(fixture).set(inputs);
  await settleNow(fixture);
}

/**
 * Sets inputs as a parent's bindings would, then settles: one `ngOnChanges` and one render.
 * An unknown name rejects and sets nothing.
 *
 * @example
 * await setInputs(fixture, { title: 'Inbox', unread: 3 });
 */
export function setInputs<C>(
  fixture: ComponentFixture<C> | DirectiveFixtureLike<C>,
  inputs: NoInfer<Inputs<C>>,
): Promise<void> {
  return trackWait('setInputs()', setInputs, () => setInputsNow(fixture, inputs));
}

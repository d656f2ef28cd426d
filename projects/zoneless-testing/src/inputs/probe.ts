import type { Type } from '@angular/core';
import { nameOf } from '../angular/directive-def';
import { checkpointTestBed, isTestBedOpen } from '../angular/test-bed-config';
import { onTestEnd } from '../scope/scopes';
import { trackWait } from '../waiting/tracked-wait';
import { assertDirectiveType, assertRecord, describeError } from './describe';
import { containerOf, discard } from './fixtures';
import { mountNow, type AnyMountOptions } from './mount';
import type { MountOptions } from './mount-types';
import { Bindings } from './names';
import type { Inputs } from './types';

/** Mounts once and removes every trace. Returns what was thrown or logged, if anything. */
async function complaints(type: Type<unknown>, options: AnyMountOptions): Promise<unknown[]> {
  const found: unknown[] = [];
  const reopen = isTestBedOpen() ? checkpointTestBed() : undefined;
  const original = console.error;
  const restoreConsole = (): void => void (console.error = original);
  const cancelCleanup = onTestEnd(restoreConsole);
  console.error = (...args: unknown[]): void =>
    void found.push(args.find((each) => each instanceof Error) ?? args[0]);
  try {
    const { fixture } = await mountNow(type, { ...options, allowMissingInputs: true });
    discard(fixture);
    containerOf(fixture).remove();
  } catch (error) {
    found.push(error);
  } finally {
    restoreConsole();
    cancelCleanup();
    reopen?.();
  }
  return found;
}

async function probe(
  type: Type<unknown>,
  inputs: object,
  options: AnyMountOptions,
): Promise<string[]> {
  assertDirectiveType(type, 'probeRequiredInputs()');
  assertRecord(inputs, 'The inputs of probeRequiredInputs()');
  const assertValid = async (when: string): Promise<void> => {
    const found = await complaints(type, { ...options, inputs });
    if (found.length === 0) return;
    throw new Error(
      `probeRequiredInputs() needs inputs that ${nameOf(type)} accepts, but ${when} it fails with all of them:\n` +
        `  ${describeError(found[0])}`,
      { cause: found[0] },
    );
  };
  await assertValid('from the start');

  const bindings = new Bindings(type, 'inputs');
  const entries = Object.entries(inputs);
  const refused: string[] = [];
  for (const name of new Set(entries.map(([key]) => bindings.resolve(key)))) {
    const others = Object.fromEntries(entries.filter(([key]) => bindings.resolve(key) !== name));
    if ((await complaints(type, { ...options, inputs: others })).length) refused.push(name);
  }
  // A class that can be created only once would seem to require everything.
  if (refused.length) await assertValid('on a later attempt');
  return refused;
}

/**
 * Finds hand-written guards: mounts the class once without each of `validInputs`, and gives the
 * public names of those whose omission causes a throw or a `console.error` by the first settled
 * render. A TestBed that could be configured before still can be afterwards.
 *
 * @example
 * expect(await probeRequiredInputs(Badge, { label: 'New', size: 2 })).toEqual(['label']);
 */
export function probeRequiredInputs<C>(
  type: Type<C>,
  validInputs: NoInfer<Inputs<C>>,
  options: Pick<
    MountOptions<C>,
    'providers' | 'imports' | 'attributes' | 'content' | 'stubs' | 'componentProviders'
  > = {},
): Promise<string[]> {
  return trackWait('probeRequiredInputs()', probeRequiredInputs, () =>
    probe(type, validInputs, options),
  );
}

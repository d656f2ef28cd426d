import type { HarnessEnvironment, HarnessLoader } from '@angular/cdk/testing';
import {
  TestbedHarnessEnvironment,
  type TestbedHarnessEnvironmentOptions,
} from '@angular/cdk/testing/testbed';
import type { ComponentFixture } from '@angular/core/testing';
import { _internals } from 'zoneless-testing';

const { containerOf, failTestLater, settleNow, trackWait } = _internals;
const assertFixture: typeof _internals.assertFixture = _internals.assertFixture;

/**
 * Settles a fixture for the CDK, which would call `detectChanges()` and `whenStable()`.
 * https://github.com/angular/components/blob/v22.1.3/src/cdk/testing/testbed/testbed-harness-environment.ts
 */
class Stabilizer {
  /** What the CDK takes for the fixture. */
  readonly standIn: ComponentFixture<unknown>;
  private failure: { error: unknown; cancel(): void } | undefined;

  constructor(fixture: ComponentFixture<unknown>) {
    const whenStable = async (): Promise<void> => {
      try {
        await trackWait('A harness call', whenStable, () => settleNow(fixture));
      } catch (error) {
        // A rejection here would make the CDK's parallel() hang.
        // https://github.com/angular/components/blob/v22.1.3/src/cdk/testing/change-detection.ts
        this.failure ??= { error, cancel: failTestLater(error) };
      }
    };
    this.standIn = Object.create(fixture, {
      detectChanges: { value: () => undefined },
      whenStable: { value: whenStable },
    }) as ComponentFixture<unknown>;
  }

  throwFailure(): void {
    const { failure } = this;
    if (!failure) return;
    this.failure = undefined;
    failure.cancel();
    throw failure.error;
  }
}

const stabilizers = new WeakMap<object, Stabilizer>();

class SettlingEnvironment extends TestbedHarnessEnvironment {
  constructor(
    root: Element,
    private readonly stabilizer: Stabilizer,
    private readonly options: TestbedHarnessEnvironmentOptions | undefined,
  ) {
    super(root, stabilizer.standIn, options);
  }

  override async forceStabilize(): Promise<void> {
    await super.forceStabilize();
    this.stabilizer.throwFailure();
  }

  override waitForTasksOutsideAngular(): Promise<void> {
    return this.forceStabilize();
  }

  protected override createEnvironment(element: Element): HarnessEnvironment<Element> {
    return new SettlingEnvironment(element, this.stabilizer, this.options);
  }
}

function stabilizerOf(fixture: ComponentFixture<unknown>): Stabilizer {
  if (!stabilizers.has(fixture)) stabilizers.set(fixture, new Stabilizer(fixture));
  return stabilizers.get(fixture)!;
}

/**
 * Loads the component harnesses inside a fixture. They settle around each call, never move time and
 * do not wait for pending tasks, so they work under a mock clock and while a request is unanswered.
 */
export function harnessLoader(
  fixture: ComponentFixture<unknown>,
  options?: TestbedHarnessEnvironmentOptions,
): HarnessLoader {
  assertFixture(fixture, 'harnessLoader()');
  return new SettlingEnvironment(containerOf(fixture), stabilizerOf(fixture), options);
}

/** As `harnessLoader`, for the whole document: dialogs, snack bars and other overlays. */
export function documentHarnessLoader(
  fixture: ComponentFixture<unknown>,
  options?: TestbedHarnessEnvironmentOptions,
): HarnessLoader {
  assertFixture(fixture, 'documentHarnessLoader()');
  return new SettlingEnvironment(document.body, stabilizerOf(fixture), options);
}

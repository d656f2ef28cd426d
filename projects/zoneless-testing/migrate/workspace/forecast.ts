import type { MigrationOptions, SpecSetup } from '../engine';
import { addEntryPoint, importsEntryPoint } from './add-entry-point';
import { Draft } from './draft';
import { mayEditSetup, planSetup, type SetupOptions } from './plan-setup';
import { specsOf, type Workspace } from './workspace';

/** Tells the engine what `planSetup` will do for each spec. One that no suite runs can rely on nothing. */
export function setupForecaster(
  workspace: Workspace,
  options: SetupOptions,
): NonNullable<MigrationOptions['forecastSetup']> {
  return (plan) => {
    const { suites } = planSetup(workspace, plan, options);
    const setups = new Map<string, SpecSetup>();
    workspace.suites.forEach((suite, index) => {
      const outcome = suites[index]!;
      const hasEntryPoint =
        importsEntryPoint(new Draft(), workspace, suite) ||
        (mayEditSetup(outcome) &&
          addEntryPoint(new Draft(), workspace, suite).every(({ done }) => done));
      for (const spec of specsOf(workspace, suite)) {
        const other = setups.get(spec);
        setups.set(spec, {
          isZoneless: outcome.zone !== 'kept' && (other?.isZoneless ?? true),
          hasEntryPoint: hasEntryPoint && (other?.hasEntryPoint ?? true),
        });
      }
    });
    return (spec) => setups.get(spec) ?? { isZoneless: false, hasEntryPoint: false };
  };
}

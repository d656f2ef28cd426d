import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { findComponentFaults, planComponentFixes } from '../../../migrate/components';
import { applyPlan } from '../../../migrate/engine';
import { runVerdicts, workspaceFor } from '../engine/support/verdicts';
import { component, HEAD, SPEC } from './programs';

const seed = Number(process.env['ZT_SEED'] ?? 1);
const count = Number(process.env['ZT_GENERATED_SPECS'] ?? 100);
const runner = process.env['ZT_RUNNER'] ?? 'vitest';

describe(`${count} generated components (seed ${seed}, ${runner})`, () => {
  const codes = new Map(
    fc.sample(component, { seed, numRuns: count }).map((make, at) => [`C${at}`, make(`C${at}`)]),
  );
  const files = { 'generated.ts': [HEAD, ...codes.values()].join('\n'), 'a.spec.ts': SPEC };
  const staleIn = (verdicts) => [...verdicts.values()].filter(({ passed }) => !passed);
  let found, secondPlan, before, after;

  beforeAll(() => {
    const [original, mended] = [workspaceFor(runner, files), workspaceFor(runner, files)];
    const { findings } = findComponentFaults({ cwd: original.root });
    found = new Set(findings.map(({ component }) => component));
    applyPlan({ cwd: mended.root, ...planComponentFixes({ cwd: mended.root }) });
    secondPlan = planComponentFixes({ cwd: mended.root });
    [before, after] = runVerdicts(runner, [original, mended], { zone: false });
  }, 1_800_000);

  it('has both stale and sound ones', () => {
    expect(before.size).toBe(count);
    expect(staleIn(before).length).toBeGreaterThan(count / 5);
    expect(staleIn(before).length).toBeLessThan(count * 0.8);
  });

  it('has a finding in just those that the run-time check sees stale', () => {
    const differing = [...before.values()]
      .filter(({ name, passed }) => passed === found.has(name))
      .map(({ name, error }) => `${error || 'Not stale'}\n${codes.get(name)}`);
    expect(differing.slice(0, 3), `${differing.length} differ`).toEqual([]);
  });

  it('has no stale one, and no finding, once they are mended', () => {
    expect(after.size).toBe(count);
    expect(staleIn(after).map(({ name }) => codes.get(name))).toEqual([]);
    expect(secondPlan).toMatchObject({ changes: [], fixed: [], unfixed: [] });
  });
});

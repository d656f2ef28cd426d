import { describe, expect, it } from 'vitest';
import { findZoneTies } from '../../../migrate/engine';
import { Workspace } from './support/workspace';

const IMPORTS = `import { NgZone, provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { keepOnZone } from 'zoneless-testing';\n`;
const HELD = `it('held', fakeAsync(() => {
  TestBed.configureTestingModule({ providers: [provideZoneChangeDetection()] });
  fixture.componentInstance.name = 'b';
  fixture.detectChanges();
  load().then(() => expect(NgZone.isInAngularZone()).toBe(true));
  setTimeout(() => tick());
}));`;
const FREE = `it('free', fakeAsync(() => tick(1)));`;

function migrate(code, options = {}) {
  const workspace = new Workspace({ 'a.spec.ts': IMPORTS + code });
  const plan = workspace.migrate(options);
  expect(workspace.plan(options).changes.map(({ after }) => after.text)).toEqual([]);
  return { workspace, plan, text: workspace.read('a.spec.ts') };
}

describe('code that keepOnZone holds', () => {
  it.each([
    ['a test', `keepOnZone('held');\n${HELD}`],
    ['a describe', `describe('a', () => {\nkeepOnZone();\n${HELD}\n});`],
  ])('keeps its text and is not reported, beside a test that is converted: %s', (_, held) => {
    for (const whenStable of [false, true]) {
      const { text, plan, workspace } = migrate(`${held}\n${FREE}`, { whenStable });
      expect(text).toContain(held);
      expect(text).toContain(
        whenStable
          ? `it('free', async () => {\n  mockClock();\n  await tickAsync(1);\n});`
          : `it('free', zonelessFakeAsync(async () => await zonelessTick(1)));`,
      );
      expect(plan.findings).toEqual([]);
      for (const ties of [plan.remainingTies, findZoneTies({ cwd: workspace.root }).ties]) {
        expect(ties.map(({ name }) => name)).toContain('keepOnZone');
      }
    }
  });

  it('can be a whole file, which keeps its import of zone.js', () => {
    const { plan } = migrate(`import 'zone.js/testing';\nkeepOnZone();\n${HELD}\n${FREE}`);
    expect(plan.changes).toEqual([]);
  });

  it('gives the aliases their plain names back when the last hold goes', () => {
    const held = `keepOnZone('held');\nit('held', fakeAsync(() => tick(2)));`;
    const { workspace, text } = migrate(`${held}\n${FREE}`);
    expect(text).toContain('tick as zonelessTick');
    workspace.write({ 'a.spec.ts': text.replace(`keepOnZone('held');\n`, '') });
    workspace.migrate();
    expect(workspace.read('a.spec.ts')).toContain(
      `import { fakeAsync, keepOnZone, tick } from 'zoneless-testing';
it('held', fakeAsync(async () => await tick(2)));
it('free', fakeAsync(async () => await tick(1)));`,
    );
  });

  it('keeps no provider of a hook that it shares', () => {
    const { text } = migrate(`describe('a', () => {
beforeEach(() => TestBed.configureTestingModule({ providers: [provideZoneChangeDetection(), A] }));
keepOnZone('held');
${HELD}
});`);
    expect(text).toContain('providers: [A]');
    expect(text).toContain(HELD);
  });

  describe('with a helper that ticks', () => {
    const code = `const pause = () => tick();\nkeepOnZone('a');\nit('a', fakeAsync(() => { pause(); }));`;

    it('keeps the helper as it is if no other test uses it', () => {
      const { plan } = migrate(code);
      expect([plan.changes, plan.findings]).toEqual([[], []]);
    });

    it('is converted with it if a free test does', () => {
      const { text } = migrate(`${code}\nit('b', fakeAsync(() => { pause(); }));`);
      expect(text.match(/fakeAsync\(async \(\) => \{ await pause\(\); \}\)/g)).toHaveLength(2);
    });
  });
});

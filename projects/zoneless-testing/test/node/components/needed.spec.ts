import { describe, expect, it } from 'vitest';
import { planComponentFixes } from '../../../migrate/components';
import { applyPlan } from '../../../migrate/engine';
import { compileErrors, Workspace } from '../engine/support/workspace';

const SOURCE = `import { Component, inject, Injectable } from '@angular/core';
@Injectable({ providedIn: 'root' })
export class Session {
  user = '';
  signIn() { this.user = 'ada'; }
  expire() { setTimeout(() => { this.user = ''; }); }
}
@Component({ template: '{{ a }}{{ b }}{{ session.user }}' })
export class Card {
  session = inject(Session);
  a = 0;
  b = 0;
  first() { setTimeout(() => { this.a = 1; }); }
  second() { setTimeout(() => { this.a = 2; }); }
  both() {
    setTimeout(() => {
      this.a = 3;
      this.b = 3;
    });
  }
  enter() { setTimeout(() => this.session.signIn()); }
}
`;

const linesOf = (findings) => findings.map(({ line }) => line);
const workspaceOf = () => new Workspace({ 'app/card.ts': SOURCE }, { installed: true });

describe('mending only the writes that records name', () => {
  const workspace = workspaceOf();
  const at = (line: number, file = 'app/card.ts') => [{ file, line }];

  it('matches by line, and without one by field', () => {
    const cases = [
      [{ component: 'Card', field: 'a', writes: at(14) }, [14]],
      [{ component: 'renamed', writes: at(13, workspace.path('app/card.ts')) }, [13]],
      [{ component: 'Card', field: 'session.user', writes: at(5, '../app/card.ts') }, [21]],
      [{ component: 'Card', writes: at(14, '_karma_webpack_/webpack:/app/card.ts') }, [14]],
      [{ component: 'Card', field: 'a', writes: at(14, 'p/card.ts') }, []],
      [{ component: 'Card', field: 'a', writes: at(11) }, []],
      [{ component: 'Card', field: 'b', writes: [] }, [18]],
      [{ component: 'Card', field: 'session.user' }, [6, 21]],
      [{ component: 'Card' }, [6, 13, 14, 17, 18, 21]],
      [{ component: 'Other', field: 'a' }, []],
    ] as const;
    const needed = cases.map(([entry]) => entry);
    const { matches } = planComponentFixes({ cwd: workspace.root, needed });
    expect(matches!.map(linesOf)).toEqual(cases.map(([, lines]) => lines));
  });

  it('edits those alone, and says which of them it has to leave', () => {
    const needed = [14, 6].map((line) => ({ component: 'Card', writes: at(line) }));
    const plan = planComponentFixes({ cwd: workspace.root, needed });
    const text = Buffer.from(plan.changes[0]!.after.bytes).toString();
    expect(text.match(/.*markForCheck.*/g)).toEqual([expect.stringContaining('this.a = 2;')]);
    expect([plan.fixed.length, plan.unfixed.length]).toEqual([1, 1]);
    expect(plan.matches![0]![0]).toBe(plan.fixed[0]);
    expect(plan.matches![1]![0]).toBe(plan.unfixed[0]);
  });

  it('edits nothing for no record', () => {
    expect(planComponentFixes({ cwd: workspace.root, needed: [] }).changes).toEqual([]);
  });
});

describe('a probing edit', () => {
  const workspace = workspaceOf();
  const plain = planComponentFixes({ cwd: workspace.root });
  const plan = planComponentFixes({ cwd: workspace.root, probe: true });
  applyPlan({ cwd: workspace.root, ...plan });
  const text = workspace.read('app/card.ts');

  it('is the plain edit with a record after each call, and compiles', () => {
    expect(text.replace(/, Reflect\.get.*?\}\)/g, '')).toBe(
      Buffer.from(plain.changes[0]!.after.bytes).toString(),
    );
    expect(compileErrors([workspace], [])).toEqual([]);
    expect(plain.fixed.some((finding) => 'id' in finding)).toBe(false);
  });

  it('records the id of each finding that the call covers', () => {
    const records: { code: string; id: string }[] = [];
    const global = { __zonelessTestingRecord: (record) => records.push(record) };
    for (const [call] of text.matchAll(/Reflect\.get.*?\}\)/g)) {
      new Function('globalThis', call)(global);
      new Function('globalThis', call)({});
    }
    const covered = records.map(({ id }) => linesOf(plan.fixed.filter((each) => each.id === id)));
    expect(covered).toEqual([[13], [14], [17, 18], [21]]);
    expect(records[0]).toEqual({ code: 'component-edit', id: 'app/card.ts:13:32' });
  });
});
